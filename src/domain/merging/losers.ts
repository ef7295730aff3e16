import { isObject } from "../../lib";
import { phrase } from "../phrases/phrase";
import { type ForeignRecord, UNVETTED } from "../tables/foreign";
import { joinedValue } from "../tables/table";
import { type AnyRecord, type Entry, isTextRule, rulesOf, type TableName } from "../tables/tables";
import type { Version } from "../tables/version";
import { stampTimeMs } from "./clock";
import { travellingRules } from "./log-entry";
import type { LostEdit } from "./merge";
import { lackedBy } from "./sets";

// What is kept of the copy of a record that loses, in sync and in a restore alike.

export type KeptText = Pick<Version, "ownerId" | "field" | "text">;

/** The field's losing text, if the table keeps that and the winner has another. */
function losingText(
  table: TableName,
  field: string,
  lost: AnyRecord,
  won: AnyRecord,
): KeptText | undefined {
  const text = lost[field];
  if (typeof text !== "string" || !text.trim() || text === won[field]) return undefined;
  // Nothing says which of an unknown table's texts a user wrote, so all are kept.
  if (table === "foreign") return field === UNVETTED ? undefined : { ownerId: won.id, field, text };
  const rules = rulesOf(table);
  const rule = rules[field];
  if (rule !== "label" && !isTextRule(rule)) return undefined;
  if (typeof rule === "object" && "versionIf" in rule && !rule.versionIf(lost)) return undefined;
  const isMain = field === Object.keys(rules).find((name) => isTextRule(rules[name]));
  return { ownerId: won.id, text, ...(!isMain && { field }) };
}

function losingCopy(
  table: TableName,
  field: string,
  lost: AnyRecord,
  won: AnyRecord,
): AnyRecord | undefined {
  const rule = travellingRules(table)[field];
  return typeof rule === "object" && "copy" in rule ? rule.copy(lost, won) : undefined;
}

/**
 * The record that preserves an edit which lost in a merge: a version, or a sibling of a message.
 * Every device derives the same one, so it does not matter how many of them notice the conflict.
 */
export function keepLostEdit(table: TableName, won: AnyRecord, edit: LostEdit): Entry | undefined {
  const lost = edit.record as AnyRecord;
  const id = `${won.id}-${edit.stamp}`;
  const time = stampTimeMs(edit.stamp);
  const copy = losingCopy(table, edit.field, lost, won);
  if (copy) return { table, record: { ...copy, id, updatedAt: time } } as Entry;
  const kept = losingText(table, edit.field, lost, won);
  if (!kept) return undefined;
  const fields = { id: kept.field ? `${id}-${kept.field}` : id, createdAt: time, updatedAt: time };
  return { table: "versions", record: { ...fields, ...kept, note: phrase("version.conflict") } };
}

export interface Salvage {
  /** The winner, with the loser's members of each set and its share of each CRDT. */
  record: AnyRecord;
  texts: KeptText[];
  /** To be stored under new ids. */
  copies: AnyRecord[];
}

/** All that the rules protect of a copy that is dropped whole, where no stamps say what is new in it. */
export function salvage(table: TableName, won: AnyRecord, lost: AnyRecord): Salvage {
  if (table === "foreign") return salvageForeign(won as ForeignRecord, lost as ForeignRecord);
  const found: Salvage = { record: { ...won }, texts: [], copies: [] };
  for (const [field, rule] of Object.entries(rulesOf(table))) {
    const lacking = rule === "set" ? lackedBy(won[field], lost[field]) : [];
    if (lacking.length > 0) found.record[field] = [won[field] ?? [], lacking].flat();
    if (typeof rule === "object" && "join" in rule)
      found.record[field] = joinedValue(rule, won[field], lost[field]);
    const [text, copy] = [losingText(table, field, lost, won), losingCopy(table, field, lost, won)];
    if (text) found.texts.push(text);
    if (copy) found.copies.push(copy);
  }
  return found;
}

/** With no rules to go by, each list of objects is taken for a set, and each file stays listed. */
function salvageForeign(won: ForeignRecord, lost: ForeignRecord): Salvage {
  const [mine, other] = [won.record, lost.record] as [AnyRecord, AnyRecord];
  const record = { ...mine };
  for (const [field, list] of Object.entries(other)) {
    const lacking = lackedBy(mine[field], list).filter(
      (member) => field === "fileIds" || isObject(member),
    );
    if (lacking.length > 0) record[field] = [mine[field] ?? [], lacking].flat();
  }
  const texts = Object.keys(other).flatMap(
    (field) => losingText("foreign", field, other, mine) ?? [],
  );
  return { record: { ...won, record }, texts, copies: [] };
}
