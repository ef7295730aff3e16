import { expect, test } from "vitest";
import { fork } from "../../src/chat/commands/branches";
import { filesOf, LIMITS } from "../../src/domain";
import { addProjectFiles, createProject, removeProjectFile } from "../../src/library";
import { listTrash, purgeTrash, setTrashed, sweepTrash } from "../../src/store";
import { addChat } from "../support/store";
import { comeToRest, devices, filePart, newDevice, sync } from "../sync/devices";
import { RECORDS } from "./records";

const DAY_MS = 24 * 60 * 60_000;

/** A changes the record, then B does, and neither knows of the other's change. */
async function editedOnBoth(table, earlier, later) {
  const [storage, a, b] = await devices(2);
  const { id } = await a.put(table, RECORDS[table]);
  await sync(a, b);
  await a.update(table, id, earlier);
  b.skewMs = 60_000;
  await b.update(table, id, later);
  await comeToRest(storage, [a, b]);
  expect(await a.dump()).toEqual(await b.dump());
  return { record: await a.get(table, id), versions: await a.store.read.all("versions"), a };
}

test.each([
  ["handlers", "yaml"],
  ["projects", "instructions"],
  ["projects", "name"],
  ["chats", "systemPrompt"],
  ["chats", "title"],
  ["documents", "title"],
  ["modules", "source"],
  ["prompts", "text"],
  ["prompts", "name"],
  ["settings", "value"],
])("of two edits to %s.%s, the earlier is kept as a version", async (table, field) => {
  const { record, versions } = await editedOnBoth(table, { [field]: "A's" }, { [field]: "B's" });
  expect(record[field]).toBe("B's");
  expect(versions).toMatchObject([{ ownerId: record.id, text: "A's" }]);
});

const spec = (name) => [{ name, description: "", parameters: {} }];

test.each([
  ["modules", "source", "B's", "tools", spec("a")],
  ["modules", "source", "B's", "computed", { name: "a" }],
  ["modules", "source", "B's", "origin", "https://a.example/tool.ts"],
  ["providers", "baseUrl", "https://b.example", "protocol", "anthropic"],
  ["providers", "baseUrl", "https://b.example", "preset", "a"],
  ...Object.entries({
    status: "failed",
    deviceId: "a",
    model: "p/a",
    finish: "length",
    failure: { kind: "other", message: "A's" },
    usage: { input: 1, output: 1 },
    contextTokens: 1,
    durationMs: 1,
  }).map((other) => ["messages", "parts", [{ type: "text", text: "B's" }], ...other]),
])("%s: the later %s (%j) keeps its own %s", async (table, lead, later, field, earlier) => {
  const { record } = await editedOnBoth(table, { [field]: earlier }, { [lead]: later });
  expect([record[lead], record[field]]).toEqual([later, RECORDS[table][field]]);
});

test.each([
  ["modules", "grants", { network: [], secrets: [], files: true }, "source"],
  ["modules", "autoRun", ["add"], "source"],
  ["providers", "enabled", true, "baseUrl"],
  ["mcpServers", "enabled", true, "url"],
  ["mcpServers", "autoRun", ["add"], "url"],
  ["mcpServers", "tools", spec("add"), "url"],
  ["handlers", "enabled", true, "yaml"],
])(
  "%s: %s (%j), given later to the old %s, does not pass to the new",
  async (table, field, right, lead) => {
    const { record } = await editedOnBoth(table, { [lead]: "new" }, { [field]: right });
    expect([record[lead], record[field]]).toEqual(["new", RECORDS[table][field]]);
  },
);

test("a chat's token counts are outdated as of the latest change on any device", async () => {
  const { record } = await editedOnBoth("chats", { contextChangedAt: 9 }, { contextChangedAt: 5 });
  expect(record.contextChangedAt).toBe(9);
});

test("a document is in the chats of both devices, and was edited when either last did so", async () => {
  const { record } = await editedOnBoth(
    "documents",
    { chatIds: ["a"], editedAt: 9 },
    { chatIds: ["b"], editedAt: 5 },
  );
  expect(record).toMatchObject({ chatIds: ["a", "b"], editedAt: 9 });
});

test("an answer that lost keeps its files, and the winner has only its own", async () => {
  const file = { type: "file", fileId: "f", name: "f", mime: "text/plain", size: 1 };
  const { record, a } = await editedOnBoth(
    "messages",
    { parts: [file] },
    { parts: [{ type: "text", text: "B's" }] },
  );
  expect(record.fileIds ?? []).toEqual([]);
  expect((await a.store.read.all("messages")).flatMap(({ fileIds = [] }) => fileIds)).toEqual([
    "f",
  ]);
});

test("a project gets each device's additions and removals of files", async () => {
  const [storage, a, b] = await devices(2);
  const { id } = await createProject(a.store, "Plans");
  const old = await filePart(a.store, "old");
  await addProjectFiles(a.store, id, [old]);
  await sync(a, b);
  await addProjectFiles(a.store, id, [await filePart(a.store, "A's")]);
  await removeProjectFile(a.store, id, old);
  await addProjectFiles(b.store, id, [await filePart(b.store, "B's")]);
  await comeToRest(storage, [a, b]);
  for (const { store } of [a, b]) {
    const { files } = await store.read.get("projects", id);
    const texts = files.map(async ({ fileId }) => (await store.files.get(fileId)).text());
    expect((await Promise.all(texts)).sort()).toEqual(["A's", "B's"]);
  }
});

