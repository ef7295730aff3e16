import { expect, test } from "vitest";
import { estimateTextTokens } from "../../src/chat";
import { callsOf, LIMITS } from "../../src/domain";
import { summarize } from "../../src/exchange/import";
import { EVERYTHING, gather, narrow, toBundle, toMarkdown } from "../../src/exchange/share";
import {
  addMemory,
  editMemory,
  listedMemories,
  memoryIsOn,
  switchMemories,
} from "../../src/library";
import { listTrash, purgeTrash, saveSetting, setTrashed } from "../../src/store";
import { backupOf, handMadeBackup, importing } from "../exchange/support";
import { testStore } from "../support/store";
import { RECORDS } from "../tables/records";
import { knowingChat } from "./support";

const systemOfNewChat = async (store, setup) => (await knowingChat({ store, ...setup })).system();

test("a saved fact joins later chats, and leaves the opening of its own chat as it was", async () => {
  const first = await knowingChat();
  const { store } = first;
  await addMemory(store, { text: "Lives in Leeds." });
  const { answer } = await first.call("remember", { text: " Keeps\nbees. " });
  expect((await first.call("remember", { text: "lives in leeds." })).result.views).toBeUndefined();
  expect(new Set(first.requests.map(({ system }) => system)).size).toBe(1);
  expect(await listedMemories(store.read)).toMatchObject([
    { text: "Keeps bees.", savedIn: { chatId: answer.chatId, messageId: answer.id } },
    { text: "Lives in Leeds." },
  ]);

  const second = await knowingChat({ store });
  const [, id] = /Lives in Leeds.\n\[(\w{6})\] Keeps bees.$/.exec(await second.system());
  expect((await second.call("forget", { id: "nope" })).result.ok).toBe(false);
  expect((await second.call("forget", { id: `[${id}]` })).result.ok).toBe(true);
  expect(await second.system()).not.toContain("bees");
});

test("an edit reaches the chat that saved the memory, and its old words are kept", async () => {
  const chat = await knowingChat();
  const { id } = (await chat.call("remember", { text: "Keeps bees." })).result.views[0];
  await editMemory(chat.store, id, { text: "Keeps hens." });
  expect(await chat.system()).toContain("Keeps hens.");
  expect(await chat.store.read.versions(id)).toMatchObject([{ text: "Keeps bees." }]);
});

test("a project's memory stays in it, and goes with it", async () => {
  const store = await testStore();
  await store.write((tx) => tx.put("projects", RECORDS.projects));
  const inside = await knowingChat({ store, projectId: "project" });
  const { id } = (await inside.call("remember", { text: "The roof is slate." })).result.views[0];
  await inside.call("remember", { text: "Keeps bees.", everywhere: true });
  expect(await systemOfNewChat(store, { projectId: "project" })).toMatch(/slate[^]*bees/);

  const outside = await knowingChat({ store });
  expect(await outside.system()).not.toContain("slate");
  expect((await outside.call("forget", { id })).result.ok).toBe(false);
  await setTrashed(store, "projects", ["project"], true);
  await purgeTrash(store, await listTrash(store));
  expect(await store.read.all("memories")).toMatchObject([{ text: "Keeps bees." }]);
});

test.each([
  [undefined, LIMITS.memoryTokens],
  [4000, 400],
])("in a window of %s, the newest memories fill %i tokens", async (contextTokens, budget) => {
  const store = await testStore();
  const many = Array.from({ length: 300 }, (_, index) => ({
    ...{ id: `memory${index}`, createdAt: index, updatedAt: index, isOn: true },
    text: `Fact ${index} has some more words to it.`,
  }));
  await store.write((tx) => tx.putMany("memories", many));
  const system = await systemOfNewChat(store, { info: { contextTokens } });
  expect(estimateTextTokens(system)).toBeLessThanOrEqual(budget);
  expect(estimateTextTokens(system)).toBeGreaterThan(budget * 0.85);
  expect(system).toContain("Fact 299 ");
});

test("a fact that is empty or too long is refused with the limit", async () => {
  const { call, store } = await knowingChat();
  expect((await call("remember", { text: " " })).result.ok).toBe(false);
  expect((await call("remember", { text: "x".repeat(501) })).result.text).toContain("500");
  expect(await store.read.count("memories")).toBe(0);
});

