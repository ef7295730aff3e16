import { expect, test } from "vitest";
import { restoreSecrets } from "../../src/exchange/backup/secrets";
import { keepShare } from "../../src/exchange/share/adopt";
import { fragmentIn, openFile, openFragment } from "../../src/exchange/share/link";
import {
  expectFiles,
  expectSecrets,
  fixture,
  FIXTURE_PASSPHRASE,
  frozenLibrary,
} from "../support/fixtures";
import { testStore } from "../support/store";
import { chatGptChat, contentsOf, importing, onlyChat } from "./support";

const library = frozenLibrary(1);
const SHARED_FIELDS =
  "createdAt depth role status model kind finish excluded keepFromDepth picked".split(" ");

/** The library as it must arrive from outside: finished, switched off and with no grants. */
function arrivingRecords(version = 1) {
  const { records } = frozenLibrary(version);
  for (const message of records.messages) {
    if (["queued", "streaming", "waiting"].includes(message.status))
      message.status = message.role === "user" ? "done" : "stopped";
    for (const part of message.parts)
      if (["streaming", "pending", "running"].includes(part.state)) part.state = "stopped";
  }
  for (const record of [...records.providers, ...records.mcpServers, ...records.handlers])
    record.enabled = false;
  for (const record of [...records.modules, ...records.mcpServers]) record.autoRun = [];
  for (const module of records.modules) {
    delete module.grants;
    module.origin ??= "backup";
  }
  for (const draft of records.drafts) delete draft.setup;
  for (const { record } of records.foreign) record.unvetted = "backup";
  records.settings = records.settings.map((setting) =>
    setting.id === "defaultSystemPrompt"
      ? { id: setting.id, createdAt: 0, updatedAt: 0, offered: setting.value }
      : setting,
  );
  return records;
}

async function expectTables(store, tables, version) {
  const records = arrivingRecords(version);
  for (const table of tables) expect(await store.read.all(table)).toEqual(records[table]);
}

test.each([1, 2])("a backup of version %i restores every record, file and key", async (version) => {
  const store = await testStore();
  const report = await importing(store, fixture(`backup-v${version}.zip`), "backup.zip");
  expect(report).toMatchObject({ failures: [], skipped: [], missingFiles: 0 });
  const { records } = frozenLibrary(version);
  await expectTables(
    store,
    Object.keys(records).filter((table) => !["local", "log"].includes(table)),
    version,
  );
  await expectFiles(store, library, [...records.messages, ...records.projects, ...records.drafts]);
  await restoreSecrets(store.vault, report.secrets, FIXTURE_PASSPHRASE);
  await expectSecrets(store, library);
});

test("a settings file of version 1 imports", async () => {
  const store = await testStore();
  await importing(store, fixture("settings-v1.json"));
  await expectTables(store, ["settings", "providers", "mcpServers", "handlers"]);
});

/** Opens a frozen link or file as its reader would, and keeps it. */
async function kept(name) {
  const store = await testStore();
  const text = fixture(name).toString();
  const { value } = name.endsWith(".json")
    ? await openFile(text, FIXTURE_PASSPHRASE)
    : await openFragment({ kind: "link", fragment: fragmentIn(text) }, FIXTURE_PASSPHRASE);
  expect(value.skipped).toEqual([]);
  await keepShare(store, value);
  return store;
}

const sourceOf = (id) => library.records.modules.find((module) => module.id === id).source;

/** A share has ids of its own, so its messages are known by their times. */
function sharedViewOf(messages, moduleId) {
  const shown = messages.filter(({ trashedAt }) => trashedAt === undefined);
  return shown
    .toSorted((a, b) => a.createdAt - b.createdAt)
    .map((message) => ({
      ...Object.fromEntries(SHARED_FIELDS.map((field) => [field, message[field]])),
      parentAt: shown.find(({ id }) => id === message.parentId)?.createdAt,
      compared: shown.filter(({ compareId }) => compareId && compareId === message.compareId)
        .length,
      parts: message.parts
        .filter(({ type }) => type !== "later-part")
        .map((part) => ({
          ...part,
          providerData: undefined,
          tool: part.tool === `${moduleId}#add`,
        })),
    }));
}

async function expectTheChat(store) {
  const { chat, messages, texts } = await onlyChat(store);
  const { modules } = await contentsOf(store, ["modules"]);
  expect(modules).toMatchObject([{ source: sourceOf("module"), autoRun: [] }]);
  const [{ id: moduleId }] = modules;
  expect(chat).toMatchObject({
    title: "Größe der Summe",
    systemPrompt: "Use metric units.\n\nBe exact.",
    tools: [moduleId, `${moduleId}#add`],
  });
  expect(texts.at(-1)).toBe("Stopping");
  const original = arrivingRecords().messages.filter(({ chatId }) => chatId === "chat");
  expect(sharedViewOf(messages, moduleId)).toEqual(sharedViewOf(original, "module"));
  await expectFiles(store, library, original);
}

test.each(["share-v1.txt", "share-v1-locked.txt", "share-v1.json", "share-v1-locked.json"])(
  "the chat in %s opens with every branch, part and file",
  async (name) => expectTheChat(await kept(name)),
);

test("a JSON export of version 1 imports", async () => {
  const store = await testStore();
  await importing(store, fixture("share-v1.json"));
  await expectTheChat(store);
});

test("a tool's link of version 1 opens", async () => {
  const store = await kept("share-v1-tool.txt");
  expect(await store.read.all("modules")).toMatchObject([
    { source: sourceOf("module"), tools: [{ name: "add", description: "Adds." }] },
  ]);
});

test("a toolkit's link of version 1 opens, with a tool whose name is computed", async () => {
  const { prompts, modules } = await contentsOf(await kept("share-v1-toolkit.txt"));
  const [add, echo] = ["add", "echo"].map((name) =>
    modules.find(({ tools }) => tools[0]?.name === name),
  );
  expect([add.source, echo.source]).toEqual([sourceOf("module"), sourceOf("computed")]);
  expect(prompts).toMatchObject([
    { kind: "toolkit", name: "Adder", text: "Add with care.", tools: [add.id, `${echo.id}#echo`] },
  ]);
});

test("derived ids never change, or importing an export again would double it", async () => {
  const store = await testStore();
  await importing(store, [chatGptChat("a", ["Q"])]);
  expect((await onlyChat(store)).chat.leafId).toBe("246a2a808a4d8c503457d763-01g1ms31k5bkre");
});
