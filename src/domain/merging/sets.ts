import { identityOf, sameValue } from "../../lib";
import type { Stamp } from "./clock";
import { fieldStamp, knowledgeOf, type Stamped, type Stamps } from "./stamps";

// A list that merges as a set. Each member has a dot, `STAMP#PLACE`, for each edit that added it. A
// member that one side lacks was removed there if that side knew of its dots, and is new otherwise.
// So a removal needs no trace, and members sort in the order in which they were added.

export interface SetMember {
  value: unknown;
  /** In rising order. */
  dots: string[];
}

const PLACE_DIGITS = 4;

function dotAt(stamp: Stamp, place: number): string {
  return `${stamp}#${place.toString(36).padStart(PLACE_DIGITS, "0")}`;
}

/** A list without dots, as version 1 wrote them all, counts as added whole by the field's last edit. */
function membersOf({ stamps, record }: Stamped, field: string): SetMember[] {
  const values: unknown = record?.[field];
  if (!Array.isArray(values)) return [];
  const stored = stamps.dots?.[field];
  return values.map((value: unknown, place) => ({
    value,
    dots: (stored?.length === values.length ? stored[place] : undefined) ?? [
      dotAt(fieldStamp(stamps, field), place),
    ],
  }));
}

/** The dots after an edit. A member keeps its own, unless it is new or has moved up. */
export function dotsAfterEdit(
  before: Stamped,
  field: string,
  after: unknown,
  stamp: Stamp,
): string[][] {
  const known = new Map(
    membersOf(before, field).map(({ value, dots }) => [identityOf(value), dots]),
  );
  let last = "";
  return (Array.isArray(after) ? after : []).map((value: unknown, place) => {
    const kept = known.get(identityOf(value)) ?? [];
    const dots = (kept[0] ?? "") > last ? kept : [dotAt(stamp, place)];
    last = dots[0] ?? last;
    return dots;
  });
}

export function mergeSets(a: Stamped, b: Stamped, field: string): SetMember[] {
  const merged = new Map<string, SetMember>();
  for (const [own, other] of [
    [a, b],
    [b, a],
  ] as const) {
    const knew = knowledgeOf(other.stamps);
    const held = new Set(membersOf(other, field).flatMap(({ dots }) => dots));
    for (const { value, dots } of membersOf(own, field)) {
      const alive = dots.filter((dot) => held.has(dot) || !knew(dot));
      if (alive.length === 0) continue;
      const key = identityOf(value);
      merged.set(key, {
        value,
        dots: [...new Set([...alive, ...(merged.get(key)?.dots ?? [])])].sort(),
      });
    }
  }
  return [...merged.values()].sort((x, y) => ((x.dots[0] ?? "") < (y.dots[0] ?? "") ? -1 : 1));
}

/** Whether the dots say no more than the field's stamp does, and so need not be stored. */
export function areImplied(members: readonly SetMember[], stamp: Stamp): boolean {
  return members.every(({ dots }, place) => sameValue(dots, [dotAt(stamp, place)]));
}

export function hasDots({ dots }: Stamps, field: string): boolean {
  return dots !== undefined && Object.hasOwn(dots, field);
}

/** The members of `other` that `list` does not have. */
export function lackedBy(list: unknown, other: unknown): unknown[] {
  const held = new Set(Array.isArray(list) ? list.map(identityOf) : []);
  return Array.isArray(other) ? other.filter((value) => !held.has(identityOf(value))) : [];
}
