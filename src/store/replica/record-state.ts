import {
  type Entry,
  isTableName,
  type LogEntry,
  outgoing,
  type RecordState,
  type Stamps,
  type TableName,
  uploadRank,
} from "../../domain";
import type { JsonObject } from "../../lib";
import { type Database, tableOf } from "../database/database";
import type { Writer } from "../writing/writer";

export type LogKey = [TableName, string];

/** Where this device keeps a travelling record. One of an unknown table is wrapped in `foreign`. */
export function logKeyOf({ table, key }: Pick<RecordState, "table" | "key">): LogKey {
  return isTableName(table) ? [table, key] : ["foreign", `${table}/${key}`];
}

/** The inverse of `logKeyOf`, with the record as other devices must see it. */
export function stateOf(entry: LogEntry, stored: object | undefined): RecordState {
  const { table, key, base, fields, stamp, deleted, life, seen, dots, lostParentId } = entry;
  const stamps: Stamps = { base, fields, stamp, deleted, life, seen, dots };
  const slash = key.indexOf("/");
  const place =
    table === "foreign"
      ? { table: key.slice(0, slash), key: key.slice(slash + 1) }
      : { table, key };
  if (!stored) return { ...place, stamps };
  const record = outgoing({ table, record: stored } as Entry).record as JsonObject;
  return {
    ...place,
    stamps,
    record: lostParentId ? { ...record, parentId: lostParentId } : record,
  };
}

/** The stored records at these keys, in their order, with one read for each table. */
export async function recordsAt(
  db: Database,
  keys: readonly LogKey[],
): Promise<(JsonObject | undefined)[]> {
  const records = new Array<JsonObject | undefined>(keys.length);
  for (const table of new Set(keys.map(([name]) => name))) {
    const places = keys.flatMap(([name, key], index) => (name === table ? { key, index } : []));
    const found = await tableOf(db, table).bulkGet(places.map(({ key }) => key));
    places.forEach(({ index }, position) => (records[index] = found[position]));
  }
  return records;
}

export function markUnsent(
  db: Database,
  entries: readonly (LogEntry | undefined)[],
): Promise<unknown> {
  return db.log.bulkPut(
    entries.flatMap((entry) =>
      entry && !entry.unsent ? { ...entry, unsent: uploadRank(entry.table, entry.deleted) } : [],
    ),
  );
}

/** Runs writes whose log entries the caller provides. */
export async function replaying(tx: Writer, writes: () => Promise<unknown>): Promise<void> {
  tx.journal.replaying = true;
  await writes();
  tx.journal.replaying = false;
}
