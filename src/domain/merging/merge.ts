import type { JsonObject } from "../../lib";
import { declaredFileIds } from "../tables/record";
import { joinedValue } from "../tables/table";
import { type FieldRules, mentionedIn } from "../tables/tables";
import { laterStamp, type Stamp } from "./clock";
import { areImplied, hasDots, mergeSets } from "./sets";
import { fieldStamp, knowing, knowledgeOf, type Stamped, type Stamps } from "./stamps";

/** A field's value that lost to one written without knowledge of it. `record` is the side that held it. */
export interface LostEdit {
  field: string;
  record: JsonObject;
  stamp: Stamp;
}

/**
 * Joins two states of one record. The result does not depend on order, grouping or repetition, so
 * devices that have met the same states agree. A later life beats an earlier one; within a life a
 * tombstone beats every edit, whatever the clocks say; otherwise each field follows its rule.
 */
export function merge(
  ours: Stamped,
  theirs: Stamped,
  rules: FieldRules,
): Stamped & { lost: LostEdit[] } {
  const [a, b] = [ours.stamps, theirs.stamps];
  const whole = ({ stamps, record }: Stamped, ...also: Stamps[]): ReturnType<typeof merge> => ({
    stamps: knowing(stamps, ...also),
    record,
    lost: [],
  });
  const lives = (a.life ?? 0) - (b.life ?? 0);
  if (lives !== 0) return whole(lives > 0 ? ours : theirs);
  if (!ours.record && !theirs.record) return whole(a.stamp >= b.stamp ? ours : theirs, a, b);
  if (!ours.record || !theirs.record) return whole(ours.record ? theirs : ours);

  const mine = { stamps: a, record: ours.record, knew: knowledgeOf(a) };
  const other = { stamps: b, record: theirs.record, knew: knowledgeOf(b) };
  const base = laterStamp(a.base, b.base);
  const values = new Map<string, unknown>();
  const fields: [string, Stamp][] = [];
  const dots: [string, string[][]][] = [];
  const lost: LostEdit[] = [];

  for (const field of Object.keys({ ...mine.record, ...other.record, ...a.fields, ...b.fields })) {
    const [winner, loser] =
      fieldStamp(a, field) >= fieldStamp(b, field) ? [mine, other] : [other, mine];
    const [won, beaten] = [fieldStamp(winner.stamps, field), fieldStamp(loser.stamps, field)];
    if (won !== base) fields.push([field, won]);
    if (Object.hasOwn(winner.record, field)) values.set(field, winner.record[field]);

    const rule = Object.hasOwn(rules, field) ? rules[field] : undefined;
    // Dots say that a field is a set, also in a table or field that this version does not know.
    if (rule === "set" || hasDots(a, field) || hasDots(b, field)) {
      const members = mergeSets(mine, other, field);
      if (values.has(field) || members.length > 0)
        values.set(
          field,
          members.map(({ value }) => value),
        );
      if (!areImplied(members, won)) dots.push([field, members.map((member) => member.dots)]);
    } else if (typeof rule === "object" && "join" in rule) {
      const value = joinedValue(rule, winner.record[field], loser.record[field]);
      if (value !== undefined) values.set(field, value);
    } else if (!winner.knew(beaten)) lost.push({ field, record: loser.record, stamp: beaten });
  }

  const record = Object.fromEntries(values);
  // What was taken from one side may name a file that only that side lists.
  const listed = declaredFileIds(record);
  const unlisted = [mine, other]
    .flatMap((side) => declaredFileIds(side.record))
    .filter((id) => !listed.includes(id));
  const missing = mentionedIn(record, unlisted);
  if (missing.length > 0) record.fileIds = [...listed, ...missing].sort();

  const stamps: Stamps = {
    base,
    fields: Object.fromEntries(fields),
    stamp: laterStamp(a.stamp, b.stamp),
    ...(a.life && { life: a.life }),
    ...(dots.length > 0 && { dots: Object.fromEntries(dots) }),
  };
  return { record, stamps: knowing(stamps, a, b), lost };
}
