import type { Transaction } from "dexie";
import { type Change, type Clock, tablesWhere } from "../../domain";
import { anyTable, type Database } from "../database/database";
import { widenMutations } from "../queries/live";
import { createReader } from "../queries/reader";
import type { Journal } from "./change-log";
import { createWriter, type Writer } from "./writer";

/** Runs `action` as one transaction: all of it is stored, with its log entries, or none. */
export type Write = <T>(action: (tx: Writer) => Promise<T>) => Promise<T>;

interface WriteOptions {
  db: Database;

  journals: WeakMap<object, Journal>;
  clock: Clock;
  now: () => number;
  onCommit: (changes: Change[]) => void;
  onError: (error: unknown) => void;
}

export function createWrite(options: WriteOptions): Write {
  const { db, journals, clock, now } = options;
  return async (action) => {
    const journal: Journal = { clock, changes: [], releasedFiles: new Set(), replaying: false };
    const result = await db
      .transaction("rw!", db.tables, async (transaction) => {
        journals.set(transaction.idbtrans, journal);
        const bound = boundTo(transaction, db);
        const value = await action(createWriter(bound, createReader(bound), journal, now));
        if (journal.releasedFiles.size > 0)
          await dropUnusedFiles(bound, [...journal.releasedFiles]);
        widenMutations(transaction.idbtrans);
        return value;
      })
      .catch((error: unknown) => {
        options.onError(error);
        throw error;
      });
    if (journal.changes.length > 0) options.onCommit(journal.changes);
    return result;
  };
}

/**
 * The database with the transaction's own tables. Dexie's usual ones find their transaction by
 * counting microtasks, and lose it when other work runs between two steps.
 */
function boundTo(transaction: Transaction, db: Database): Database {
  const table = (name: string): unknown => transaction.table(name);
  return new Proxy(db, { get: (_, name: string) => (name === "table" ? table : table(name)) });
}

async function dropUnusedFiles(db: Database, ids: readonly string[]): Promise<void> {
  const tables = tablesWhere(({ goes }) => goes.length > 0);
  const named = await Promise.all(
    tables.map((table) => anyTable(db, table).where("fileIds").anyOf(ids).keys()),
  );
  const used = new Set<unknown>(named.flat());
  await db.files.bulkDelete(ids.filter((id) => !used.has(id)));
}
