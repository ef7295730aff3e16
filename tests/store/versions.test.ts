import Dexie from "dexie";
import { describe, expect, test } from "vitest";
import { TABLES, tablesFor } from "../../src/domain/tables/tables";
import { newId } from "../../src/lib/id";
import { createDatabase } from "../../src/store/database/database";
import { createReplica } from "../../src/store/replica/replica";
import { connectionSetting } from "../../src/sync/connection";
import { cursorSetting } from "../../src/sync/protocol/pass";
import { engineFor } from "../../src/sync/setup";
import {
  expectFiles,
  expectSecrets,
  FIXTURE_PASSPHRASE,
  frozenDatabase,
  frozenLibrary,
  frozenStore,
} from "../support/fixtures";
import { testStore } from "../support/store";

const CURRENT = createDatabase("unopened").verno;

// A version that has no fixture fails here, for want of its file.
describe.each(Array.from({ length: CURRENT }, (_, index) => index + 1))(
  "a database of version %i",
  (version) => {
    test("opens with every record, file and key", async () => {
      const library = frozenLibrary(version);
      const { records } = library;
      const store = await frozenStore(version, "device key");
      for (const table of tablesFor("backup")) {
        const found = (await store.read.all(table)).map((row) => TABLES[table].schema.parse(row));
        expect(found).toMatchObject(records[table] ?? []);
      }
      const branch = await store.read.branch("answer");
      expect(branch.map(({ id }) => id)).toEqual(["prompt", "answer"]);
      await store.files.sweep();
      await expectFiles(store, library, [
        ...records.messages,
        ...records.projects,
        ...records.drafts,
      ]);
      await expectSecrets(store, library);
    });

    test("keeps its keys locked under their passphrase", async () => {
      const store = await frozenStore(version, "passphrase");
      await expect(store.vault.assertUnlocked()).rejects.toThrow("locked");
      expect(await store.vault.unlock(FIXTURE_PASSPHRASE)).toBe(true);
      await expectSecrets(store, frozenLibrary(version));
    });

    test("stays connected to its storage, with the same changes to upload", async () => {
      const store = await frozenStore(version, "device key");
      expect(store.deviceId).toBe("device0001");
      expect(await store.db.log.toArray()).toMatchObject(frozenLibrary(version).records.log);
      const { states } = await createReplica(store).unsent(10);
      expect(states.map(({ key }) => key)).toEqual(["module", "chat", "purged"]);
      expect((await store.read.setting(cursorSetting)).seen).toHaveLength(3);
      const connection = await store.read.setting(connectionSetting);
      await expect(engineFor(store, connection, AbortSignal.abort())).resolves.toBeDefined();
    });
  },
);

test("the current version's tables and indexes are those of its fixture", () => {
  const shape = (db) =>
    db.tables.map(({ name, schema }) => [
      name,
      schema.primKey.src,
      ...schema.indexes.map(({ src }) => src),
    ]);
  expect(shape(createDatabase("unopened"))).toEqual(shape(frozenDatabase("unopened", CURRENT)));
});

test("a database from a newer version is refused, and keeps its tables", async () => {
  const newer = new Dexie(newId());
  newer.version(CURRENT + 1).stores({ notes: "id" });
  await newer.notes.put({ id: "a" });
  await expect(testStore({ name: newer.name })).rejects.toMatchObject({ reason: "newer" });
  expect([...newer.backendDB().objectStoreNames]).toEqual(["notes"]);
  newer.close();
});
