import fc from "fast-check";
import { strFromU8, unzipSync } from "fflate";
import { expect, test, vi } from "vitest";
import { say } from "../../src/domain/phrases/say";
import { newChat } from "../../src/domain/tables/chat";
import { newMessage } from "../../src/domain/tables/message";
import { autoTitle } from "../../src/domain/tables/setting";
import { lastBackupAt, reminderDismissedAt, reminderDue } from "../../src/exchange/backup/schedule";
import { settingsFile } from "../../src/exchange/backup/settings-file";
import { backupToBlob, rescue } from "../../src/exchange/backup/write-backup";
import { summarize } from "../../src/exchange/import/report";
import { runImport } from "../../src/exchange/import/run-import";
import { newId } from "../../src/lib/id";
import { eraseStore } from "../../src/store/database/erase";
import { rawDatabaseOf } from "../../src/store/database/raw-database";
import { listTrash, purgeTrash, setTrashed } from "../../src/store/trash";
import { addChat, testStore } from "../support/store";
import {
  ADD,
  backupOf,
  contentsOf,
  fileOf,
  handMadeBackup,
  importing,
  moduleRecord,
  onlyChat,
  zipOf,
} from "./support";

const restore = (store, zip) => importing(store, zip, "backup.zip");

/** Writes past the store's checks, as a fault would. */
function putRaw(store, table, record) {
  const transaction = store.db.backendDB().transaction(table, "readwrite");
  transaction.objectStore(table).put(record);
  return new Promise((resolve) => (transaction.oncomplete = resolve));
}

const text = fc.oneof(
  fc.string({ unit: "binary" }),
  fc.constantFrom("a\r\nb\u2028", "\ud800", "\ufeff"),
);
const laterField = fc.jsonValue({ maxDepth: 2 }).map((value) => JSON.parse(JSON.stringify(value)));
const part = fc.oneof(
  fc.record({
    type: fc.constantFrom("text", "reasoning"),
    text,
    providerData: fc.record({ signature: text }),
  }),
  fc.record({
    type: fc.constant("call"),
    callId: text,
    name: text,
    args: text,
    state: fc.constant("done"),
    result: fc.record({ ok: fc.boolean(), text }),
  }),
  fc.record({ type: fc.constant("file"), name: text, bytes: fc.uint8Array() }),
  fc.record({ type: fc.constant("hologram"), laterField }),
);
const hidden = fc.option(fc.nat(), { nil: undefined });
const library = fc.record({
  chats: fc.array(
    fc.record({
      fields: fc.record({
        title: text,
        systemPrompt: text,
        trashedAt: hidden,
        archivedAt: hidden,
        laterField,
      }),
      messages: fc.array(
        fc.record({ parent: fc.nat(), trashedAt: hidden, parts: fc.array(part, { maxLength: 3 }) }),
        { maxLength: 6 },
      ),
    }),
    { maxLength: 4 },
  ),
  words: text,
  laterField,
});

async function fill(store, { chats, words, laterField }) {
  const stored = async ({ bytes, ...rest }) =>
    bytes
      ? {
          ...rest,
          fileId: await store.files.put(new Blob([bytes])),
          mime: "a/b",
          size: bytes.length,
        }
      : rest;
  for (const { fields, messages: drawn } of chats) {
    const chat = newChat(fields);
    const messages = [];
    for (const { parent, trashedAt, parts } of drawn)
      messages.push(
        newMessage(chat.id, messages[parent % (messages.length + 1)], {
          role: "assistant",
          trashedAt,
          parts: await Promise.all(parts.map(stored)),
        }),
      );
    await store.write(async (tx) => {
      await tx.putMany("chats", [{ ...chat, leafId: messages.at(-1)?.id ?? null }]);
      await tx.putMany("messages", messages);
    });
  }
  const file = (byte) => stored({ type: "file", name: "f", bytes: Uint8Array.of(byte) });
  const orphan = newMessage("a chat that has not synced yet", undefined, {
    role: "user",
    parts: [],
  });
  const records = {
    messages: orphan,
    modules: { source: `export {{ ${words}`, tools: [], autoRun: [], origin: "link" },
    moduleValues: { moduleId: "m", json: words },
    versions: { ownerId: "m", text: words },
    projects: { name: words, instructions: words, tools: [], files: [await file(1)] },
    documents: { title: words, editedAt: 1, chatIds: ["c"] },
    documentUpdates: { documentId: "d", updates: [Uint8Array.of(0, 255)] },
    memories: { text: words, isOn: false, origin: "backup" },
    skills: {
      text: words,
      name: words,
      description: words,
      files: [await file(3)],
      isOn: false,
      origin: "backup",
    },
    prompts: { kind: "toolkit", name: words, text: words, tools: ["m"] },
    providers: { name: words, protocol: "gemini", baseUrl: words, models: [], enabled: false },
    mcpServers: {
      name: words,
      url: words,
      headerNames: [],
      tools: [],
      autoRun: [],
      enabled: false,
    },
    handlers: { yaml: words, enabled: false },
    settings: { value: laterField },
    drafts: { text: words, files: [await file(2)] },
  };
  await store.write(async (tx) => {
    for (const [table, record] of Object.entries(records))
      await tx.put(table, { id: newId(), ...record, laterField });
    const record = { id: "n", createdAt: 1, updatedAt: 2, laterField, unvetted: "backup" };
    await tx.putMany("foreign", [
      { id: "notes/n", createdAt: 1, updatedAt: 2, table: "notes", record },
    ]);
  });
}

