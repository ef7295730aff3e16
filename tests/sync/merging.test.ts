import { expect, test } from "vitest";
import { addChat } from "../support/store";
import { devices, newDevice, sync, tool } from "./devices";

const YEAR_MS = 365 * 24 * 60 * 60_000;
const text = (words) => [{ type: "text", text: words }];

/** Two devices that both hold one chat. */
async function sharing(texts = ["Question", "Answer"]) {
  const [storage, a, b] = await devices(2);
  const { chat, messages } = await addChat(a.store, texts);
  await sync(a, b);
  return { storage, a, b, id: chat.id, chat, messages };
}

async function expectInStep(a, b) {
  await sync(a, b, a, b);
  expect(await a.dump()).toEqual(await b.dump());
}

const restore = ({ store }, { chat, messages }) =>
  store.write(async (tx) => {
    await tx.putMany("chats", [chat]);
    await tx.putMany("messages", messages);
  });

test("a chat deleted before an empty device joins comes back on neither", async () => {
  const [, a, b] = await devices(2);
  const { chat } = await addChat(a.store, ["X"]);
  await addChat(a.store, ["Y"]);
  await a.sync();
  await a.purge("chats", chat.id);
  await sync(b, a, b);
  expect([await a.titles(), await b.titles()]).toEqual([["Y"], ["Y"]]);
  expect(await b.store.read.count("messages")).toBe(1);
});

test("replies written on two devices at once become two branches", async () => {
  const { a, b, id, messages } = await sharing();
  await a.reply(id, "From A");
  await b.reply(id, "From B");
  await expectInStep(a, b);
  const replies = await a.store.read.messages(id, 2);
  expect(replies.map(({ parentId }) => parentId)).toEqual([messages[1].id, messages[1].id]);
});

test("edits of different fields are both kept, and so is the removal of a field", async () => {
  const { a, b, id } = await sharing();
  await a.update("chats", id, { pinnedAt: 1 });
  await sync(a, b);
  await a.update("chats", id, { title: "Renamed" });
  await b.update("chats", id, { pinnedAt: undefined });
  await expectInStep(a, b);
  expect(await a.get("chats", id)).toMatchObject({ title: "Renamed" });
  expect(await a.get("chats", id)).not.toHaveProperty("pinnedAt");
});

test("an edit beats one that it followed, though that came from a clock a year ahead", async () => {
  const { a, b, id } = await sharing();
  a.skewMs = YEAR_MS;
  await a.update("chats", id, { title: "First" });
  await sync(a, b);
  await b.update("chats", id, { title: "Second" });
  await expectInStep(a, b);
  expect(await a.titles()).toEqual(["Second"]);
});

test("a purge beats a later edit made without knowing of it", async () => {
  const { a, b, id } = await sharing();
  await a.purge("chats", id);
  b.skewMs = YEAR_MS;
  await b.update("chats", id, { title: "Still here?" });
  await expectInStep(b, a);
  expect(await b.titles()).toEqual([]);
});

test("a chat trashed on one device while another wrote in it is in the trash with that writing", async () => {
  const { a, b, id } = await sharing();
  await a.update("chats", id, { trashedAt: 5 });
  await b.reply(id, "Late words");
  await expectInStep(a, b);
  expect(await a.get("chats", id)).toMatchObject({ trashedAt: 5 });
  expect(await a.texts(id)).toEqual(["Question", "Answer", "Late words"]);
});

test.each(["purger", "writer"])(
  "a chat purged while another device wrote in it goes to the trash with only that writing, when the %s syncs first",
  async (first) => {
    const { a, b, id } = await sharing();
    await a.purge("chats", id);
    await b.reply(id, "Late words");
    const last = await b.reply(id, "And more");
    await (first === "purger" ? expectInStep(a, b) : expectInStep(b, a));
    const chat = await a.get("chats", id);
    expect(chat).toMatchObject({
      title: "Question",
      leafId: last.id,
      trashedAt: expect.any(Number),
    });
    expect(await a.texts(id)).toEqual(["Late words", "And more"]);
    expect(await a.store.read.branch(last.id)).toMatchObject([
      { parentId: null, depth: 0 },
      { depth: 1 },
    ]);
  },
);

test("a backup restored after a purge brings the chat back whole on every device", async () => {
  const backup = await sharing();
  const { a, b, id } = backup;
  await a.purge("chats", id);
  await a.sync();
  const late = await b.reply(id, "Late words");
  await b.sync();
  await restore(a, backup);
  await expectInStep(a, b);
  expect(await b.get("chats", id)).not.toHaveProperty("trashedAt");
  expect(await b.store.read.branch(late.id)).toMatchObject([
    { depth: 0 },
    { depth: 1 },
    { depth: 2 },
  ]);
});

