import { type AnyRecord, declaredFileIds, type Entry, type TableName } from "../domain";
import { newId } from "../lib";
import { anyTable } from "./database/database";
import { openStore, type Store } from "./store";

/** What a chat needs in order to work. Any other table starts empty, so a new one is private until it is listed here. */
const SET_UP: readonly TableName[] = [
  "settings",
  "local",
  "providers",
  "mcpServers",
  "handlers",
  "modules",
  "moduleValues",
  "prompts",
  "projects",
  "skills",
];

/** What a chat can make. */
const MADE: readonly TableName[] = [
  "chats",
  "messages",
  "allowances",
  "drafts",
  "documents",
  "documentUpdates",
  "versions",
  "modules",
  "moduleValues",
];

export interface TemporaryStore {
  store: Store;
  /** Adds what was made here to the lasting store, in one transaction. It changes no record that is there. */
  keep: () => Promise<void>;
}

/**
 * The same store over a database in memory, for a temporary chat. It follows the user's set-up in
 * `lasting`. Nothing goes the other way but by `keep`, and keys, which
 * stay in the one vault.
 */
export async function openTemporaryStore(lasting: Store): Promise<TemporaryStore> {
  const { IDBFactory, IDBKeyRange } = await import("fake-indexeddb");
  const own = await openStore({
    name: `temporary-${newId()}`,
    inMemory: { indexedDB: new IDBFactory(), IDBKeyRange, deviceId: lasting.deviceId },
  });

  /** As they are: a damaged record is no reason to refuse the chat, and nothing here is synced. */
  async function copy(table: TableName, keys?: string[]): Promise<void> {
    const source = anyTable(lasting.db, table);
    const found = await (keys ? source.bulkGet(keys) : source.toArray());
    await own.write(async ({ journal }) => {
      journal.replaying = true;
      const target = anyTable(own.db, table);
      await target.bulkPut(found.filter((record) => record !== undefined));
      await target.bulkDelete(keys?.filter((_, index) => !found[index]) ?? []);
    });
  }
  let copying: Promise<unknown> = Promise.all(SET_UP.map((table) => copy(table)));
  const firstCopy = copying;
  const stopFollowing = lasting.onChange((changes) => {
    for (const table of SET_UP) {
      const keys = changes.flatMap((change) => (change.table === table ? change.key : []));
      if (keys.length > 0) copying = copying.then(() => copy(table, keys)).catch(console.error);
    }
  });

  const savers = new Set<() => Promise<unknown>>();
  const store: Store = {
    ...own,
    vault: lasting.vault,
    beforeUpgrade(save) {
      savers.add(save);
      return () => void savers.delete(save);
    },
    close() {
      stopFollowing();
      void copying.finally(() => own.close());
    },
  };
  await firstCopy.catch((error: unknown) => {
    stopFollowing();
    own.close();
    throw error;
  });

  async function keep(): Promise<void> {
    await Promise.all([copying, ...[...savers].map((save) => save())]);
    const made = new Map<TableName, AnyRecord[]>();
    for (const table of MADE) {
      const records = await anyTable(own.db, table).toArray();
      const stored = await anyTable(lasting.db, table).bulkGet(records.map(({ id }) => id));
      made.set(
        table,
        records.flatMap(({ temporary, ...record }, index) => (stored[index] ? [] : record)),
      );
    }
    for (const id of new Set([...made.values()].flat().flatMap(declaredFileIds))) {
      const blob = await own.files.getLocal(id);
      if (blob) await lasting.files.put(blob);
    }
    await lasting.write(async (tx) => {
      for (const [table, records] of made) await tx.putMany(table, records as Entry["record"][]);
    });
  }
  return { store, keep };
}
