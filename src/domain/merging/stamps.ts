import type { JsonObject } from "../../lib";
import { type Stamp, stampDevice } from "./clock";

/** When each field of a record last changed, and which edits the record accounts for. */
export interface Stamps {
  /** The stamp of every field that `fields` does not name. */
  base: Stamp;
  fields: Record<string, Stamp>;
  /** The latest stamp of all. */
  stamp: Stamp;
  /** A tombstone: the record was purged at `stamp`. */
  deleted?: true;
  /** How often the record was brought back after a purge. Unset for never. */
  life?: number;
  /** Each device's latest edit that this state accounts for, where no other stamp here shows it. */
  seen?: Stamp[];
  /** For each field that merges as a set, the dots of each member, in the members' order. */
  dots?: Record<string, string[][]>;
}

/** A record with its stamps. A tombstone has no record. */
export interface Stamped {
  stamps: Stamps;
  record?: JsonObject;
}

/** A record's state as it travels between devices, under the table name that its writer used. */
export interface RecordState extends Stamped {
  table: string;
  key: string;
}

export function fieldStamp({ base, fields }: Stamps, field: string): Stamp {
  return (Object.hasOwn(fields, field) ? fields[field] : undefined) ?? base;
}

/**
 * A stamp that sorts after `stamp` and before every later clock reading. Among those that follow the
 * same one, `own` decides. A grant given at 9:05 to the source of 9:00 is stamped "9:00/9:05", and so
 * loses to a source of 9:01 that arrives afterwards.
 */
export function justAfter(stamp: Stamp, own: Stamp = readingOf(stamp)): Stamp {
  return `${stamp}/${own}`;
}

/** The clock reading of the edit that a stamp or a dot stands for. */
function readingOf(stamp: Stamp): Stamp {
  return stamp.slice(stamp.lastIndexOf("/") + 1).replace(/#.*/, "");
}

function shownReadings({ base, stamp, fields }: Stamps): Set<Stamp> {
  return new Set([base, stamp, ...Object.values(fields)].map(readingOf));
}

/** Each device's latest edit that any of the states accounts for. */
function latestEdits(states: readonly Stamps[]): Map<string, Stamp> {
  const readings = states.flatMap((stamps) => [...shownReadings(stamps), ...(stamps.seen ?? [])]);
  return new Map(readings.sort().map((reading) => [stampDevice(reading), reading]));
}

/**
 * Tells whether whoever made a state knew of an edit. A state travels whole, so knowing one edit of a
 * device means knowing all that device's earlier ones to that record.
 */
export function knowledgeOf(stamps: Stamps): (edit: Stamp) => boolean {
  const latest = latestEdits([stamps]);
  return (edit) => (latest.get(stampDevice(readingOf(edit))) ?? "") >= readingOf(edit);
}

/** The stamps, accounting also for all that the earlier states did. */
export function knowing<T extends Stamps>(stamps: T, ...earlier: readonly Stamps[]): T {
  const shown = shownReadings(stamps);
  const seen = [...latestEdits([stamps, ...earlier]).values()].filter((edit) => !shown.has(edit));
  const { seen: replaced, ...rest } = stamps;
  return (seen.length > 0 ? { ...rest, seen: seen.sort() } : rest) as T;
}
