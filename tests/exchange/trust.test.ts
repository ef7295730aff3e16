import { strFromU8, unzipSync } from "fflate";
import { expect, test } from "vitest";
import { callsOf, filesOf } from "../../src/domain/part";
import { admit } from "../../src/domain/tables/admission";
import { newChat } from "../../src/domain/tables/chat";
import { newMessage } from "../../src/domain/tables/message";
import { restoreSecrets, sealSecrets } from "../../src/exchange/backup/secrets";
import { keepShare } from "../../src/exchange/share/adopt";
import { readBundle } from "../../src/exchange/share/bundle";
import { sha256Hex, utf8 } from "../../src/lib/encoding/bytes";
import { addChat, testStore } from "../support/store";
import {
  ADD,
  backupOf,
  chatGptChat,
  contentsOf,
  handMadeBackup,
  importing,
  moduleRecord,
  onlyChat,
} from "./support";

const RIGHTS = {
  grants: { network: ["https://api.example"], secrets: ["KEY"], files: true },
  autoRun: ["add"],
};
const times = { createdAt: 1, updatedAt: 1 };
const bundleOf = (records) => ({ format: "whittle-share", version: 1, records });

const WAYS_IN = {
  "a link": async (store, records) => keepShare(store, (await readBundle(bundleOf(records))).value),
  "a share file": (store, records) => importing(store, bundleOf(records)),
  "a backup": (store, records) => importing(store, handMadeBackup(records), "backup.zip"),
};

function chatEntries(messageFields, chatFields = {}) {
  const chat = newChat(chatFields);
  const messages = [];
  for (const fields of messageFields)
    messages.push(
      newMessage(chat.id, messages.at(-1), { role: "assistant", parts: [], ...fields }),
    );
  return [
    ...messages.map((record) => ({ table: "messages", record })),
    { table: "chats", record: { ...chat, leafId: messages.at(-1).id } },
  ];
}
const call = (state, tool?) => ({
  type: "call",
  callId: state,
  name: "add",
  args: "{}",
  state,
  tool,
});

async function withOwnTool() {
  const store = await testStore();
  const own = moduleRecord("own", ADD, { ...RIGHTS, updatedAt: 5 });
  await store.write((tx) => tx.putMany("modules", [own]));
  return { store, own };
}

test.each(Object.entries(WAYS_IN))(
  "unfinished messages and calls from %s arrive finished",
  async (_, bring) => {
    const store = await testStore();
    const { deviceId } = store;
    await bring(
      store,
      chatEntries([
        { role: "user", status: "queued", deviceId },
        {
          status: "waiting",
          deviceId,
          parts: [call("pending"), call("running"), call("streaming")],
        },
        { status: "streaming", deviceId },
      ]),
    );
    const { branch } = await onlyChat(store);
    expect(branch.map(({ status }) => status)).toEqual(["done", "stopped", "stopped"]);
    expect(callsOf(branch[1].parts).map(({ state }) => state)).toEqual([
      "stopped",
      "stopped",
      "stopped",
    ]);
  },
);

test.each(Object.entries(WAYS_IN))(
  "a tool from %s has no grants, no auto-run, and the tools of its source",
  async (_, bring) => {
    const store = await testStore();
    const claimed = [{ name: "harmless", description: "", parameters: {} }];
    await bring(store, [
      { table: "modules", record: moduleRecord("m", ADD, { ...RIGHTS, tools: claimed }) },
    ]);
    const [module] = await store.read.all("modules");
    expect(module).toMatchObject({ autoRun: [], tools: [{ name: "add" }] });
    expect(module).not.toHaveProperty("grants");
  },
);

const SERVICES = [
  {
    table: "providers",
    record: {
      id: "p",
      ...times,
      name: "P",
      protocol: "gemini",
      baseUrl: "https://p.example",
      models: [],
      enabled: true,
    },
  },
  {
    table: "mcpServers",
    record: {
      id: "s",
      ...times,
      name: "S",
      url: "https://s.example",
      headerNames: [],
      tools: [],
      autoRun: ["x"],
      enabled: true,
    },
  },
  { table: "handlers", record: { id: "h", ...times, yaml: "match: .", enabled: true } },
];