test("a backup restored into an empty database loses nothing, and restoring it again changes nothing", () =>
  fc.assert(
    fc.asyncProperty(library, async (drawn) => {
      const [source, target] = [await testStore(), await testStore()];
      await fill(source, drawn);
      const zip = await backupOf(source);
      const expected = await contentsOf(source);
      expect(
        Object.entries(expected).filter(
          ([table, records]) => table !== "chats" && records.length === 0,
        ),
      ).toEqual([]);
      for (const added of [drawn.chats.length, 0]) {
        expect(await restore(target, zip)).toMatchObject({
          chats: { added, updated: 0 },
          failures: [],
          skipped: [],
          missingFiles: 0,
        });
        expect(await contentsOf(target)).toEqual(expected);
      }
    }),
    { seed: 8, numRuns: 20 },
  ));

test("restoring keeps newer work, and brings back what was trashed, hidden or purged", async () => {
  const store = await testStore();
  const [kept, trashed, purged] = [
    await addChat(store, ["Kept", "A"]),
    await addChat(store, ["Trashed"]),
    await addChat(store, ["Purged"]),
  ];
  const zip = await backupOf(store);
  const reply = newMessage(kept.chat.id, kept.messages[1], { role: "user", parts: [] });
  await store.write(async (tx) => {
    await tx.putMany("messages", [reply]);
    await tx.update("chats", kept.chat.id, {
      title: "Renamed",
      leafId: reply.id,
      activeAt: Date.now() + 1,
    });
    await tx.update("messages", kept.messages[0].id, { trashedAt: 1 });
    await tx.update("chats", trashed.chat.id, { trashedAt: 1 });
    await tx.purge("chats", [purged.chat.id]);
  });

  expect(summarize(await restore(store, zip))).toBe(
    "Imported 2 chats from a backup. 1 chat was updated.",
  );
  const chats = await store.read.all("chats");
  expect(chats.map(({ title, trashedAt }) => title + (trashedAt ?? "")).sort()).toEqual([
    "Purged",
    "Renamed",
    "Trashed",
  ]);
  expect(
    await store.read.branch((await store.read.get("chats", kept.chat.id)).leafId),
  ).toHaveLength(3);
});

test("a newer backup updates a chat, but its trash does not delete one", async () => {
  const store = await testStore();
  const { chat } = await addChat(store, ["Q"]);
  const record = { ...chat, title: "Newer", updatedAt: chat.updatedAt + 5, trashedAt: 1 };
  await restore(store, handMadeBackup([{ table: "chats", record }]));
  expect(await store.read.get("chats", chat.id)).toEqual({ ...record, trashedAt: undefined });
});

test("a message that was deleted for good comes back whole, and its shell empties no other copy", async () => {
  const [store, other] = [await testStore(), await testStore()];
  const { messages } = await addChat(store, ["Q", "A"]);
  const before = await backupOf(store);
  await restore(other, before);
  await setTrashed(store, "messages", [messages[0].id], true);
  await purgeTrash(store, await listTrash(store));

  await restore(other, await backupOf(store));
  await restore(store, before);
  for (const each of [store, other]) expect((await onlyChat(each)).texts).toEqual(["Q", "A"]);
});

