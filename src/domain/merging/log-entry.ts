import { changedKeys, type JsonObject } from "../../lib";
import { outgoing } from "../tables/admission";
import type { FieldRule } from "../tables/table";
import {
  type AnyRecord,
  type Entry,
  type FieldRules,
  isTextRule,
  rulesOf,
  type TableName,
  TABLES,
} from "../tables/tables";
import { type Clock, laterStamp, type Stamp, stampAt, stampDevice, stampTimeMs } from "./clock";
import { dotsAfterEdit, hasDots, lackedBy } from "./sets";
import { fieldStamp, justAfter, knowing, type Stamps } from "./stamps";

/**
 * What the change log knows of one record: its stamps, and never its content.
 * There is one entry for each record, so the log stays bounded whether or not sync reads it.
 * The fields beside the stamps are this device's own, and do not travel.
 */
export interface LogEntry extends Stamps {
  table: TableName;
  key: string;
  /** Present while the storage lacks this state. It is the place in the order of upload. */
  unsent?: number;
  /** The true parent of a message that is stored as a root because its parent is gone. */
  lostParentId?: string;
  /** When this device last put a text or a file into the record. A purge that did not know of it is undone. */
  worked?: Stamp;
  /** When this device last learnt something of the record while it was in the trash, or purged. */
  heardAt?: number;
}

/** A committed write to one record, from this tab or another. */
export interface Change {
  table: TableName | "files" | "secrets";
  key: string;
  /** For a message, its chat. */
  chatId?: string;
  /** For a message, that it came, went or took another status. */
  newStatus?: boolean;
}

/** A record that was last changed within this time was made here, by the write that stores it. */
const FRESH_MS = 1000;

/**
 * Owners go last, so that a reader has the records that they name, or lose, by then. A tombstone
 * follows the living records, one of which may have taken over its content.
 */
export function uploadRank(table: TableName, deleted = false): number {
  if (TABLES[table].owns.some(({ onPurge }) => onPurge === "purge")) return 2;
  return deleted ? 1.5 : 1;
}

/**
 * The entry of a record that the log has not met. It is stamped as of the record's own last change,
 * so that an old backup or a repeated import cannot outrank work done since on another device.
 */
export function firstEntry(
  table: TableName,
  key: string,
  record: JsonObject,
  clock: Clock,
): LogEntry {
  const now = clock.next();
  const { createdAt, updatedAt } = record;
  if (typeof updatedAt !== "number" || updatedAt > stampTimeMs(now) - FRESH_MS)
    return madeEntry(table, key, record, now);
  // A copy from outside has lost its rights on the way, so it must rank below its original throughout.
  const hasRights = Object.values(rulesOf(table)).some(
    (rule) => typeof rule === "object" && "grantedFor" in rule,
  );
  const timeMs =
    hasRights && typeof createdAt === "number" ? Math.min(createdAt, updatedAt) : updatedAt;
  return wholeEntry(table, key, stampAt(timeMs - 1, stampDevice(now)));
}

/** An entry whose fields all carry one stamp. */
export function wholeEntry(table: TableName, key: string, stamp: Stamp, life = 0): LogEntry {
  const unsent = uploadRank(table);
  return { table, key, base: stamp, fields: {}, stamp, unsent, ...(life > 0 && { life }) };
}

/** The entry of a record that is made here. Where ids are fixed, another device may have made and purged its own meanwhile. */
function madeEntry(
  table: TableName,
  key: string,
  record: JsonObject,
  stamp: Stamp,
  life = 0,
): LogEntry {
  const rules = Object.entries(travellingRules(table));
  const holdsWork = rules.some(
    ([field, rule]) => field in record && isWork(rule, undefined, record[field]),
  );
  return { ...wholeEntry(table, key, stamp, life), ...(holdsWork && { worked: stamp }) };
}

/** The entry after a write on this device, or undefined if the write changed nothing. */
export function nextEntry(
  table: TableName,
  key: string,
  previous: LogEntry | undefined,
  { before, after }: { before: JsonObject | undefined; after: JsonObject | undefined },
  clock: Clock,
): LogEntry | undefined {
  if (!before && !after) return undefined;
  if (after && !previous) return firstEntry(table, key, after, clock);
  const stamp = clock.next(previous && (previous.seen ?? []).reduce(laterStamp, previous.stamp));
  const tombstone = { deleted: true, unsent: uploadRank(table, true) } as const;
  if (!previous) return { ...wholeEntry(table, key, stamp), ...tombstone };
  const life = previous.life ?? 0;
  if (!after) return knowing({ ...wholeEntry(table, key, stamp, life), ...tombstone }, previous);
  if (!before)
    return knowing(
      madeEntry(table, key, after, stamp, previous.deleted ? life + 1 : life),
      previous,
    );

  // A later version's record is stamped by its own fields, as that version would.
  const own = (record: JsonObject): JsonObject =>
    outgoing({ table, record } as Entry).record as JsonObject;
  const [old, next] = [own(before), own(after)];
  const changed = changedKeys(old, next);
  if (changed.length === 0) return undefined;

  const rules = travellingRules(table);
  const fields = { ...previous.fields, ...stampsOfEdit(rules, changed, previous, stamp) };
  const entry: LogEntry = { ...previous, fields, stamp, unsent: uploadRank(table) };
  for (const field of changed) {
    const rule = rules[field];
    if (rule === "set" || hasDots(previous, field)) {
      const dots = dotsAfterEdit({ stamps: previous, record: old }, field, next[field], stamp);
      entry.dots = { ...entry.dots, [field]: dots };
    }
    if (isWork(rule, old[field], next[field])) entry.worked = stamp;
  }
  if (old.trashedAt !== undefined && next.trashedAt !== undefined)
    entry.heardAt = stampTimeMs(clock.next());
  return knowing(entry, previous);
}

/** The rules of a record in the form in which it travels. Those of a later version's table are not known. */
export function travellingRules(table: TableName): FieldRules {
  return table === "foreign" ? {} : rulesOf(table);
}

/** The stamps of the changed fields, and of those that must stay on the same side as they. */
function stampsOfEdit(
  rules: FieldRules,
  changed: readonly string[],
  previous: Stamps,
  stamp: Stamp,
): Stamps["fields"] {
  const leadOf = (field: string): string => {
    const rule = rules[field];
    return typeof rule === "object" && "with" in rule ? rule.with : field;
  };
  const leads = new Set(changed.map(leadOf));
  const stamps = new Map([...changed, ...leads].map((field) => [field, stamp]));
  for (const [field, rule] of Object.entries(rules)) {
    if (typeof rule !== "object") continue;
    if ("with" in rule && leads.has(rule.with)) stamps.set(field, stamp);
    if (!("grantedFor" in rule)) continue;
    if (leads.has(rule.grantedFor)) stamps.set(field, stamp);
    else if (stamps.has(field))
      stamps.set(field, justAfter(fieldStamp(previous, rule.grantedFor), stamp));
  }
  return Object.fromEntries(stamps);
}

/** Whether a change puts in something that could not be had again: text, a member of a set, or bytes. */
function isWork(rule: FieldRule<AnyRecord> | undefined, before: unknown, after: unknown): boolean {
  if (isTextRule(rule)) return typeof after === "string" && after.trim() !== "";
  if (rule === "set") return lackedBy(before, after).length > 0;
  return typeof rule === "object" && "join" in rule && typeof after !== "number";
}
