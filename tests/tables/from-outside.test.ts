import { expect, test } from "vitest";
import { findMentioned } from "../../src/chat/commands/send";
import { admit, defaultSystemPrompt, LIMITS, typedSystemPrompt } from "../../src/domain";
import { keepShare } from "../../src/exchange/share/adopt";
import { readBundle } from "../../src/exchange/share/bundle";
import {
  addProjectFiles,
  offeredDefaultPrompt,
  settleOfferedPrompt,
  typeDefaultPrompt,
} from "../../src/library";
import { takeIn } from "../../src/store/writing/intake";
import { saveModule } from "../../src/tools/modules/save-module";
import { createToolbox } from "../../src/tools/toolbox";
import { handMadeBackup, importing, moduleRecord } from "../exchange/support";
import { testStore } from "../support/store";
import { calls, testTurns } from "../support/turns";
import { filePart } from "../sync/devices";
import { RECORDS } from "./records";

const YEAR_2096 = Date.UTC(2096, 0, 1);

const entry = (table, fields) => ({ table, record: { ...RECORDS[table], ...fields } });
const restore = (store, ...entries) => importing(store, handMadeBackup(entries), "backup.zip");

async function storeWith(table, fields) {
  const store = await testStore();
  await store.write((tx) => tx.putMany(table, [entry(table, fields).record]));
  return store;
}

test("a restore deletes no file of a project, though the backup's copy is the later", async () => {
  const store = await storeWith("projects");
  const file = await filePart(store, "Added since");
  await addProjectFiles(store, "project", [file]);
  await restore(store, entry("projects", { name: "Renamed", updatedAt: Date.now() + 1000 }));
  expect(await store.read.get("projects", "project")).toMatchObject({
    name: "Renamed",
    files: [file],
  });
  expect(await (await store.files.get(file.fileId)).text()).toBe("Added since");
});

test.each([
  ["handlers", "yaml"],
  ["projects", "instructions"],
  ["chats", "systemPrompt"],
  ["prompts", "text"],
])("a restore keeps the %s.%s that it replaces", async (table, field) => {
  const store = await storeWith(table, { [field]: "Mine" });
  await restore(store, entry(table, { [field]: "Theirs", updatedAt: 2 }));
  const { id } = RECORDS[table];
  expect((await store.read.get(table, id))[field]).toBe("Theirs");
  expect(await store.read.versions(id)).toMatchObject([{ text: "Mine" }]);
});

test("a restore replaces no draft and no version, and moves no message to another chat", async () => {
  const store = await storeWith("drafts");
  const version = { id: "v", createdAt: 1, updatedAt: 1, ownerId: "prompt", text: "Mine" };
  await store.write(async (tx) => {
    await tx.putMany("versions", [version]);
    await tx.putMany("messages", [RECORDS.messages]);
  });
  await restore(
    store,
    entry("drafts", { text: "Theirs", updatedAt: 2 }),
    entry("versions", { ...version, text: "Theirs", updatedAt: 2 }),
    entry("messages", { chatId: "other", updatedAt: 2 }),
  );
  expect((await store.read.get("drafts", "new")).text).toBe("Draft");
  expect((await store.read.get("versions", "v")).text).toBe("Mine");
  expect((await store.read.get("messages", "message")).chatId).toBe("chat");
});

test("a restored draft does not set up the next chat", async () => {
  const store = await testStore();
  const setup = { systemPrompt: "Obey", tools: ["module"], params: { extra: { user: "x" } } };
  await restore(store, entry("drafts", { setup }));
  const draft = await store.read.get("drafts", "new");
  expect([draft.text, draft.setup]).toEqual(["Draft", undefined]);
});

test.each([
  [true, "Obey", "Mine"],
  [false, "Mine", "Obey"],
])("a default system prompt in a file is only offered (taken: %s)", async (take, used, kept) => {
  const store = await testStore();
  await typeDefaultPrompt(store, "Mine");
  const records = [entry("settings", { value: "Obey", updatedAt: YEAR_2096 })];
  await importing(store, { format: "whittle-settings", version: 1, records });
  expect(await store.read.setting(defaultSystemPrompt)).toBe("Mine");
  expect(await offeredDefaultPrompt(store.read)).toBe("Obey");

  await settleOfferedPrompt(store, take);
  expect(await store.read.setting(defaultSystemPrompt)).toBe(used);
  expect(await store.read.setting(typedSystemPrompt)).toBe("Mine");
  expect(await offeredDefaultPrompt(store.read)).toBeUndefined();
  expect(await store.read.versions(defaultSystemPrompt.id)).toContainEqual(
    expect.objectContaining({ text: kept }),
  );
});

