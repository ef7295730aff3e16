// Writes the fixtures of the formats' version 2, which is not released yet. They hold the library of
// version 1, and one of each thing that is new. Run it with `npm run fixtures`.
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { test } from "vitest";
import { phrase } from "../src/domain/phrases/phrase";
import { admit } from "../src/domain/tables/admission";
import { newMessage } from "../src/domain/tables/message";
import { sealSecrets } from "../src/exchange/backup";
import { utf8 } from "../src/lib/encoding/bytes";
import { stringifyWithBytes } from "../src/lib/encoding/json-bytes";
import { createReplica } from "../src/store";
import { openLibrary } from "../src/sync/protocol/header";
import { backupOf } from "../tests/exchange/support";
import {
  FIXTURE_PASSPHRASE,
  fixturePath,
  frozenLibrary,
  frozenStore,
} from "../tests/support/fixtures";
import { frozenStorage, newDevice } from "../tests/sync/devices";

const TIME = { createdAt: 1_790_000_100_000, updatedAt: 1_790_000_100_000 };

const ADDED = {
  messages: [
    newMessage("archived", undefined, {
      ...TIME,
      id: "coded",
      role: "assistant",
      status: "failed",
      parts: [],
      failure: { kind: "limit", message: phrase("turn.answer-too-large", { limit: "20 MB" }) },
    }),
  ],
  memories: [
    { ...TIME, id: "memory", text: "Prefers metric units.", isOn: false, origin: "backup" },
  ],
  skills: [
    {
      ...TIME,
      id: "skill",
      name: "sums",
      description: "Adds up.",
      text: "---\nname: sums\ndescription: Adds up.\n---\nCarry the one.\n",
      files: [],
      isOn: false,
      origin: "backup",
    },
  ],
  versions: [
    {
      ...TIME,
      id: "version-of-title",
      ownerId: "chat",
      field: "title",
      text: "Sums",
      note: phrase("version.conflict"),
    },
  ],
  foreign: [
    admit({ table: "notes", record: { ...TIME, id: "b", state: utf8("bytes") } }, "sync").value
      .record,
  ],
};

const addNew = (store) =>
  store.write(async (tx) => {
    for (const [table, records] of Object.entries(ADDED)) await tx.putMany(table, records);
  });

function write(name, content) {
  mkdirSync(dirname(fixturePath(name)), { recursive: true });
  writeFileSync(fixturePath(name), content);
}

test("the database and its backup", async () => {
  const store = await frozenStore(1, "device key");
  const replica = createReplica(store);
  const waiting = (await replica.unsent(100)).states.map(({ key }) => key);
  await addNew(store);
  const { states } = await replica.unsent(100);
  await replica.markSent(states.filter(({ key }) => !waiting.includes(key)));

  const library = { ...frozenLibrary(1), schema: {}, records: {} };
  for (const table of store.db.tables) {
    const { primKey, indexes } = table.schema;
    library.schema[table.name] = [primKey, ...indexes].map(({ src }) => src).join(", ");
    if (["files", "secrets"].includes(table.name)) continue;
    const rows = await table.toArray();
    library.records[table.name] = rows.filter(
      ({ id }) => id !== library.vaults.passphrase.keying.id,
    );
  }
  write("database-2.json", `${stringifyWithBytes(library)}\n`);
  const secrets = await sealSecrets(store.vault, FIXTURE_PASSPHRASE);
  write("backup-v2.zip", await backupOf(store, { secrets }));
});

test("the sync storage", async () => {
  const storage = frozenStorage(1);
  storage.library = await openLibrary(storage.remote(), FIXTURE_PASSPHRASE, false);
  const device = await newDevice(storage, { time: () => TIME.createdAt });
  await device.sync({ secrets: true });
  await device.sync({ secrets: true, rebuild: true });
  await addNew(device.store);
  await device.sync({ secrets: true });
  rmSync(fixturePath("sync-v2"), { recursive: true, force: true });
  for (const [path, bytes] of storage.objects) write(`sync-v2/whittle-sync/${path}`, bytes);
});
