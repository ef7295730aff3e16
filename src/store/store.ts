import { type Change, createClock, isTableName, type Setting } from "../domain";
import { createSignal, newId, type Signal } from "../lib";
import { createDatabase, type Database, type Engine } from "./database/database";
import { openDatabase } from "./database/open-database";
import { type StorageFailure, storageFailureOf } from "./database/storage-failure";
import { createFiles, type Files } from "./files";
import { live } from "./queries/live";
import { createReader, type Reader } from "./queries/reader";
import { createVault, type Vault } from "./vault";
import { changeLog, type Journal } from "./writing/change-log";
import { createWrite, type Write } from "./writing/write";

export interface Store {
  /** Names this browser profile in messages and clock readings. */
  readonly deviceId: string;
  /** It is a temporary chat's, and only in memory. No worker can open it, and nothing from it may be stored elsewhere. */
  readonly isTemporary: boolean;
  readonly now: () => number;
  readonly read: Reader;
  readonly write: Write;
  readonly files: Files;
  readonly vault: Vault;
  /** The latest write that the browser's storage refused. */
  readonly writeFailure: Signal<{ kind: StorageFailure; error: unknown } | undefined>;
  /** Set when another tab has upgraded or erased the database, after which this store is closed. */
  readonly closedBy: Signal<"upgrade" | "erase" | undefined>;
  /**
   * Has `save` run before the store closes for another tab's upgrade, to store what is only in
   * memory. That tab waits for a few seconds at most. Returns the function that withdraws it.
   */
  beforeUpgrade(save: () => Promise<unknown>): () => void;
  readonly live: typeof live;
  /** Reports each committed transaction, from this tab or another. */
  onChange(listener: (changes: readonly Change[]) => void): () => void;
  close(): void;
  /** For the modules of this folder alone. */
  readonly db: Database;
}

export interface StoreOptions {
  name?: string;
  now?: () => number;
  /** An upgrade is waiting for another tab to let go of the database. */
  onBlocked?: () => void;
  /** An IndexedDB that is only in memory, in place of the browser's, and the device that it is on. */
  inMemory?: Engine & { deviceId: string };
}

const LAST_SAVE_MS = 3000;

/** Opens the database, creating or upgrading it. It works in a worker too. */
export async function openStore(options: StoreOptions = {}): Promise<Store> {
  const { name = "whittle", now = Date.now, inMemory } = options;
  const journals = new WeakMap<object, Journal>();
  const db = createDatabase(name, inMemory);
  db.use(changeLog(journals));
  await openDatabase(db, options.onBlocked);
  const closedBy = createSignal<"upgrade" | "erase" | undefined>(undefined);
  const savers = new Set<() => Promise<unknown>>();
  db.on("versionchange", ({ newVersion }) => {
    // Staying open would make the other tab hang, and opening again would undo its work.
    const letGo = (): void => {
      db.close();
      closedBy.set(newVersion === null ? "erase" : "upgrade");
    };
    if (newVersion === null || savers.size === 0) letGo();
    else {
      const saving = Promise.allSettled([...savers].map((save) => save()));
      void Promise.race([saving, new Promise((resolve) => setTimeout(resolve, LAST_SAVE_MS))]).then(
        letGo,
      );
    }
    return false;
  });

  const listeners = new Set<(changes: readonly Change[]) => void>();
  const notify = (changes: readonly Change[]): void => {
    for (const listener of [...listeners]) listener(changes);
  };
  const channel = new BroadcastChannel(`${name}-changes`);
  channel.onmessage = (event: MessageEvent<Change[]>) => {
    notify(event.data);
  };

  const read = createReader(db);
  const writeFailure = createSignal<ReturnType<Store["writeFailure"]["get"]>>(undefined);
  const writeAs = (device: string): Write =>
    createWrite({
      db,

      journals,
      clock: createClock(device, now),
      now,
      onCommit(changes) {
        channel.postMessage(changes);
        notify(changes);
      },
      onError(error) {
        const kind = storageFailureOf(error);
        if (kind) writeFailure.set({ kind, error });
      },
    });
  const [deviceId, awaitsPromotion] = await Promise.all([
    inMemory?.deviceId ?? identifyDevice(read, writeAs("")),
    hasPromotable(db),
  ]);
  const write = writeAs(deviceId);

  const closing = new AbortController();
  const store: Store = {
    deviceId,
    isTemporary: !!inMemory,
    now,
    read,
    write,
    files: createFiles(db, read, write, now),
    vault: createVault(db, write, now, closing.signal),
    writeFailure,
    closedBy,
    beforeUpgrade(save) {
      savers.add(save);
      return () => void savers.delete(save);
    },
    live,
    onChange(listener) {
      listeners.add(listener);
      return () => void listeners.delete(listener);
    },
    close() {
      closing.abort();
      channel.close();
      db.close();
    },
    db,
  };
  if (awaitsPromotion) await (await import("./replica/promotion")).promoteForeign(store);
  return store;
}

/** Whether `foreign` holds a record, or the log a tombstone, of a table that this version knows. */
async function hasPromotable(db: Database): Promise<boolean> {
  const [logged, stored] = await Promise.all([
    db.log.where("[table+key]").between(["foreign"], ["foreign", []]).primaryKeys(),
    db.foreign.toCollection().primaryKeys(),
  ]);
  const ids = [...logged.map(([, key]) => key), ...stored];
  return ids.some((id) => isTableName(id.slice(0, id.indexOf("/"))));
}

export function saveSetting<T>(store: Store, setting: Setting<T>, value: T): Promise<void> {
  return store.write((tx) => tx.set(setting, value));
}

/** Changes a setting as it is stored at that moment, so that tabs do not overwrite each other. */
export function changeSetting<T>(
  store: Store,
  setting: Setting<T>,
  change: (old: T) => T,
): Promise<void> {
  return store.write(async (tx) => tx.set(setting, change(await tx.setting(setting))));
}

async function identifyDevice(read: Reader, write: Write): Promise<string> {
  const id = "deviceId";
  const record =
    (await read.get("local", id)) ??
    (await write(
      async (tx) =>
        (await tx.get("local", id)) ?? tx.put("local", { id, value: newId().slice(-10) }),
    ));
  return String(record.value);
}