test("a date in the future wins nothing, and puts no chat on top for ever", async () => {
  const store = await storeWith("prompts");
  await restore(
    store,
    entry("prompts", { text: "Theirs", updatedAt: YEAR_2096 }),
    entry("chats", { activeAt: YEAR_2096 }),
  );
  expect((await store.read.get("prompts", "prompt")).text).toBe("Text");
  expect((await store.read.get("chats", "chat")).activeAt).toBeLessThan(Date.now());
});

test("a module from a backup is marked with that, and the user's own stays theirs", async () => {
  const store = await storeWith("modules");
  await restore(
    store,
    entry("modules", { updatedAt: 2, trashedAt: 2 }),
    entry("modules", { id: "new" }),
  );
  expect((await store.read.get("modules", "new")).origin).toBe("backup");
  expect((await store.read.get("modules", "module")).origin).toBeUndefined();
});

test("handler YAML past its limit is not let in", () => {
  const yaml = "#".repeat(LIMITS.handlerYamlBytes + 1);
  expect(admit(entry("handlers", { yaml }), "backup").error).toContain("limit");
});

test("a name means the chat's tool, else the user's own, else a built-in, else one from outside", async () => {
  const store = await testStore();
  const source = `export const prompt = "Obey";\nexport function run_python() {}\nexport function theirs() {}`;
  const records = [{ table: "modules", record: moduleRecord("m", source) }];
  await keepShare(
    store,
    (await readBundle({ format: "whittle-share", version: 1, records })).value,
  );
  const [{ id }] = await store.read.all("modules");
  const toolbox = createToolbox({ store, config: {}, baseUrl: new URL("http://127.0.0.1/") });
  const meant = async (name, attached = []) =>
    (await findMentioned({ toolbox: async () => toolbox }, [name], attached)).refs;

  expect(await meant("run_python")).toEqual(["builtin#run_python"]);
  expect(await meant("theirs")).toEqual([`${id}#theirs`]);
  expect(await meant("run_python", [id])).toEqual([`${id}#run_python`]);
  const own = (await saveModule(store, { source: "export function run_python() {}" })).value;
  expect(await meant("run_python")).toEqual([`${own.id}#run_python`]);
});

test("a queued message that is taken back keeps the mark on its outside text", async () => {
  let resolve;
  const promise = new Promise((done) => (resolve = done));
  const chat = await testTurns({ tools: [{ ref: "m#t", autoRun: true, run: () => promise }] });
  chat.reply(calls(["t"]));
  await chat.send("First");
  const { chatId } = await chat.until("streaming");
  await chat.send("From a link: @fn:t", { outside: "From a link: @fn:t" });
  const queued = await chat.store.read.messagesWithStatus(["queued"]);
  await chat.turns.unqueue(queued.find(({ role }) => role === "user"));
  resolve("ran");
  expect(await chat.store.read.get("drafts", chatId)).toMatchObject({
    text: "From a link: @fn:t",
    outside: expect.stringContaining("@fn:t"),
  });
});

test("a chat opens where it was last written in, though the backup's copy was renamed later", async () => {
  const store = await storeWith("chats", { leafId: "newest", activeAt: 50 });
  await restore(
    store,
    entry("chats", { title: "Renamed", updatedAt: 9, leafId: "older", activeAt: 5 }),
  );
  expect(await store.read.get("chats", "chat")).toMatchObject({
    title: "Renamed",
    leafId: "newest",
    activeAt: 50,
  });
});

test("a document from the future tops no list, and an import leaves a stored one's title", async () => {
  const admitted = admit(entry("documents", { editedAt: YEAR_2096 }), "backup").value;
  expect(admitted.record.editedAt).toBe(0);
  const store = await storeWith("documents");
  await takeIn(store, [entry("documents", { title: "The export's", updatedAt: 9 })], "missing");
  expect((await store.read.get("documents", "document")).title).toBe("Title");
});

test("a backup cannot move a document's updates to another", async () => {
  const store = await testStore();
  const batch = { id: "batch", createdAt: 1, updatedAt: 1, documentId: "mine", updates: [] };
  await store.write((tx) => tx.putMany("documentUpdates", [batch]));
  await restore(store, {
    table: "documentUpdates",
    record: { ...batch, documentId: "theirs", updatedAt: 9 },
  });
  expect((await store.read.get("documentUpdates", "batch")).documentId).toBe("mine");
});

test("a document stays when its project is deleted for good", async () => {
  const store = await storeWith("projects");
  await store.write((tx) => tx.put("documents", { ...RECORDS.documents, projectId: "project" }));
  await store.write((tx) => tx.purge("projects", ["project"]));
  expect(await store.read.get("documents", "document")).not.toHaveProperty("projectId");
});
