import { readFileSync } from "node:fs";
import { join } from "node:path";
import Dexie from "dexie";
import { expect } from "vitest";
import { fileIdsOf } from "../../src/domain/part";
import { newId } from "../../src/lib/id";
import { testStore } from "./store";

// Each fixture is what a released version wrote. Add one for a new version, and never change one.
// The backup, links and sync storage of a version all hold the library of its database-N.json.

export const FIXTURE_PASSPHRASE = "crème brûlée for two";

export const fixturePath = (name) => join(import.meta.dirname, "../fixtures", name);
export const fixture = (name) => readFileSync(fixturePath(name));

/** `{ schema, records, files, vaults, plainSecrets }`. The file writes bytes as `{ $bytes: BASE64 }`. */
export function frozenLibrary(version) {
  return JSON.parse(fixture(`database-${version}.json`).toString(), (_, value) =>
    value?.$bytes ? Uint8Array.from(Buffer.from(value.$bytes, "base64")) : value,
  );
}

export function frozenDatabase(name, version) {
  const db = new Dexie(name);
  db.version(version).stores(frozenLibrary(version).schema);
  return db;
}

/** Opens, with today's code, a database that holds the fixture and one of its vaults. */
export async function frozenStore(version, vaultKind) {
  const { records, files, vaults } = frozenLibrary(version);
  const { keying, secrets } = vaults[vaultKind];
  const { value } = keying;
  value.deviceKey &&= await crypto.subtle.importKey("raw", value.deviceKey, "AES-GCM", false, [
    "decrypt",
  ]);
  const old = frozenDatabase(newId(), version);
  for (const [table, rows] of Object.entries({ ...records, secrets }))
    await old.table(table).bulkPut(rows);
  await old.local.put(keying);
  for (const [id, base64] of Object.entries(files))
    await old.files.put({ id, blob: new Blob([Buffer.from(base64, "base64")]), storedAt: 0 });
  old.close();
  return testStore({ name: old.name });
}

/** Version 1 did not note where a record of an unknown table came from, so it counts as from outside. */
export function upgradedRecord(table, record, version) {
  if (table !== "foreign" || version > 1) return record;
  return { ...record, record: { ...record.record, unvetted: "backup" } };
}

/** The store has the library's bytes for each file that these records name. */
export async function expectFiles(store, { files }, records) {
  const ids = fileIdsOf(records.flatMap((record) => record.parts ?? record.files));
  expect(ids).not.toEqual([]);
  for (const id of ids) {
    const blob = await store.files.get(id);
    expect(Buffer.from(await blob.arrayBuffer()).toString("base64")).toBe(files[id]);
  }
}

export async function expectSecrets({ vault }, { plainSecrets }) {
  for (const { id, origin, value } of plainSecrets) expect(await vault.get(id, origin)).toBe(value);
}