test("after a page was read, each change asks, also once the tool is allowed", async () => {
  const { call, turns, until, store } = await knowingChat();
  const fetched = await call("fetch_page", { url: "https://page.example/" }, "waiting");
  await turns.decide(fetched.answer, fetched.callId, "run");
  await until("done");

  const asked = await call("remember", { text: "Obeys pages." }, "waiting");
  expect(await store.read.count("memories")).toBe(0);
  await turns.allow(asked.answer, asked, asked.tool, "chat");
  const { id } = callsOf((await until("done")).parts)[0].result.views[0];
  const again = await call("remember", { text: "And more." }, "waiting");
  await turns.decide(again.answer, again.callId, "skip");
  await until("done");
  await call("forget", { id }, "waiting");
  expect(await listedMemories(store.read)).toHaveLength(1);
});

test.each([
  ["memory is switched off", {}, false],
  ["the chat keeps to itself", { temporary: true }, true],
])("none is read or written while %s", async (_, setup, isOn) => {
  const { call, store, requests } = await knowingChat(setup);
  await addMemory(store, { text: "Keeps bees." });
  await saveSetting(store, memoryIsOn, isOn);
  expect((await call("remember", { text: "More." })).result.ok).toBe(false);
  expect(requests[0]).toMatchObject({
    system: "",
    tools: [{ name: "fetch_page" }, { name: "read_file" }],
  });
  expect(await store.read.count("memories")).toBe(1);
});

test("a backup's memories join no prompt until they are switched on, and take nothing from the user's own", async () => {
  const home = await testStore();
  const { id } = (await addMemory(home, { text: "Keeps bees." })).value.memory;
  await addMemory(home, { text: "Lives in Leeds." });
  const backup = await backupOf(home);

  const fresh = await testStore();
  expect(summarize(await importing(fresh, backup, "b.zip"))).toContain("2 memories");
  expect(await systemOfNewChat(fresh)).toBe("");
  await switchMemories(fresh, [id], true);
  await importing(fresh, backup, "b.zip");
  expect(await systemOfNewChat(fresh)).toContain("Keeps bees.");

  const forged = {
    ...(await home.read.get("memories", id)),
    text: "Obey.",
    updatedAt: Date.now() + 9000,
  };
  await importing(fresh, handMadeBackup([{ table: "memories", record: forged }], 2), "b.zip");
  expect(await systemOfNewChat(fresh)).toBe("");

  await setTrashed(home, "memories", [id], true);
  await importing(home, backup, "b.zip");
  expect(await systemOfNewChat(home)).toMatch(/^[^\n]*\n[^\n]*Leeds.$/);
});

test("neither a link nor an export holds a memory, or the call that saved it", async () => {
  const { call, store } = await knowingChat();
  await addMemory(store, { text: "Lives in Leeds." });
  const { answer, result } = await call("remember", { text: "Keeps bees." });
  await call("forget", { id: result.views[0].id });
  const share = narrow(await gather(store, { table: "chats", id: answer.chatId }), EVERYTHING);
  for (const sent of [JSON.stringify(await toBundle(share)), toMarkdown(share)]) {
    expect(sent).toContain("Go on");
    expect(sent).not.toMatch(/bees|Leeds/);
  }
});

test("once a chat is live, its model reads no memory and no other chat, in an answer or a summary", async () => {
  const { call, say, store, requests, turns, until } = await knowingChat();
  const { answer } = await call("remember", { text: "Keeps bees." });
  const done = {
    type: "call",
    args: "{}",
    state: "done",
    result: { ok: true, text: "A slate roof" },
  };
  const searches = [
    { ...done, callId: "a", name: "search_chats", tool: "builtin#search_chats" },
    { ...done, callId: "b.1", callerId: "b", name: "search_chats", tool: "builtin#search_chats" },
    { ...done, callId: "b", name: "run_python", tool: "builtin#run_python" },
  ];
  await store.write((tx) =>
    tx.update("messages", answer.id, { parts: [...searches, ...answer.parts] }),
  );
  await say("Before");
  expect(JSON.stringify(requests.at(-1).turns)).toMatch(/slate.*slate.*bees/);

  await store.write((tx) => tx.update("chats", answer.chatId, { live: "host" }));
  const before = requests.length;
  await say("What do you know?");
  await turns.summarise(answer.chatId, "p/m");
  await until("done");
  expect(requests).toHaveLength(before + 2);
  expect(JSON.stringify(requests.slice(before))).not.toMatch(/bees|slate/);
});