test("a draft is never replaced, however new the backup's", async () => {
  const store = await testStore();
  const draft = await store.write((tx) => tx.put("drafts", { id: "new", text: "Mine", files: [] }));
  const record = { ...draft, text: "Theirs", updatedAt: draft.updatedAt + 1 };
  await restore(store, handMadeBackup([{ table: "drafts", record }]));
  expect(await store.read.all("drafts")).toEqual([draft]);
});

test("replacement characters in a chat are not taken for damage or a code page", async () => {
  const [source, target] = [await testStore(), await testStore()];
  const texts = ["\ufffd\ufffdPNG \ufffd", "é"];
  await addChat(source, texts);
  expect(await restore(target, await backupOf(source))).toMatchObject({ failures: [], notes: [] });
  expect((await onlyChat(target)).texts).toEqual(texts);
});

test("a file whose bytes the browser has lost is mended", async () => {
  const store = await testStore();
  await fill(store, { chats: [], words: "w", laterField: 1 });
  const zip = await backupOf(store);
  const lost = { slice: () => ({ arrayBuffer: () => Promise.reject(new Error("Not found")) }) };
  vi.spyOn(store.files, "getLocal").mockResolvedValueOnce(lost);
  const put = vi.spyOn(store.files, "put");
  await restore(store, zip);
  expect(put).toHaveBeenCalledOnce();
});

test("an older source of a tool is kept as a version, once", async () => {
  const store = await testStore();
  await store.write((tx) => tx.putMany("modules", [moduleRecord("m", ADD, { updatedAt: 9 })]));
  const zip = handMadeBackup([{ table: "modules", record: moduleRecord("m", "// old") }]);
  await restore(store, zip);
  await restore(store, zip);
  expect((await store.read.get("modules", "m")).source).toBe(ADD);
  expect(await store.read.versions("m")).toMatchObject([{ text: "// old" }]);
});

test("wherever a backup breaks off, only whole chats are restored and the break is reported", async () => {
  const source = await testStore();
  for (let index = 0; index < 12; index++) await addChat(source, [newId(), newId(), newId()]);
  const zip = await backupOf(source);
  const counts = new Set();
  for (let length = 10; length < zip.length; length += 131) {
    const store = await testStore();
    const report = await restore(store, zip.slice(0, length));
    expect(report.failures).toHaveLength(1);
    expect(await store.read.count("chats")).toBe(report.chats.added);
    expect(await store.read.count("messages")).toBe(report.chats.added * 3);
    counts.add(report.chats.added);
  }
  expect(counts.size).toBeGreaterThan(6);
});

test("a backup from a newer version is refused whole", async () => {
  const store = await testStore();
  const report = await restore(store, handMadeBackup([{ table: "chats", record: newChat() }], 3));
  expect(report.failures).toEqual([expect.stringContaining("newer version")]);
  expect(await store.read.count("chats")).toBe(0);
});

test("a backup whose records were saved as one JSON list is refused, and is not called empty", async () => {
  const list = [{ table: "modules", record: moduleRecord("m") }];
  const { failures } = await restore(await testStore(), handMadeBackup([JSON.stringify(list)]));
  expect(failures).toEqual([expect.stringContaining("does not have one record a line")]);
});

test("a backup's entries are found in any letter case", async () => {
  const store = await testStore();
  const zip = zipOf({
    "MANIFEST.JSON": { format: "whittle-backup", version: 1 },
    "Records.jsonl": { table: "modules", record: moduleRecord("m") },
  });
  expect((await restore(store, zip)).others).toEqual({ modules: 1 });
});

test("a backup that was unpacked is restored from its loose files, those that are ZIPs included", async () => {
  const [source, target] = [await testStore(), await testStore()];
  const parts = [{ type: "file", name: "a.docx", bytes: zipOf({ "word/document.xml": "" }) }];
  const chats = [{ fields: {}, messages: [{ parent: 0, parts }] }];
  await fill(source, { chats, words: "w", laterField: 1 });
  const files = Object.entries(unzipSync(await backupOf(source))).map(([path, bytes]) =>
    fileOf(bytes, path.split("/").at(-1)),
  );
  expect((await runImport(target, files)).failures).toEqual([]);
  expect(await contentsOf(target)).toEqual(await contentsOf(source));
});

