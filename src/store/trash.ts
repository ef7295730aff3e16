import * as z from "zod/mini";
import {
  type AnyRecord,
  defineSetting,
  descriptorOf,
  isEmptied,
  LIMITS,
  type LogEntry,
  ownedBy,
  stampTimeMs,
  tablesFor,
  tablesWhere,
  type TrashTable,
} from "../domain";
import { anyTable } from "./database/database";
import type { LogKey } from "./replica/record-state";
import type { Store } from "./store";
import type { Writer } from "./writing/writer";

/** So many records go in one transaction, which keeps other writes from waiting long. */
const PURGE_BATCH_RECORDS = 10;

/**
 * The items of a purge that is under way. A mark on the records themselves would sync, and have
 * another device remove messages that this one never saw.
 */
const unfinishedPurge = defineSetting("local", "unfinishedPurge", z.array(z.string()), []);

export interface TrashItem {
  table: TrashTable;
  record: AnyRecord;
  trashedAt: number;
  /** When it is due to be removed for good. */
  dueAt: number;
}

/** Puts the records in the trash, or takes them out of it. */
export async function setTrashed(
  store: Store,
  table: TrashTable,
  ids: readonly string[],
  trashed: boolean,
): Promise<void> {
  const trashedAt = trashed ? store.now() : undefined;
  await store.write((tx) => Promise.all(ids.map((id) => tx.update(table, id, { trashedAt }))));
}

/** All that is in the trash, or that went there before a time, the latest first. Works in a live query. */
export async function listTrash({ db }: Store, before = Infinity): Promise<TrashItem[]> {
  const tables = tablesWhere(({ trash }) => trash) as TrashTable[];
  const found = await Promise.all(
    tables.map((table) => anyTable(db, table).where("trashedAt").below(before).toArray()),
  );
  const items = tables.flatMap((table, index) =>
    (found[index] ?? []).flatMap((record) =>
      isEmptied(table, record) ? [] : { table, record, trashedAt: record.trashedAt ?? 0 },
    ),
  );
  const entries = await db.log.bulkGet(items.map(({ table, record }) => [table, record.id]));
  return items
    .map((item, index) => ({ ...item, dueAt: dueAt(item.trashedAt, entries[index]) }))
    .sort((a, b) => b.trashedAt - a.trashedAt);
}

/** Each device counts from when it last heard of the record, so none removes what its user had no time to see. */
function dueAt(sinceMs: number, entry: LogEntry | undefined): number {
  return Math.max(sinceMs, entry?.heardAt ?? 0) + LIMITS.trashMs;
}

/** Starts the time in the trash anew on this device. Call it within a write. */
export async function restartTrashTime({ db, now }: Store, keys: readonly LogKey[]): Promise<void> {
  if (keys.length === 0) return;
  const entries = await db.log.bulkGet([...keys]);
  await db.log.bulkPut(entries.flatMap((entry) => (entry ? { ...entry, heardAt: now() } : [])));
}

/** Hears how many items are still to be removed. */
export type PurgeProgress = (left: number) => void;

/**
 * Removes the items for good. One that was restored since it was listed is left alone. If the page
 * goes away first, `resumePurge` does the rest.
 */
export async function purgeTrash(
  store: Store,
  items: readonly TrashItem[],
  onProgress?: PurgeProgress,
): Promise<void> {
  const keys = items.map(keyOf);
  if (items.length > PURGE_BATCH_RECORDS) await store.write((tx) => tx.set(unfinishedPurge, keys));
  await purgeInBatches(store, items, onProgress);
  await forget(store, new Set(keys));
}

/** Finishes a purge that was cut short. What went into the trash since then stays. */
export async function resumePurge(store: Store, onProgress?: PurgeProgress): Promise<void> {
  const keys = new Set(await store.read.setting(unfinishedPurge));
  if (keys.size === 0) return;
  const left = (await listTrash(store)).filter((item) => keys.has(keyOf(item)));
  await purgeInBatches(store, left, onProgress);
  await forget(store, keys);
}

/** Removes what has been in the trash for longer than it is kept, and what a purge left behind. */
export async function sweepTrash(store: Store, nowMs = store.now()): Promise<void> {
  await resumePurge(store);
  const old = await listTrash(store, nowMs - LIMITS.trashMs);
  await purgeInBatches(
    store,
    old.filter((item) => item.dueAt < nowMs),
  );
  await sweepStrayVersions(store, nowMs);
}

/** A version that another device's purge did not know of waits as long, in case its writer brings the owner back. */
async function sweepStrayVersions(store: Store, nowMs: number): Promise<void> {
  const { db } = store;
  const ownerIds = [...new Set(await db.versions.orderBy("ownerId").keys())] as string[];
  for (const table of ownerIds.length > 0 ? tablesFor("sync") : []) {
    if (!ownedBy(table).some((owned) => owned.table === "versions")) continue;
    for (const entry of await db.log.bulkGet(ownerIds.map((id) => [table, id])))
      if (entry?.deleted && dueAt(stampTimeMs(entry.stamp), entry) < nowMs)
        await store.write(
          async (tx) => (await tx.get(table, entry.key)) ?? tx.purge(table, [entry.key]),
        );
  }
}

/** Names one stay in the trash: an item that is restored and deleted again gets another key. */
function keyOf({ table, record, trashedAt }: TrashItem): string {
  return `${table}/${record.id}/${trashedAt}`;
}

function forget(store: Store, done: ReadonlySet<string>): Promise<void> {
  return store.write(async (tx) => {
    const noted = await tx.setting(unfinishedPurge);
    const rest = noted.filter((key) => !done.has(key));
    if (rest.length < noted.length) await tx.set(unfinishedPurge, rest);
  });
}

async function purgeInBatches(
  store: Store,
  items: readonly TrashItem[],
  onProgress?: PurgeProgress,
): Promise<void> {
  for (let start = 0; start < items.length; start += PURGE_BATCH_RECORDS) {
    onProgress?.(items.length - start);
    const batch = items.slice(start, start + PURGE_BATCH_RECORDS);
    await store.write(async (tx) => {
      // Items of one table go side by side, which saves most of the waiting for the database. Those
      // of two cannot: a project's purge edits its chats, and would write back one that just went.
      for (const table of new Set(batch.map((item) => item.table)))
        await Promise.all(
          batch.map(async (item) => item.table === table && purgeItem(store, tx, item)),
        );
    });
  }
}

/** An item that was restored or written in since it was listed stays. */
async function purgeItem({ db }: Store, tx: Writer, item: TrashItem): Promise<void> {
  const {
    table,
    trashedAt,
    record: { id },
  } = item;
  const [record, entry] = await Promise.all([tx.get(table, id), db.log.get([table, id])]);
  if (record?.trashedAt !== trashedAt || dueAt(trashedAt, entry) !== item.dueAt) return;
  const emptied = descriptorOf(table).trash?.emptied;
  await (emptied ? tx.update(table, id, emptied) : tx.purge(table, [id]));
}
