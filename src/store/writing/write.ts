import { type Change, type Clock, tablesWhere } from "../../domain";
import { anyTable, type Database } from "../database/database";
import { widenMutations } from "../queries/live";
import type { Reader } from "../queries/reader";
import type { Journal } from "./change-log";
import { createWriter, type Writer } from "./writer";

/** Runs `action` as one transaction: all of it is stored, with its log entries, or none. */
export type Write = <T>(action: (tx: Writer) => Promise<T>) => Promise<T>;

interface WriteOptions {
  db: Database;
  reader: Reader;
  journals: WeakMap<object, Journal>;
  clock: Clock;
  now: () => number;
  onCommit: (changes: Change[]) => void;
  onError: (error: unknown) => void;
}

export function createWrite(options: WriteOptions): Write {
  const { db, reader, journals, clock, now } = options;
  return async (action) => {
    const journal: Journal = { clock, changes: [], releasedFiles: new Set(), replaying: false };
    const result = await db
      .transaction("rw!", db.tables, async (transaction) => {
        journals.set(transaction.idbtrans, journal);
        const value = await action(createWriter(db, reader, journal, now));
        if (journal.releasedFiles.size > 0) await dropUnusedFiles(db, [...journal.releasedFiles]);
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

async function dropUnusedFiles(db: Database, ids: readonly string[]): Promise<void> {
  const tables = tablesWhere(({ goes }) => goes.length > 0);
  const named = await Promise.all(
    tables.map((table) => anyTable(db, table).where("fileIds").anyOf(ids).keys()),
  );
  const used = new Set<unknown>(named.flat());
  await db.files.bulkDelete(ids.filter((id) => !used.has(id)));
}
