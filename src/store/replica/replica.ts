import {
  firstEntry,
  type LogEntry,
  type RecordState,
  type TableName,
  tablesFor,
  uploadRank,
  vetted,
} from "../../domain";
import { anyTable, tableOf } from "../database/database";
import type { Store } from "../store";
import { mergeStates, refusalOf } from "./apply-states";
import { noteChats, settleChats } from "./chat-rescue";
import { type LogKey, logKeyOf, markUnsent, recordsAt, stateOf } from "./record-state";

interface StateBatch {
  states: RecordState[];
  /** Records that are damaged on this device, and must not spread. */
  damaged: RecordState[];
  /** Whether the storage lacks any of them. */
  hasUnsent: boolean;
}

/** The database as sync sees it: stamped states to send, and a way to merge those that arrive. */
export interface Replica {
  hasUnsent(): Promise<boolean>;
  countUnsent(): Promise<number>;
  /** Records and tombstones. */
  count(): Promise<number>;
  /** Up to `limit` states that the storage lacks, as of one moment and in the order of upload. */
  unsent(limit: number): Promise<StateBatch>;
  /** Notes that the storage has these states. A record that has changed since stays unsent. */
  markSent(states: readonly RecordState[]): Promise<void>;
  /** Marks these records as unsent. */
  requeue(states: readonly RecordState[]): Promise<void>;
  /** Marks everything as unsent. Applying a state that holds all of a record clears its mark again. */
  requeueAll(): Promise<void>;
  /** Every record and tombstone, in the order of upload. */
  all(batchSize: number): AsyncGenerator<StateBatch>;
  /** Merges states of distinct records. Resolves to the reasons for those that it could not take. */
  apply(states: readonly RecordState[]): Promise<string[]>;
  /** Mends chats that a purge and other work left in pieces. Call it after applying all there is. */
  settle(): Promise<void>;
  /** The files that synced records refer to, whether or not they are on this device. */
  fileIds(): Promise<string[]>;
}

const REQUEUE_BATCH_RECORDS = 1000;

export function createReplica(store: Store): Replica {
  const { db } = store;
  const tables = tablesFor("sync").sort((a, b) => uploadRank(a) - uploadRank(b));
  const unsentEntries = (): ReturnType<typeof db.log.orderBy> => db.log.orderBy("unsent");
  const entriesAfter = (table: TableName, key: string, limit: number): Promise<LogEntry[]> =>
    db.log.where("[table+key]").between([table, key], [table, []], false).limit(limit).toArray();

  function readBatch(query: () => Promise<LogEntry[]>): Promise<StateBatch & { lastKey?: string }> {
    return db.transaction("r", ["log", ...tables], async () => {
      const entries = await query();
      const records = await recordsAt(
        db,
        entries.map(({ table, key }): LogKey => [table, key]),
      );
      const hasUnsent = entries.some((entry) => entry.unsent);
      const batch: StateBatch = { states: [], damaged: [], hasUnsent };
      entries.forEach((entry, index) => {
        const state = stateOf(entry, records[index]);
        (refusalOf(state) ? batch.damaged : batch.states).push(state);
      });
      return { ...batch, lastKey: entries.at(-1)?.key };
    });
  }

  /** Queues a stretch of a table, and resolves to its last key unless the table ends within it. */
  const queueStretch = (table: TableName, after: string): Promise<string | undefined> =>
    store.write(async () => {
      const entries = await entriesAfter(table, after, REQUEUE_BATCH_RECORDS);
      await markUnsent(db, entries);
      return entries.length < REQUEUE_BATCH_RECORDS ? undefined : entries.at(-1)?.key;
    });

  /** Likewise gives an entry to each record that has none, as a migration leaves those it adds. */
  const logStretch = (table: TableName, after: string): Promise<string | undefined> =>
    store.write(async (tx) => {
      const range = tableOf(db, table).where("id").above(after);
      const ids = await range.limit(REQUEUE_BATCH_RECORDS).primaryKeys();
      const entries = await db.log.bulkGet(ids.map((id) => [table, id]));
      const records = await tx.getMany(
        table,
        ids.filter((_, index) => !entries[index]),
      );
      await db.log.bulkPut(
        records.flatMap((record) =>
          record ? firstEntry(table, record.id, record, tx.journal.clock) : [],
        ),
      );
      return ids.length < REQUEUE_BATCH_RECORDS ? undefined : ids.at(-1);
    });

  return {
    hasUnsent: async () => (await unsentEntries().limit(1).primaryKeys()).length > 0,
    count: () => db.log.count(),
    countUnsent: () => unsentEntries().count(),
    unsent: (limit) => readBatch(() => unsentEntries().limit(limit).toArray()),
    markSent: (states) =>
      store.write(async (tx) => {
        const entries = await db.log.bulkGet(states.map(logKeyOf));
        const sent = entries.flatMap((entry, index) =>
          entry && entry.stamp === states[index]?.stamps.stamp
            ? { ...entry, unsent: undefined }
            : [],
        );
        await db.log.bulkPut(sent);
        const chatIds = states.flatMap(({ table, record }) =>
          table === "messages" && typeof record?.chatId === "string" ? record.chatId : [],
        );
        await noteChats(store, tx, chatIds);
      }),
    async requeue(states) {
      await store.write(async () => markUnsent(db, await db.log.bulkGet(states.map(logKeyOf))));
    },
    async requeueAll() {
      for (const table of tables)
        for (const stretch of [queueStretch, logStretch])
          for (let after: string | undefined = ""; after !== undefined;)
            after = await stretch(table, after);
    },
    async *all(batchSize) {
      for (const table of tables)
        for (let after = ""; ;) {
          const { lastKey, ...batch } = await readBatch(() =>
            entriesAfter(table, after, batchSize),
          );
          if (lastKey === undefined) break;
          yield batch;
          after = lastKey;
        }
    },
    async apply(states) {
      const refusals = states.map(refusalOf);
      const taken = states.flatMap((state, index) =>
        refusals[index] ? [] : (vetted(state) ?? []),
      );
      // A table that a later version keeps at home may have been sent by one that did not know it.
      await store.write((tx) =>
        mergeStates(
          store,
          tx,
          taken.filter((state) => tables.includes(logKeyOf(state)[0])),
        ),
      );
      return refusals.filter((refusal) => refusal !== undefined);
    },
    settle: () => settleChats(store),
    async fileIds() {
      const named = await Promise.all(
        tables.map((table) => anyTable(db, table).orderBy("fileIds").keys()),
      );
      return [...new Set(named.flat())].filter((id) => typeof id === "string");
    },
  };
}
