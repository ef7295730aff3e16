import Dexie from "dexie";
import type { Store } from "../store";
import { createDatabaseBeside } from "./database";

const BUFFER_CHARS = 2 ** 20;
const PAGE_ROWS = 200;

/** Room on disk for rows that must be read in another order than they came, and may not fit in memory. */
export interface Scratch {
  /** `chars` is the row's rough size. */
  put(key: string, row: unknown, chars: number): Promise<void>;
  getMany(keys: readonly string[]): Promise<unknown[]>;
  withPrefix(prefix: string): AsyncGenerator<unknown>;
  discard(): Promise<void>;
}

/** A store has one at a time. What an earlier one left behind is dropped. */
export async function openScratch(store: Store): Promise<Scratch> {
  const name = `${store.db.name}-scratch`;
  await Dexie.delete(name);
  const db = createDatabaseBeside(store.db, name);
  db.version(1).stores({ rows: "key" });
  const table = db.table<{ key: string; row: unknown }, string>("rows");

  let buffer: { key: string; row: unknown }[] = [];
  let bufferedChars = 0;
  async function flush(): Promise<void> {
    if (buffer.length > 0) await table.bulkPut(buffer);
    [buffer, bufferedChars] = [[], 0];
  }

  return {
    async put(key, row, chars) {
      buffer.push({ key, row });
      bufferedChars += chars;
      if (bufferedChars > BUFFER_CHARS) await flush();
    },
    async getMany(keys) {
      await flush();
      return (await table.bulkGet([...keys])).map((found) => found?.row);
    },
    async *withPrefix(prefix) {
      await flush();
      for (let after = prefix; ;) {
        const range = table.where("key").between(after, `${prefix}\uffff`, false, true);
        const page = await range.limit(PAGE_ROWS).toArray();
        for (const { row } of page) yield row;
        const last = page.at(-1);
        if (!last) return;
        after = last.key;
      }
    },
    discard: () => db.delete(),
  };
}