test("a project's files stay on the storage when a purge rewrites it", async () => {
  const [storage, a] = await devices(1);
  const file = await filePart(a.store, "Kept");
  await a.put("projects", { ...RECORDS.projects, files: [file] });
  const { chat } = await addChat(a.store, ["Gone"]);
  await a.sync();
  await a.purge("chats", chat.id);
  storage.time += DAY_MS;
  await a.sync();
  const b = await newDevice(storage);
  expect(await (await b.store.files.get(file.fileId)).text()).toBe("Kept");
});

test("the time in the trash starts again with new writing, and when a device learns of the trashing", async () => {
  const [storage, a, b] = await devices(2);
  const { chat } = await addChat(a.store, ["Question"]);
  await sync(a, b);
  await setTrashed(a.store, "chats", [chat.id], true);
  await a.sync();
  const later = async (ms) => {
    for (const device of [a, b]) {
      device.skewMs += ms;
      await sweepTrash(device.store);
    }
  };
  a.skewMs = b.skewMs = LIMITS.trashMs + DAY_MS;
  await b.reply(chat.id, "New writing");
  await sync(b, a);
  await later(LIMITS.trashMs - DAY_MS);
  await comeToRest(storage, [a, b]);
  for (const device of [a, b])
    expect(await device.texts(chat.id)).toEqual(["Question", "New writing"]);

  await later(LIMITS.trashMs);
  for (const device of [a, b]) expect(await device.titles()).toEqual([]);
});

test("a chat that was swept before the new writing arrived comes back with it", async () => {
  const [storage, a, b] = await devices(2);
  const { chat } = await addChat(a.store, ["Question"]);
  await sync(a, b);
  await setTrashed(a.store, "chats", [chat.id], true);
  a.skewMs = b.skewMs = LIMITS.trashMs + DAY_MS;
  await sweepTrash(a.store);
  await a.sync();
  await b.reply(chat.id, "New writing");
  await comeToRest(storage, [b, a]);
  for (const device of [a, b]) {
    await sweepTrash(device.store);
    expect(await device.texts(chat.id)).toEqual(["New writing"]);
  }
});

test("a fork made offline keeps a file that was never fetched, though the original is purged", async () => {
  const [storage, a, b] = await devices(2);
  const { chat } = await addChat(a.store, ["Question"]);
  await a.reply(chat.id, "", { parts: [await filePart(a.store, "Attached")] });
  await sync(a, b);
  const forkId = await fork(b.store, chat.id);
  await setTrashed(a.store, "chats", [chat.id], true);
  await purgeTrash(a.store, await listTrash(a.store));
  for (let day = 0; day < 3; day++) {
    storage.time += DAY_MS;
    a.skewMs += DAY_MS;
    await a.sync();
  }
  await comeToRest(storage, [b, a]);
  a.skewMs += DAY_MS;
  await a.sync();
  const [{ fileId }] = (await a.store.read.messages(forkId)).flatMap(({ parts }) => filesOf(parts));
  expect(await (await a.store.files.get(fileId)).text()).toBe("Attached");
});

test("a file does leave the storage once a silent device is taken for lost", async () => {
  const [storage, a, b] = await devices(2);
  const { chat } = await addChat(a.store, ["Question"]);
  await a.reply(chat.id, "", { parts: [await filePart(a.store, "Attached")] });
  await sync(a, b);
  await a.purge("chats", chat.id);
  const left = [];
  for (const days of [1, 170, 20, 1]) {
    storage.time += days * DAY_MS;
    a.skewMs += days * DAY_MS;
    await addChat(a.store, ["More"]);
    await a.sync();
    left.push(storage.paths("files/").length);
  }
  expect([left[1], left[3]]).toEqual([1, 0]);
});

test.each([
  ["projects", "instructions"],
  ["handlers", "yaml"],
])(
  "writing in %s.%s brings back a record that was purged meanwhile, out of use",
  async (table, field) => {
    const [storage, a, b] = await devices(2);
    const { id } = await a.put(table, { ...RECORDS[table], enabled: true });
    await sync(a, b);
    await b.update(table, id, { [field]: "B's" });
    await a.purge(table, id);
    await comeToRest(storage, [a, b]);
    const record = await a.get(table, id);
    expect(record[field]).toBe("B's");
    expect(record.trashedAt !== undefined || !record.enabled).toBe(true);
  },
);

test("handlers that one device writes outlive another's, which it made and deleted under the same id", async () => {
  const [, a, b] = await devices(2);
  await b.put("handlers", { id: "own", yaml: "match: from-b", enabled: true });
  await a.put("handlers", { id: "own", yaml: "match: from-a", enabled: true });
  await a.purge("handlers", "own");
  await sync(a, b, a);
  expect(await a.get("handlers", "own")).toMatchObject({ yaml: "match: from-b", enabled: false });
});
