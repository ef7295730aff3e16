import {
  descriptorOf,
  fileIdsIn,
  joinedValue,
  type Owned,
  ownedBy,
  type Records,
  rulesOf,
  type Setting,
  type TableName,
} from "../../domain";
import { changedKeys, type JsonObject } from "../../lib";
import { describeIssues } from "../../lib/zod";
import { anyTable, type Database, tableOf } from "../database/database";
import type { Reader } from "../queries/reader";
import type { Journal } from "./change-log";

/** A record whose times the write path fills in. */
export type Unsaved<T> = Omit<T, "createdAt" | "updatedAt"> & { createdAt?: number };

/** Fields to set. One that is undefined is removed. */
export type Patch<T> = Partial<Omit<T, "id">>;

/**
 * One transaction. It commits as soon as it waits for anything but its own methods, so hash,
 * encrypt and fetch before it opens.
 */
export interface Writer extends Reader {
  /** Adds a record, or replaces it whole. To change a stored one, use `update`. */
  put<T extends TableName>(table: T, record: Unsaved<Records[T]>): Promise<Records[T]>;
  /** Writes records that carry their own times, as imports and sync do. */
  putMany<T extends TableName>(table: T, records: readonly Records[T][]): Promise<void>;
  /**
   * Changes fields of the record as it is stored now, so that another tab's edit of other fields
   * stays. Resolves to undefined, and writes nothing, if the record is gone.
   */
  update<T extends TableName>(
    table: T,
    id: string,
    patch: Patch<Records[T]> | ((current: Records[T]) => Patch<Records[T]>),
  ): Promise<Records[T] | undefined>;
  /** Deletes for good, with all that belongs to the records. To trash one, set its `trashedAt`. */
  purge(table: TableName, ids: readonly string[]): Promise<void>;
  set<T>(setting: Setting<T>, value: T): Promise<void>;
  /** For the modules of this folder alone. */
  readonly journal: Journal;
}

export function createWriter(
  db: Database,
  reader: Reader,
  journal: Journal,
  now: () => number,
): Writer {
  const writer: Writer = {
    ...reader,
    journal,
    async put(table, unsaved) {
      const updatedAt = now();
      const createdAt = unsaved.createdAt ?? updatedAt;
      const record = prepare(table, { ...unsaved, createdAt, updatedAt });
      await tableOf(db, table).put(record);
      return record;
    },
    async putMany(table, records) {
      await tableOf(db, table).bulkPut(records.map((record) => prepare(table, record)));
    },
    async update(table, id, patch) {
      const current = await tableOf(db, table).get(id);
      if (!current) return undefined;
      const next = { ...current, ...(typeof patch === "function" ? patch(current) : patch) };
      if (changedKeys({ ...current }, next).length === 0) return current;
      joinInto(table, next, current);
      const record = prepare(table, { ...next, updatedAt: Math.max(now(), current.updatedAt + 1) });
      await tableOf(db, table).put(record);
      return record;
    },
    async purge(table, ids) {
      for (const owned of ownedBy(table)) await releaseOwned(db, writer, owned, ids);
      await tableOf(db, table).bulkDelete([...ids]);
    },
    async set({ table, id }, value) {
      if (!(await writer.update(table, id, { value }))) await writer.put(table, { id, value });
    },
  };
  return writer;
}

/** The record as it is stored: valid, with the list of its files, and with no undefined fields. */
function prepare<T extends TableName>(table: T, record: object): Records[T] {
  const parsed = descriptorOf(table).schema.safeParse(record);
  if (!parsed.success)
    throw new TypeError(`Not a valid record for ${table}: ${describeIssues(parsed.error)}`);
  const fileIds = fileIdsIn(table, parsed.data);
  const fields: JsonObject = { ...parsed.data, fileIds: fileIds.length > 0 ? fileIds : undefined };
  const defined = Object.entries(fields).filter(([, value]) => value !== undefined);
  return Object.fromEntries(defined) as unknown as Records[T];
}

/** A CRDT only grows, or devices would disagree on it. */
function joinInto(table: TableName, next: JsonObject, current: JsonObject): void {
  for (const [field, rule] of Object.entries(rulesOf(table)))
    if (typeof rule === "object" && "join" in rule && next[field] !== current[field])
      next[field] = joinedValue(rule, next[field], current[field]);
}

/** The ids of the records that belong to an owner in this way. */
export function ownedIds(db: Database, { table, by }: Owned, ownerId: string): Promise<string[]> {
  return anyTable(db, table).where(by).equals(ownerId).primaryKeys();
}

/** Purges or detaches what belongs to the owners. */
export async function releaseOwned(
  db: Database,
  tx: Writer,
  owned: Owned,
  ownerIds: readonly string[],
): Promise<void> {
  for (const ownerId of ownerIds) {
    const ids = await ownedIds(db, owned, ownerId);
    if (owned.onPurge === "detach")
      for (const id of ids) await tx.update(owned.table, id, { [owned.by]: undefined });
    else if (ids.length > 0) await tx.purge(owned.table, ids);
  }
}
