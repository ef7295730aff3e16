import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { newMessage } from "../../src/domain";
import { testStore } from "../support/store";
import { CHATGPT, CLAUDE } from "./app-exports";
import { chatGptChat, contentsOf, documentsIn, importing, PNG, shown, zipOf } from "./support";

/** What the first release stored of `CHATGPT` and `CLAUDE`, as its own backup. */
async function releasedStore() {
  const store = await testStore();
  await importing(
    store,
    new Uint8Array(readFileSync("tests/fixtures/imported-v1.zip")),
    "backup.zip",
  );
  return store;
}

const importAll = (store) => importing(store, [...CHATGPT, ...CLAUDE]);

async function opened(store, title) {
  const chat = (await store.read.all("chats")).find((each) => each.title === title);
  return { chat, branch: await store.read.branch(chat.leafId) };
}

/** Each chat's current branch, and all the messages that it shows on any branch. */
async function library(store) {
  const chats = {};
  for (const { id, title, leafId } of await store.read.all("chats")) {
    const visible = (await store.read.messages(id)).filter(({ trashedAt }) => !trashedAt);
    chats[title] = [(await store.read.branch(leafId)).map(shown), visible.map(shown).sort()];
  }
  return { chats, documents: await documentsIn(store) };
}

async function reply(store, { chat, branch }, text) {
  const message = newMessage(chat.id, branch.at(-1), {
    role: "user",
    parts: [{ type: "text", text }],
  });
  await store.write(async (tx) => {
    await tx.put("messages", message);
    await tx.update("chats", chat.id, { leafId: message.id, activeAt: message.createdAt });
  });
}

test("what the release read badly becomes what a first import gives today, once", async () => {
  const [store, fresh] = [await releasedStore(), await testStore()];
  expect(JSON.stringify(await library(store))).toMatch(
    /(?=.*a8km123)(?=.*web: stopped)(?=.*<antArtifact)(?=.*:::writing)/,
  );
  await importAll(fresh);
  expect((await importAll(store)).chats).toEqual({
    added: 0,
    updated: 4,
    unchanged: 0,
    skipped: 0,
  });
  const [ours, theirs] = [await library(store), await library(fresh)];
  expect(ours.chats).toEqual(theirs.chats);
  expect(ours.documents.map(({ text }) => text)).toEqual(theirs.documents.map(({ text }) => text));

  const before = await contentsOf(store);
  expect((await importAll(store)).chats.unchanged).toBe(4);
  expect(await contentsOf(store)).toEqual(before);
});

test("the user's changes stay, and the messages around them improve", async () => {
  const store = await releasedStore();
  const [search, chart] = [await opened(store, "Chat search"), await opened(store, "Chat chart")];
  const continued = [...chart.branch[3].parts, { type: "text", text: "More" }];
  await store.write(async (tx) => {
    await tx.update("messages", search.branch[3].id, { trashedAt: Date.now() });
    await tx.update("messages", chart.branch[3].id, { parts: continued });
    await tx.update("chats", search.chat.id, { title: "Mine", systemPrompt: "Be kind" });
  });
  await reply(store, search, "Thanks");
  await importAll(store);

  const { chat, branch } = await opened(store, "Mine");
  expect(chat.systemPrompt).toBe("Be kind");
  expect(shown(branch[1])[0]).toBe("thought: I should look.");
  expect(shown(branch.at(-1))).toEqual(["Thanks"]);
  expect((await store.read.get("messages", search.branch[3].id)).trashedAt).toBeDefined();
  expect((await store.read.get("messages", chart.branch[3].id)).parts).toEqual(continued);
});

test("a chat that was in the wrong order, and was continued, keeps that branch beside the right one", async () => {
  const store = await releasedStore();
  await reply(store, await opened(store, "Tide page"), "Thanks");
  await importAll(store);
  const { chat, branch } = await opened(store, "Tide page");
  expect(branch.map((message) => shown(message)[0])).toEqual([
    "In bold",
    "A page",
    "thought: A page fits.",
    "thought: A page fits.",
    "Thanks",
  ]);
  const roots = (await store.read.messages(chat.id)).filter(({ depth }) => depth === 0);
  expect(roots.map(shown).sort()).toEqual([["A page"], ["In bold"]]);
});

test("a message that moves keeps the files that the later export lacks", async () => {
  const store = await testStore();
  const image = {
    content: { parts: [{ content_type: "image_asset_pointer", asset_pointer: "file-A" }] },
  };
  const chat = (parent) => [
    chatGptChat("a", ["One", "Two", { ...image, parent }], { current_node: "n2" }),
  ];
  await importing(
    store,
    zipOf({ "conversations.json": chat("n1"), "file-A.png": PNG }),
    "export.zip",
  );
  await importing(store, chat("root"));
  expect((await opened(store, "Chat a")).branch.map(shown)).toEqual([["file: image.png"]]);
});

test("a document that was renamed or trashed is left so", async () => {
  const store = await testStore();
  await importAll(store);
  const [first, second] = await store.read.all("documents");
  await store.write(async (tx) => {
    await tx.update("documents", first.id, { title: "Mine" });
    await tx.update("documents", second.id, { trashedAt: Date.now() });
  });
  const before = await contentsOf(store);
  await importAll(store);
  expect(await contentsOf(store)).toEqual(before);
});
