import * as z from "zod/mini";
import { defineSetting } from "../domain";
import { type Bytes, sha256Hex } from "../lib";
import type { Database } from "./database/database";
import type { Reader } from "./queries/reader";
import type { Write } from "./writing/write";

/** A file is stored before the record that refers to it, so a young one is not an orphan yet. */
const ORPHAN_AGE_MS = 24 * 60 * 60_000;
const SWEEP_BATCH_FILES = 50;

/** Files stored before this time had a reference, and so go with their last one. */
const sweptUntilMs = defineSetting("local", "filesSweptUntil", z.number(), 0);

/** Fetches a file that this device lacks. */
export type FileSource = (id: string) => Promise<Blob | undefined>;

/** Files by their SHA-256. One goes in the transaction that removes its last reference. */
export interface Files {
  /** Stores the bytes once, and resolves to their id. */
  put(blob: Blob): Promise<string>;
  /** The same for many, in one transaction. */
  putAll(all: readonly { data: Blob | Bytes; type: string }[]): Promise<string[]>;
  /** Asks the remote source, if there is one, for a file that is not here. */
  get(id: string): Promise<Blob | undefined>;
  /** Only what is on this device. */
  getLocal(id: string): Promise<Blob | undefined>;
  /** Files that `get` finds and that are never stored, such as those of a linked folder. No record may name one. */
  readonly lent: Map<string, () => Promise<Blob | undefined>>;
  ids(): Promise<string[]>;
  setRemoteSource(source: FileSource | undefined): void;
  /** Removes old files that nothing came to refer to. It looks at each file once. */
  sweep(): Promise<void>;
}

export function createFiles(db: Database, read: Reader, write: Write, now: () => number): Files {
  let remote: FileSource | undefined;
  const files: Files = {
    put: async (blob) => (await files.putAll([{ data: blob, type: blob.type }])).join(),
    async putAll(all) {
      const copies = await Promise.all(
        all.map(async ({ data, type }) => {
          // A copy, since a stored File can stay tied to its path on disk and break when that changes.
          const bytes = data instanceof Blob ? await data.arrayBuffer() : data;
          return { id: await sha256Hex(bytes), blob: new Blob([bytes], { type }) };
        }),
      );
      await write(() => db.files.bulkPut(copies.map((copy) => ({ ...copy, storedAt: now() }))));
      return copies.map(({ id }) => id);
    },
    lent: new Map(),
    async get(id) {
      const readLent = files.lent.get(id);
      if (readLent) return readLent();
      const local = await files.getLocal(id);
      if (local) return local;
      const fetched = await remote?.(id);
      return fetched && (await files.put(fetched)) === id ? fetched : undefined;
    },
    getLocal: (id) => db.files.get(id).then((file) => file?.blob),
    ids: () => db.files.toCollection().primaryKeys(),
    setRemoteSource(source) {
      remote = source;
    },
    async sweep() {
      const [fromMs, untilMs] = [await read.setting(sweptUntilMs), now() - ORPHAN_AGE_MS];
      const ids = await db.files.where("storedAt").between(fromMs, untilMs).primaryKeys();
      for (let start = 0; start < ids.length; start += SWEEP_BATCH_FILES)
        await write(async ({ journal }) => {
          for (const file of await db.files.bulkGet(ids.slice(start, start + SWEEP_BATCH_FILES)))
            if (file && file.storedAt < untilMs) journal.releasedFiles.add(file.id);
        });
      if (ids.length > 0) await write((tx) => tx.set(sweptUntilMs, untilMs));
    },
  };
  return files;
}
