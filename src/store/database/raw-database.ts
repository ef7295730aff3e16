import { isObject } from "../../lib";
import type { Store } from "../store";
import { STOWED, type StowedCall, stowedIds, withStowed } from "./stowed-calls";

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
  const tables = Array.from(db.objectStoreNames).filter((table) => table !== STOWED);
  const beside = db.objectStoreNames.contains(STOWED) ? [STOWED] : [];
  const open = (table: string): IDBObjectStore =>
    db.transaction([table, ...beside]).objectStore(table);
  const indexed = tables.includes("messages") && open("messages").indexNames.contains(CHAT_INDEX);

  /** One unreadable value fails its whole batch, which is then read a value at a time. */
  const readEach = (table: string, keys: IDBValidKey[]): Promise<unknown[]> =>
    Promise.all(
      keys.map((key) =>
        whole(open(table), (store) => store.get(key)).then(
          ([value]) => value,
          () => UNREADABLE,
        ),
      ),
    );

  return {
    tables,
    count: async (table) => (tables.includes(table) ? settled(open(table).count()) : 0),
    async *values(table) {
      if (!tables.includes(table)) return;
      for (let range: IDBKeyRange | undefined; ;) {
        const keys = await settled(open(table).getAllKeys(range, BATCH_RECORDS));
        if (keys.length === 0) return;
        const batch = IDBKeyRange.bound(keys[0], keys.at(-1));
        yield await whole(open(table), (store) => store.getAll(batch)).catch(() =>
          readEach(table, keys),
        );
        range = IDBKeyRange.lowerBound(keys.at(-1), true);
      }
    },
    async messagesOf(chatId) {
      if (!indexed) return [];
      const range = IDBKeyRange.bound([chatId, -Infinity], [chatId, Infinity]);

      return whole(open("messages"), (store) => store.index(CHAT_INDEX).getAll(range)).catch(
        async () =>
          readEach("messages", await settled(open("messages").index(CHAT_INDEX).getAllKeys(range))),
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

/** The values that a request finds, each answer with its stowed calls as they were at that moment. */
async function whole(
  store: IDBObjectStore,
  ask: (store: IDBObjectStore) => IDBRequest,
): Promise<unknown[]> {
  const rows = [await settled<unknown>(ask(store))].flat();
  const { transaction } = store;
  if (!transaction.objectStoreNames.contains(STOWED)) return rows;
  const read = (id: string): Promise<StowedCall | undefined> =>
    settled(transaction.objectStore(STOWED).get(id) as IDBRequest<StowedCall | undefined>);
  const stowed = await Promise.all(rows.flatMap(stowedIds).map(read));
  const calls = new Map(stowed.flatMap((one) => (one ? [[one.id, one.call]] : [])));
  return rows.map((row) => withStowed(row, calls));
}

/** The outcome of a request made straight to IndexedDB, without Dexie. */
export function settled<T>(request: IDBRequest<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error ?? new Error("The database could not be read."));
  });
}
