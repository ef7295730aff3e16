import { changedKeys, fail, ok, type Result } from "../../lib";
import { describeIssues } from "../../lib/zod";
import { fieldStamp, justAfter, type RecordState } from "../merging/stamps";
import { UNVETTED, wrapForeign } from "./foreign";
import { isInFuture } from "./record";
import type { Destination, Outside } from "./table";
import { type AnyRecord, descriptorOf, type Entry, isTableName, type RawEntry } from "./tables";

/**
 * The one gate for records from a link, a backup, an import (which enters as a backup) or sync.
 * It validates the record and, unless it comes from the user's own devices by sync, takes away
 * every right that it claims. A record of an unknown table is wrapped, and kept for a later version.
 */
export function admit({ table, record }: RawEntry, via: Destination): Result<Entry> {
  if (!isTableName(table))
    return admit({ table: "foreign", record: wrapForeign(table, record) }, via);
  const descriptor = descriptorOf(table);
  if (!descriptor.goes.includes(via)) return fail(`${table} cannot arrive by ${via}`);
  const parsed = descriptor.schema.safeParse(record);
  if (!parsed.success) return fail(describeIssues(parsed.error));
  const entry = { table, record: parsed.data } as Entry;
  // Unwrapped on its way out, it would reach the user's other devices under a known table's name.
  if (entry.table === "foreign" && isTableName(entry.record.table))
    return fail(`${entry.record.table} cannot arrive as an unknown table`);
  return via === "sync" ? ok(entry) : withoutRights(entry, via);
}

/** The entry with nothing in it that may run, send, join a prompt or outrank the user's own copy. */
export function withoutRights({ table, record }: Entry, via: Outside): Result<Entry> {
  const dated: AnyRecord = {
    ...record,
    updatedAt: isInFuture(record.updatedAt) ? 0 : record.updatedAt,
  };
  delete dated[UNVETTED];
  const bare = descriptorOf(table).fromOutside(dated, via);
  return bare.ok ? ok({ table, record: bare.value } as Entry) : bare;
}

/** The form in which a stored record travels: the inverse of the wrapping that `admit` does. */
export function outgoing(entry: Entry): RawEntry {
  return entry.table === "foreign"
    ? { table: entry.record.table, record: entry.record.record }
    : entry;
}

/**
 * A synced state, with the rights taken from a record that is still marked as unvetted. Undefined if
 * this version would not have let that record in. Each field that changes is stamped just after its
 * present stamp, so all devices derive the same state, and whatever the user sets later outranks it.
 */
export function vetted(state: RecordState): RecordState | undefined {
  const { table, record, stamps } = state;
  if (!isUnvetted(state) || !record) return state;
  const admitted = admit({ table, record }, "backup");
  if (!admitted.ok) return undefined;
  const fields = { ...stamps.fields };
  for (const field of changedKeys(record, admitted.value.record))
    fields[field] = justAfter(fieldStamp(stamps, field));
  return { ...state, record: admitted.value.record, stamps: { ...stamps, fields } };
}

/** Whether the record awaits vetting, and this version knows its table. */
export function isUnvetted({ table, record }: RecordState): boolean {
  return isTableName(table) && record?.[UNVETTED] !== undefined;
}
