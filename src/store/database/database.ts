import Dexie, { type DexieOptions, type Table } from "dexie";
import type { AnyRecord, LogEntry, Records, TableName } from "../../domain";
import type { Bytes } from "../../lib";
import { declareVersions } from "./schema";
import { stowCalls } from "./stowed-calls";

export interface StoredFile {
  /** The SHA-256 of the bytes, in hex. */
  id: string;
  blob: Blob;
  storedAt: number;
}

export interface StoredSecret {
  id: string;
  /** The only origin that the value may be sent to, if it is bound to one. */
  origin?: string;
  sealed: Bytes;
  updatedAt: number;
}

export type Database = Dexie & { [T in TableName]: Table<Records[T], string, Records[T]> } & {
  files: Table<StoredFile, string>;
  secrets: Table<StoredSecret, string>;
  log: Table<LogEntry, [string, string]>;
};

export type Engine = Pick<DexieOptions, "indexedDB" | "IDBKeyRange">;

const engines = new WeakMap<Dexie, Engine | undefined>();

export function createDatabase(name: string, engine?: Engine): Database {
  // Dexie's query cache clones each result and shows writes before they commit; neither is wanted.
  // Strict durability flushes each commit, so a message that is shown as sent survives a power cut.
  const db = new Dexie(name, {
    ...engine,
    cache: "disabled",
    chromeTransactionDurability: "strict",
  });
  engines.set(db, engine);
  declareVersions(db);
  db.use(stowCalls());
  return db as Database;
}

/** A database for what can be made again. Beside one that is only in memory, it is in memory too. */
export function createDatabaseBeside(main: Database, name: string): Dexie {
  return new Dexie(name, {
    ...engines.get(main),
    cache: "disabled",
    chromeTransactionDurability: "relaxed",
  });
}

/** A table for code that names none. */
export function anyTable(db: Database, name: TableName): Table<AnyRecord, string, AnyRecord> {
  return db.table(name);
}

export function tableOf<T extends TableName>(
  db: Database,
  name: T,
): Table<Records[T], string, Records[T]> {
  return db.table(name);
}
