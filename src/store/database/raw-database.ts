import { isObject } from "../../lib";
import type { Store } from "../store";

const BATCH_RECORDS = 200;
const CHAT_INDEX = "[chatId+depth]";

/** Stands for a value that the browser failed to read. */
export const UNREADABLE = Symbol("unreadable");

/** A database read with no knowledge of its version, and never written. Values are unchecked. */
export interface RawDatabase {
  readonly tables: readonly string[];
  count(table: string): Promise<number>;
  /** A whole table in key order, a batch at a time. */
  values(table: string): AsyncGenerator<unknown[]>;
  /** The messages that the index files under the chat. None, if there is no such index. */
  messagesOf(chatId: string): Promise<unknown[]>;
  /** Whether `messagesOf` finds the message when it is asked for that message's chat. */
  isIndexed(message: unknown): message is { chatId: string };
}

export function rawDatabaseOf(store: Store): RawDatabase {
  return wrap(store.db.backendDB());
}

/** Lends `work` the database at whatever version it has. Rejects if there is none. */
export async function withRawDatabase<T>(
  name: string,
  work: (database: RawDatabase) => Promise<T>,
): Promise<T> {
  const opening = indexedDB.open(name);
  opening.onupgradeneeded = () => opening.transaction?.abort();
  const db = await settled(opening).catch((cause: unknown) => {
    throw new Error("This browser holds no Whittle data that can be read.", { cause });
  });
  try {
    return await work(wrap(db));
  } finally {
    db.close();
  }
}

function wrap(db: IDBDatabase): RawDatabase {
  const tables = Array.from(db.objectStoreNames);
  const open = (table: string): IDBObjectStore => db.transaction(table).objectStore(table);
  const indexed = tables.includes("messages") && open("messages").indexNames.contains(CHAT_INDEX);

  /** One unreadable value fails its whole batch, which is then read a value at a time. */
  const readEach = (table: string, keys: IDBValidKey[]): Promise<unknown[]> =>
    Promise.all(keys.map((key) => settled<unknown>(open(table).get(key)).catch(() => UNREADABLE)));

  return {
    tables,
    count: async (table) => (tables.includes(table) ? settled(open(table).count()) : 0),
    async *values(table) {
      if (!tables.includes(table)) return;
      for (let range: IDBKeyRange | undefined; ;) {
        const keys = await settled(open(table).getAllKeys(range, BATCH_RECORDS));
        if (keys.length === 0) return;
        const batch = open(table).getAll(IDBKeyRange.bound(keys[0], keys.at(-1)));
        yield await settled<unknown[]>(batch).catch(() => readEach(table, keys));
        range = IDBKeyRange.lowerBound(keys.at(-1), true);
      }
    },
    async messagesOf(chatId) {
      if (!indexed) return [];
      const range = IDBKeyRange.bound([chatId, -Infinity], [chatId, Infinity]);
      const index = (): IDBIndex => open("messages").index(CHAT_INDEX);
      return settled<unknown[]>(index().getAll(range)).catch(async () =>
        readEach("messages", await settled(index().getAllKeys(range))),
      );
    },
    isIndexed: (message): message is { chatId: string } =>
      indexed &&
      isObject(message) &&
      typeof message.chatId === "string" &&
      typeof message.depth === "number" &&
      !Number.isNaN(message.depth),
  };
}

/** The outcome of a request made straight to IndexedDB, without Dexie. */
export function settled<T>(request: IDBRequest<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error ?? new Error("The database could not be read."));
  });
}