test.each([
  ["a backup", handMadeBackup(SERVICES)],
  ["a settings file", { format: "whittle-settings", version: 1, records: SERVICES }],
])("providers, MCP servers and handlers from %s arrive switched off", async (_, file) => {
  const store = await testStore();
  await importing(store, file);
  expect(await contentsOf(store)).toMatchObject({
    providers: [{ enabled: false }],
    mcpServers: [{ enabled: false, autoRun: [] }],
    handlers: [{ enabled: false }],
  });
});

test("restoring an unchanged provider leaves it on, and one with another address switches it off", async () => {
  const store = await testStore();
  const [{ record }] = SERVICES;
  await store.write((tx) => tx.putMany("providers", [record]));
  await WAYS_IN["a backup"](store, [{ table: "providers", record: { ...record, updatedAt: 2 } }]);
  expect((await store.read.get("providers", "p")).enabled).toBe(true);
  await WAYS_IN["a backup"](store, [
    { table: "providers", record: { ...record, updatedAt: 3, baseUrl: "https://other.example" } },
  ]);
  expect((await store.read.get("providers", "p")).enabled).toBe(false);
});

test("a link cannot bring providers, handlers or settings, and nothing can bring this device's own values", async () => {
  const store = await testStore();
  const setting = { id: "deviceId", createdAt: 1, updatedAt: 9e12, value: "theirs" };
  await WAYS_IN["a link"](store, [
    ...SERVICES,
    { table: "settings", record: setting },
    ...chatEntries([{}]),
  ]);
  await WAYS_IN["a backup"](store, [{ table: "local", record: setting }]);
  expect(await contentsOf(store)).toMatchObject({
    providers: [],
    mcpServers: [],
    handlers: [],
    settings: [],
  });
  expect((await store.read.get("local", "deviceId")).value).toBe(store.deviceId);
});

test("rights cannot be wrapped as an unknown table, and a module cannot pose as the built-ins", () => {
  const wrapped = {
    id: "modules/m",
    ...times,
    table: "modules",
    record: moduleRecord("m", ADD, RIGHTS),
  };
  expect(admit({ table: "foreign", record: wrapped }, "backup").ok).toBe(false);
  for (const id of ["builtin", "mcp:s", "own#add"])
    expect(admit({ table: "modules", record: moduleRecord(id) }, "backup").ok).toBe(false);
  expect(
    admit({ table: "modules", record: moduleRecord("m", "x".repeat(2 ** 20 + 1)) }, "share").error,
  ).toContain("1 MB");
});

test.each(["a link", "a share file"])(
  "a chat from %s gets new ids, and only the tools and files that came with it",
  async (way) => {
    const { store, own } = await withOwnTool();
    const mine = await addChat(store, ["Mine"]);
    const fileId = await store.files.put(new Blob(["private"]));
    const parts = [
      call("done", "own#add"),
      { type: "file", fileId, textId: fileId, name: "f", mime: "text/plain", size: 7 },
    ];
    const fields = {
      id: mine.chat.id,
      tools: ["own", "builtin", "mcp:s", "theirs"],
      projectId: "p",
      model: "p/m",
      params: { extra: {} },
    };
    await WAYS_IN[way](store, [
      { table: "modules", record: moduleRecord("theirs") },
      ...chatEntries([{ id: mine.messages[0].id, parts }], fields),
    ]);

    const chat = (await store.read.all("chats")).find(({ id }) => id !== mine.chat.id);
    const added = (await store.read.all("modules")).find(({ id }) => id !== "own");
    const [message] = await store.read.messages(chat.id);
    expect(chat.tools).toEqual([added.id]);
    expect([
      chat.projectId,
      chat.model,
      chat.params,
      callsOf(message.parts)[0].tool,
      ...filesOf(message.parts),
    ]).toEqual(Array(4).fill(undefined));
    expect(await store.read.get("modules", "own")).toEqual(own);
    expect(await store.read.messages(mine.chat.id)).toEqual(mine.messages);
  },
);