test("an old backup restored on a new device overwrites no newer work and revives nothing", async () => {
  const [storage, a] = await devices(1);
  const old = { createdAt: Date.now() - YEAR_MS };
  const backups = [await addChat(a.store, ["Kept"], old), await addChat(a.store, ["Gone"], old)];
  await a.update("chats", backups[0].chat.id, { title: "Renamed" });
  await a.purge("chats", backups[1].chat.id);
  await a.sync();
  const b = await newDevice(storage);
  b.skewMs = 60_000;
  for (const backup of backups) await restore(b, backup);
  await expectInStep(b, a);
  expect(await a.titles()).toEqual(["Renamed"]);
});

test.each([
  ["modules", "source", tool("x", "base")],
  ["prompts", "text", { id: "x", kind: "prompt", name: "P", text: "base", tools: [] }],
])(
  "of %s, only an edit that lost to a simultaneous one is kept as a version",
  async (table, field, record) => {
    const [, a, b] = await devices(2);
    await a.put(table, record);
    await sync(a, b);
    await b.update(table, "x", { [field]: "in turn" });
    await sync(b, a);
    expect(await a.store.read.versions("x")).toEqual([]);

    await a.update(table, "x", { [field]: "loser" });
    b.skewMs = 60_000;
    await b.update(table, "x", { [field]: "winner" });
    await expectInStep(a, b);
    expect(await a.get(table, "x")).toMatchObject({ [field]: "winner" });
    expect(await a.store.read.versions("x")).toMatchObject([
      { text: "loser", note: { code: "version.conflict" } },
    ]);
  },
);

test("rights given to a tool's old source do not pass to a new source from another device", async () => {
  const [, a, b] = await devices(2);
  await a.put("modules", tool("x", "old"));
  await sync(a, b);
  await a.update("modules", "x", { source: "new" });
  b.skewMs = 60_000;
  const grants = { network: [], secrets: ["KEY"], files: true };
  await b.update("modules", "x", { grants, autoRun: ["run"] });
  await expectInStep(a, b);
  expect(await b.get("modules", "x")).toMatchObject({ source: "new", autoRun: [] });
  expect(await b.get("modules", "x")).not.toHaveProperty("grants");

  await b.update("modules", "x", { grants });
  await expectInStep(b, a);
  expect(await a.get("modules", "x")).toMatchObject({ source: "new", grants });
});

test("a tool restored without its rights on a new device does not take them from the others", async () => {
  const [, a, b] = await devices(2);
  await a.put("modules", tool("x", "source"));
  a.skewMs = 5000;
  const allowed = await a.update("modules", "x", { autoRun: ["run"] });
  b.skewMs = 60_000;
  await b.store.write((tx) => tx.putMany("modules", [{ ...allowed, autoRun: [] }]));
  await expectInStep(a, b);
  expect(await b.get("modules", "x")).toEqual(allowed);
});

test("an unfinished message arrives unfinished, and still names its device", async () => {
  const { a, b, id } = await sharing();
  const owned = { status: "queued", deviceId: a.store.deviceId };
  const queued = await a.reply(id, "Later", owned);
  await sync(a, b);
  expect(await b.get("messages", queued.id)).toMatchObject(owned);
});

test("an answer that one device finished while another took it over is kept beside it", async () => {
  const { a, b, id } = await sharing();
  const answer = await a.reply(id, "Half", { status: "streaming", deviceId: a.store.deviceId });
  await sync(a, b);
  await a.update("messages", answer.id, { parts: text("Half and the rest"), status: "done" });
  b.skewMs = 60_000;
  await b.update("messages", answer.id, { status: "interrupted", deviceId: b.store.deviceId });
  await expectInStep(a, b);
  expect(await a.store.read.messages(id, 2)).toMatchObject([
    { parts: text("Half"), status: "interrupted" },
    { parts: text("Half and the rest"), status: "done", parentId: answer.parentId },
  ]);
});

test("a purged tool takes along the values that another device stored for it", async () => {
  const [, a, b] = await devices(2);
  await a.put("modules", tool("x", "source"));
  await sync(a, b);
  await b.put("moduleValues", { id: "x/k", moduleId: "x", json: "1" });
  await a.purge("modules", "x");
  await expectInStep(b, a);
  expect(await a.store.read.count("moduleValues")).toBe(0);
});

test("a setting can be unset, and drafts and local settings stay at home", async () => {
  const [, a, b] = await devices(2);
  await a.put("settings", { id: "s", value: true });
  await a.put("local", { id: "l", value: 1 });
  await a.put("drafts", { id: "new", text: "unsent", files: [] });
  await sync(a, b);
  await a.update("settings", "s", { value: undefined });
  await sync(a, b);
  expect((await b.get("settings", "s")).value).toBeUndefined();
  expect([await b.get("local", "l"), await b.get("drafts", "new")]).toEqual([undefined, undefined]);
});