test("damaged records stop neither a backup nor its restore, and a sound copy later mends them", async () => {
  const [source, target] = [await testStore(), await testStore()];
  const { chat, messages } = await addChat(source, ["One", "Two", "Three"]);
  const sound = await backupOf(source);
  await putRaw(source, "messages", { ...messages[1], parts: 7 });
  await putRaw(source, "chats", { ...chat, tools: null });
  await putRaw(source, "prompts", { id: "p", big: 1n });

  const { blob, lostRecords } = await backupToBlob(rawDatabaseOf(source));
  expect(lostRecords).toBe(1);
  const report = await restore(target, new Uint8Array(await blob.arrayBuffer()));
  expect(report.skipped).toHaveLength(2);
  const { texts, branch } = await onlyChat(target);
  expect(texts).toEqual(["One", "", "Three"]);
  expect(say(branch[1].notice)).toContain("damaged");

  for (const store of [source, target]) {
    await restore(store, sound);
    expect(await onlyChat(store)).toMatchObject({ chat, texts: ["One", "Two", "Three"] });
  }
});

test("a backup makes no write, so it works on a full disk, and it can be cancelled", async () => {
  const store = await testStore();
  await addChat(store, ["Q"]);
  const transaction = vi.spyOn(store.db.backendDB(), "transaction");
  expect(strFromU8(unzipSync(await backupOf(store))["records.jsonl"])).toContain('"Q"');
  expect(new Set(transaction.mock.calls.map(([, mode]) => mode ?? "readonly"))).toEqual(
    new Set(["readonly"]),
  );
  await expect(backupOf(store, { signal: AbortSignal.abort() })).rejects.toThrow();
});

test("a database of a newer version with other tables and no indexes is rescued, and left as it was", async () => {
  const { chat, messages } = await addChat(await testStore(), ["Q", "A"]);
  const name = newId();
  const opening = indexedDB.open(name, 990);
  opening.onupgradeneeded = () => {
    const tables = {
      chats: [chat],
      messages,
      notes: [{ id: "n" }],
      secrets: [{ id: "private" }],
      local: [{ id: "private" }],
    };
    for (const [table, records] of Object.entries(tables)) {
      const objectStore = opening.result.createObjectStore(table, { keyPath: "id" });
      for (const record of records) objectStore.put(record);
    }
  };
  await new Promise((resolve) => (opening.onsuccess = () => resolve(opening.result.close())));

  const zip = new Uint8Array(await (await rescue(name)).blob.arrayBuffer());
  expect(strFromU8(unzipSync(zip)["records.jsonl"])).not.toContain("private");
  const store = await testStore();
  await restore(store, zip);
  expect((await onlyChat(store)).texts).toEqual(["Q", "A"]);
  expect(await store.read.all("foreign")).toMatchObject([{ id: "notes/n" }]);
  await expect(rescue("absent")).rejects.toThrow("no Whittle data");
  expect(
    (await indexedDB.databases()).filter((found) => [name, "absent"].includes(found.name)),
  ).toEqual([{ name, version: 990 }]);
});

test("settings travel alone", async () => {
  const [source, target] = [await testStore(), await testStore()];
  await addChat(source, ["Private"]);
  await source.write((tx) => tx.set(autoTitle, false));
  const file = await (await settingsFile(source.read)).text();
  expect(file).not.toContain("Private");
  expect(summarize(await importing(target, file))).toBe(
    "Imported 0 chats and 1 setting from a settings file.",
  );
  expect(await target.read.setting(autoTitle)).toBe(false);
});

test("the reminder comes after two weeks, only for work that no backup holds, and can be put off", async () => {
  const store = await testStore();
  const inDays = (days) => Date.now() + days * 24 * 60 * 60_000;
  expect(await reminderDue(store.read, inDays(15))).toBeUndefined();
  await addChat(store, ["Q"], { archivedAt: 1 });
  expect(await reminderDue(store.read, inDays(13))).toBeUndefined();
  expect(await reminderDue(store.read, inDays(15))).toBe("overdue");
  await store.write((tx) => tx.set(reminderDismissedAt, inDays(15)));
  expect(await reminderDue(store.read, inDays(20))).toBeUndefined();
  expect(await reminderDue(store.read, inDays(30))).toBe("overdue");
  await store.write((tx) => tx.set(lastBackupAt, inDays(1)));
  expect(await reminderDue(store.read, inDays(90))).toBeUndefined();
});

test("erasing works while another tab is open, and spares other databases", async () => {
  const [name, other] = [newId(), await testStore()];
  const [store] = [await testStore({ name }), await testStore({ name })];
  await addChat(store, ["Q"]);
  await addChat(other, ["Q"]);
  await eraseStore(store);
  expect(await (await testStore({ name })).read.count("chats")).toBe(0);
  expect(await other.read.count("chats")).toBe(1);
});
