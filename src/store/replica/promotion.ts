import {
  type Entry,
  firstEntry,
  type RecordState,
  type TableName,
  TABLES,
  tablesWhere,
  vetted,
} from "../../domain";
import type { Store } from "../store";
import type { Writer } from "../writing/writer";
import { mergeStates, refusalOf } from "./apply-states";
import { logKeyOf, markUnsent, replaying, stateOf } from "./record-state";

const BATCH_RECORDS = 200;

/**
 * Moves the records and tombstones that waited in `foreign` to their own tables, now that this version
 * knows those. They keep their stamps, so other devices see no edit. One that is not valid stays.
 */
export async function promoteForeign(store: Store): Promise<void> {
  const { db } = store;
  for (const table of tablesWhere()) {
    const prefix = `${table}/`;
    const logged = db.log
      .where("[table+key]")
      .between(["foreign", prefix], ["foreign", `${prefix}\uffff`]);
    const stored = await db.foreign.where("id").startsWith(prefix).primaryKeys();
    const ids = [...new Set([...(await logged.primaryKeys()).map(([, key]) => key), ...stored])];
    for (let start = 0; start < ids.length; start += BATCH_RECORDS)
      await store.write((tx) => promote(store, tx, table, ids.slice(start, start + BATCH_RECORDS)));
  }
}

async function promote(
  store: Store,
  tx: Writer,
  table: TableName,
  ids: readonly string[],
): Promise<void> {
  const { db } = store;
  const rows = await tx.getMany("foreign", ids);
  const entries = await db.log.bulkGet(ids.map((id) => ["foreign", id]));
  const { schema, goes } = TABLES[table];
  const isSynced = goes.includes("sync");
  const moved = new Map<string, RecordState>();
  const unsent: RecordState[] = [];
  ids.forEach((id, index) => {
    const row = rows[index];
    const entry = entries[index] ?? (row && firstEntry("foreign", id, row, tx.journal.clock));
    const state = entry && vetted(stateOf(entry, row));
    if (!state || (isSynced ? refusalOf(state) : row && !schema.safeParse(state.record).success))
      return;
    moved.set(id, state);
    if (entry.unsent) unsent.push(state);
  });

  const states = [...moved.values()];
  if (isSynced) {
    await mergeStates(store, tx, states);
    await markUnsent(db, await db.log.bulkGet(unsent.map(logKeyOf)));
  } else {
    for (const { key, record } of states)
      if (record && !(await tx.get(table, key)))
        await tx.putMany(table, [record as Entry["record"]]);
  }
  await replaying(tx, () => db.foreign.bulkDelete([...moved.keys()]));
  await db.log.bulkDelete([...moved.keys()].map((id) => ["foreign", id]));
}