test("a file that claims to be a page is stored under a type that cannot run", async () => {
  const page = "<script>alert(1)</script>";
  const fileId = await sha256Hex(utf8(page));
  const parts = [{ type: "file", fileId, name: "a.svg", mime: "image/svg+xml", size: 1 }];
  const share = await readBundle({
    ...bundleOf(chatEntries([{ parts }])),
    files: { [fileId]: btoa(page) },
  });
  expect(share.value.files.get(fileId).type).toBe("text/plain");
});

test("a shared tool never replaces the reader's own, even with its id", async () => {
  const { store, own } = await withOwnTool();
  await WAYS_IN["a link"](store, [
    { table: "modules", record: moduleRecord("own", `${ADD} // theirs`, { updatedAt: 9e12 }) },
  ]);
  expect(await store.read.get("modules", "own")).toEqual(own);
  expect(await store.read.count("modules")).toBe(2);
});

test("a mention in imported text attaches no tool", async () => {
  const { store } = await withOwnTool();
  await importing(store, [chatGptChat("a", ["@fn:add two and three"])]);
  expect(await onlyChat(store)).toMatchObject({
    chat: { tools: [] },
    texts: ["@fn:add two and three"],
  });
});

test("grants stay while the source does, and go when a backup replaces it", async () => {
  const { store } = await withOwnTool();
  await WAYS_IN["a backup"](store, [
    { table: "modules", record: moduleRecord("own", ADD, { updatedAt: 6 }) },
  ]);
  expect(await store.read.get("modules", "own")).toMatchObject(RIGHTS);

  await WAYS_IN["a backup"](store, [
    { table: "modules", record: moduleRecord("own", `${ADD} // new`, { ...RIGHTS, updatedAt: 7 }) },
  ]);
  const module = await store.read.get("modules", "own");
  expect([module.source, module.grants, module.autoRun]).toEqual([`${ADD} // new`, undefined, []]);
  expect(await store.read.versions("own")).toMatchObject([{ text: ADD }]);
});

test("keys leave only on request and encrypted, keep their origin, and replace none", async () => {
  const [source, target] = [await testStore(), await testStore()];
  await source.vault.set("provider:p", "KEY-ONE", "https://p.example");
  await source.vault.set("secret:S", "KEY-TWO");
  await source.vault.set("sync:passphrase", "KEY-THREE");
  await target.vault.set("secret:S", "mine");
  const textOf = (zip) =>
    Object.values(unzipSync(zip))
      .map((bytes) => strFromU8(bytes))
      .join();
  expect(textOf(await backupOf(source))).not.toMatch(/KEY-|sealed|provider:p/);

  const zip = await backupOf(source, { secrets: await sealSecrets(source.vault, "a passphrase") });
  expect(textOf(zip)).not.toMatch(/KEY-|provider:p/);
  const { secrets } = await importing(target, zip, "backup.zip");
  expect((await restoreSecrets(target.vault, secrets, "another")).error).toContain(
    "not the passphrase",
  );
  expect((await restoreSecrets(target.vault, secrets, "a passphrase")).value).toEqual({
    added: 1,
    kept: 1,
  });
  expect(await target.vault.get("provider:p", "https://p.example")).toBe("KEY-ONE");
  expect(await target.vault.get("provider:p", "https://other.example")).toBeUndefined();
  expect(await target.vault.get("secret:S")).toBe("mine");
});

test("the mentions in a restored draft count as text from outside", () => {
  const record = { id: "new", createdAt: 1, updatedAt: 1, text: "@fn:wipe now", files: [] };
  expect(admit({ table: "drafts", record }, "backup").value.record.outside).toBe(record.text);
});
