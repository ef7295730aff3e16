import Dexie from "dexie";

import type { Store } from "../store";
import { createDatabaseBeside } from "./database";

const PAGE_ROWS = 5000;

export interface VectorRow {
  /** Stands for the words that the vector was made from. */
  key: number;
  model: string;
  values: Int8Array;
  scale: number;
  /** The project in whose linked folder those words are. */
  folderOf?: string;
}

/** Embeddings, in a database beside the store's. It is only a cache: no backup, link or sync reads it. */
export interface VectorCache {
  pages(): AsyncGenerator<VectorRow[]>;
  getMany(keys: number[]): Promise<(VectorRow | undefined)[]>;
  put(rows: VectorRow[]): Promise<unknown>;
  remove(keys: number[]): Promise<void>;
  clear(): Promise<void>;
}

export function openVectorCache(store: Store): VectorCache {
  const name = `${store.db.name}-vectors`;
  const db = createDatabaseBeside(store.db, name);
  db.version(1).stores({ rows: "key" });
  // It is being erased, and the next write would bring it back.
  db.on("versionchange", () => (db.close(), false));
  const table = db.table<VectorRow, number>("rows");
  return {
    async *pages() {
      for (let after = -1; ;) {
        const page = await table.where("key").above(after).limit(PAGE_ROWS).toArray();
        const last = page.at(-1);
        if (!last) return;
        yield page;
        after = last.key;
      }
    },
    getMany: (keys) => table.bulkGet(keys),
    put: (rows) => table.bulkPut(rows),
    remove: (keys) => table.bulkDelete(keys),
    async clear() {
      if (db.isOpen() || (await Dexie.getDatabaseNames()).includes(name)) await table.clear();
    },
  };
}
