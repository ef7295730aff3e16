import Dexie from "dexie";
import { expect, test, vi } from "vitest";
import { contextOf } from "../../src/chat/context/context";
import { isLaterMessage } from "../../src/domain";
import { readBundle } from "../../src/exchange/share/bundle";
import { newId, utf8 } from "../../src/lib";
import { backupOf, handMadeBackup, importing, zipOf } from "../exchange/support";
import { addChat, testStore } from "../support/store";
import { testTurns } from "../support/turns";
import { comeToRest, devices, filePart, newDevice, plant, sync } from "../sync/devices";
import { learnNotes, note } from "./later-tables";
import { RECORDS } from "./records";

const DAY_MS = 24 * 60 * 60_000;

const textOfFile = async ({ files }, id) => (await files.get(id))?.text();

/** The device's database, opened by a version that knows the table `notes`. */
function updated(storage, { store }) {
  store.close();
  learnNotes();
  return newDevice(storage, { name: store.db.name });
}

test.each([
  ["a part", "messages", (id) => ({ ...RECORDS.messages, parts: [{ type: "model3d", mesh: id }] })],
  ["a field", "prompts", (id) => ({ ...RECORDS.prompts, icon: id })],
  ["a table", "notes", (id) => note("n", { cover: id })],
])(
  "the file of %s that this version does not know stays on the storage",
  async (_, table, recordFor) => {
    const [storage, a] = await devices(1);
    const { chat } = await addChat(a.store, ["Gone"]);
    const file = await filePart(a.store, "Kept");
    await a.reply(chat.id, "", { parts: [file] });
    await a.sync();
    await plant(storage, table, { ...recordFor(file.fileId), fileIds: [file.fileId] });
    await a.sync();
    await a.purge("chats", chat.id);
    for (let day = 0; day < 3; day++) {
      storage.time += 100 * DAY_MS;
      a.skewMs += 100 * DAY_MS;
      await addChat(a.store, ["More"]);
      await a.sync({ rebuild: true });
    }
    expect(await textOfFile((await newDevice(storage)).store, file.fileId)).toBe("Kept");
  },
);

test("a backup's unknown table keeps its file and its bytes, also through another backup", async () => {
  const [first, second] = [await testStore(), await testStore()];
  const { fileId } = await filePart(await testStore(), "Kept");
  const record = note("n", { cover: fileId, fileIds: [fileId], marks: { $bytes: btoa("ab") } });
  const zip = zipOf({
    "manifest.json": { format: "whittle-backup", version: 2 },
    "records.jsonl": { table: "notes", record },
    [`files/${fileId}`]: "Kept",
  });
  await importing(first, zip, "backup.zip");
  await importing(second, await backupOf(first), "backup.zip");
  expect(await textOfFile(second, fileId)).toBe("Kept");
  expect((await second.read.get("foreign", "notes/n")).record.marks).toEqual(utf8("ab"));

  const bare = handMadeBackup([{ table: "notes", record }], 2);
  expect((await importing(await testStore(), bare, "backup.zip")).missingFiles).toBe(1);
});

test("records of an unknown table appear when the app comes to know it, and no device sees an edit", async () => {
  const [storage, a] = await devices(1);
  await plant(storage, "notes", note("n", { mayRun: true }));
  await comeToRest(storage, [a]);
  const later = await updated(storage, a);
  expect(await later.store.read.all("notes")).toMatchObject([note("n", { mayRun: true })]);
  expect(await later.store.read.all("foreign")).toEqual([]);
  storage.requests = [];
  await later.sync();
  expect(storage.requests.filter((request) => request.startsWith("put"))).toEqual([]);
});

test("a record of an unknown table from a backup has no rights when its table is known, on any device", async () => {
  const [storage, a, b] = await devices(2);
  const backup = handMadeBackup([{ table: "notes", record: note("n", { mayRun: true }) }]);
  await importing(a.store, backup, "backup.zip");
  await sync(a, b);
  const all = [await updated(storage, a), await updated(storage, b), await newDevice(storage)];
  await comeToRest(storage, all);
  for (const device of all)
    expect(await device.get("notes", "n")).toEqual(note("n", { mayRun: false }));

  await all[2].update("notes", "n", { mayRun: true });
  await comeToRest(storage, all);
  for (const device of all) expect((await device.get("notes", "n")).mayRun).toBe(true);
});

test("a record of an unknown table that version 1 uploaded counts as from outside", async () => {
  const [storage] = await devices(0);
  await plant(storage, "notes", note("n", { mayRun: true }), { version: 1 });
  learnNotes();
  const device = await newDevice(storage);
  await device.sync();
  expect((await device.get("notes", "n")).mayRun).toBe(false);
});

test.each([
  ["providers", { protocol: "telepathy" }],
  ["messages", { role: "narrator" }],
  ["messages", { status: "pondering" }],
  ["prompts", { kind: "skill" }],
  ["chats", { systemPrompt: "Be exact.", params: { reasoningEffort: "cosmic" } }],
])("%s with %j arrive whole, by sync and from a backup", async (table, fields) => {
  const [storage, a] = await devices(1);
  const record = { ...RECORDS[table], ...fields };
  await plant(storage, table, record);
  await a.sync();
  expect(await a.get(table, record.id)).toEqual(record);

  const store = await testStore();
  const report = await importing(store, handMadeBackup([{ table, record }]), "backup.zip");
  expect(report.skipped).toEqual([]);
  expect(await store.read.get(table, record.id)).toMatchObject(fields);
});

test("a message with an unknown role is not sent to a model", () => {
  const message = { ...RECORDS.messages, role: "narrator" };
  expect(isLaterMessage(message)).toBe(true);
  expect(contextOf([message])).toEqual([]);
});

test("a link with only an unknown kind of record asks for an update", async () => {
  const records = [{ table: "notes", record: note("n") }];
  const { error } = await readBundle({ format: "whittle-share", version: 1, records });
  expect(error).toMatchObject({ kind: "newer", message: expect.stringMatching(/update/i) });
});

test("when another tab upgrades the database, an answer's text is kept and its lock released", async () => {
  const name = newId();
  const chat = await testTurns({ store: await testStore({ name }) });
  let finish;
  chat.reply(
    (async function* () {
      yield { type: "text", part: 0, text: "Saved, " };
      yield { type: "text", part: 0, text: "and only in memory" };
      await new Promise((resolve) => (finish = resolve));
      yield { type: "done", finish: "stop" };
    })(),
  );
  await chat.send("Question");
  await vi.waitFor(() => expect(finish).toBeDefined(), 30_000);

  const later = new Dexie(name);
  later.version(99).stores({ messages: "id" });
  const answer = (await later.messages.toArray()).find(({ role }) => role === "assistant");
  later.close();
  expect(answer.parts).toMatchObject([{ text: "Saved, and only in memory" }]);
  finish();
  await chat.unlocked();
  expect(chat.store.closedBy.get()).toBe("upgrade");
});
