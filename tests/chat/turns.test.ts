import { expect, test, vi } from "vitest";
import { chatTitles } from "../../src/chat/loop/title";
import { callsOf } from "../../src/domain/part";
import { newMessage } from "../../src/domain/tables/message";
import { autoTitle, typedSystemPrompt } from "../../src/domain/tables/setting";
import { addChat, testStore } from "../support/store";
import { calls, says, testTurns } from "../support/turns";

const resultsIn = (request) =>
  request.turns.flatMap(({ parts }) => parts).filter(({ type }) => type === "call");

test("blank arguments run as {}, and cut-off ones never run but tell the model why", async () => {
  const run = vi.fn(() => "ran");
  const chat = await testTurns({ tools: [{ ref: "m#t", run, autoRun: true }] });
  chat.reply(calls(["t", ""], ["t", '{"city":"Os']));
  await chat.send("Go");
  await chat.until("done");
  expect(run.mock.calls.map(([args]) => args)).toEqual([{}]);
  const sent = resultsIn(chat.requests[1]);
  expect(sent.map(({ result }) => result)).toEqual([
    { ok: true, text: "ran" },
    { ok: false, text: "Not JSON" },
  ]);
  expect(new Set(sent.map(({ callId }) => callId)).size).toBe(2);
});

test("a tool that cannot be started becomes a result", async () => {
  const chat = await testTurns({
    tools: [{ ref: "m#t", run: () => Promise.reject(new Error("no frame")), autoRun: true }],
  });
  chat.reply(calls(["t"]));
  await chat.send("Go");
  await chat.until("done");
  expect(resultsIn(chat.requests[1])[0].result).toEqual({
    ok: false,
    text: expect.stringContaining("no frame"),
  });
});

test("the turn pauses after 25 rounds, and goes on when the user says so", async () => {
  const chat = await testTurns({ tools: [{ ref: "m#t", run: () => "again", autoRun: true }] });
  chat.reply(...Array.from({ length: 26 }, () => calls(["t"])), says("Finally"));
  await chat.send("Loop");
  const paused = await chat.until("done");
  expect([paused.finish, chat.requests.length]).toEqual(["round_limit", 25]);
  await chat.turns.resume(paused, "p/m");
  expect((await chat.until("done")).parts.at(-1).text).toBe("Finally");
});

test("two tools of one name get two names, and each call reaches its own", async () => {
  const tools = ["a#find.it", "b#find.it"].map((ref) => ({ ref, run: () => ref, autoRun: true }));
  const chat = await testTurns({ tools });
  chat.reply(calls(["find_it_2"]));
  await chat.send("Go");
  await chat.until("done");
  expect(chat.requests[0].tools.map(({ name }) => name)).toEqual(["find_it", "find_it_2"]);
  expect(resultsIn(chat.requests[1])[0].result.text).toBe("b#find.it");
});

test("a call that is approved twice runs once, and a later Skip changes nothing", async () => {
  const run = vi.fn(() => "ran");
  const chat = await testTurns({ tools: [{ ref: "m#t", run }] });
  chat.reply(calls(["t"]));
  await chat.send("Go");
  const waiting = await chat.until("waiting");
  await Promise.all(
    ["run", "run", "skip"].map((decision) => chat.turns.decide(waiting, "same", decision)),
  );
  expect(callsOf((await chat.until("done")).parts)[0].state).toBe("done");
  expect(run).toHaveBeenCalledOnce();
});

test.each([
  ["picking one", (chat, answer) => chat.turns.pick(answer), 1],
  ["writing on", (chat) => chat.send("Next"), 0],
])("%s leaves no call of the other compared answers waiting", async (_, goOn, left) => {
  const chat = await testTurns({ tools: [{ ref: "m#t", run: () => "ran" }] });
  const waiting = () => chat.store.read.messagesWithStatus(["waiting"]);
  chat.reply(calls(["t"]), calls(["t"]));
  await chat.send("Go", { recipient: { to: "models", models: ["p/a", "p/b"] } });
  await vi.waitFor(async () => expect(await waiting()).toHaveLength(2), 30_000);
  await goOn(chat, (await waiting())[0]);
  expect(await waiting()).toHaveLength(left);
});

test("a chat whose first answer never ended is named after the next", async () => {
  const chat = await testTurns({
    tools: [{ ref: "m#t", run: () => "ran" }],
    extensions: [chatTitles],
  });
  await chat.store.write((tx) => tx.set(autoTitle, true));
  chat.reply(calls(["t"]), says("Fine"), says("A fitting title"));
  await chat.send("q");
  const { chatId } = await chat.until("waiting");
  await chat.send("Rather not");
  const title = async () => (await chat.store.read.get("chats", chatId)).title;
  await vi.waitFor(async () => expect(await title()).toBe("A fitting title"), 30_000);
});

test("a summary is not begun where the context is empty", async () => {
  const chat = await testTurns();
  await chat.send("Hello");
  const { chatId } = await chat.until("done");
  await chat.turns.addDivider(chatId);
  expect(await chat.turns.summarise(chatId, "p/m")).toBe(false);
  expect((await chat.until("done")).kind).toBe("divider");
});

test("writing on instead of approving skips the call", async () => {
  const chat = await testTurns({ tools: [{ ref: "m#t", run: () => "ran" }] });
  chat.reply(calls(["t"]));
  await chat.send("Go");
  await chat.until("waiting");
  await chat.send("Rather not");
  await chat.until("done");
  expect(resultsIn(chat.requests[1])[0].result.text).toContain("not to run");
});

async function leftBehind(fields) {
  const store = await testStore();
  const { chat, messages } = await addChat(store, ["Go"], { tools: ["m"] });
  const answer = newMessage(chat.id, messages[0], {
    role: "assistant",
    deviceId: store.deviceId,
    ...fields,
  });
  await store.write(async (tx) => {
    await tx.put("messages", answer);
    await tx.update("chats", chat.id, { leafId: answer.id });
  });
  const run = vi.fn(() => "ran");
  return {
    ...(await testTurns({ store, tools: [{ ref: "m#t", run, autoRun: true }] })),
    run,
    answer,
  };
}
const call = (state) => ({
  type: "call",
  callId: "c",
  name: "t",
  tool: "m#t",
  args: "{}",
  state,
  approved: true,
});

test("a call that was running when the page died is not run again, even on Continue", async () => {
  const chat = await leftBehind({ status: "streaming", parts: [call("running")] });
  await chat.turns.recover();
  await chat.turns.resume(await chat.until("interrupted", chat.answer.chatId), "p/m");
  await chat.until("done", chat.answer.chatId);
  expect(chat.run).not.toHaveBeenCalled();
  expect(resultsIn(chat.requests[0])[0].result.text).toContain("stopped");
});

test.each([
  ["Continue", (chat) => chat.turns.resume(chat.answer, "p/m"), 2],
  ["Send now", (chat) => chat.turns.sendHeld(chat.answer.chatId), 1],
  ["a new message", (chat) => chat.send("And this"), 2],
])("a message queued behind an interrupted answer waits for %s", async (_, release, requests) => {
  const chat = await leftBehind({ status: "streaming", parts: [{ type: "text", text: "Half" }] });
  await chat.send("Next", { chatId: chat.answer.chatId });
  await vi.waitFor(
    async () => expect((await chat.until("queued")).failure?.kind).toBe("held"),
    30_000,
  );
  await chat.turns.recover();
  expect(chat.requests).toEqual([]);
  await release(chat);
  await chat.until("done");
  expect(chat.requests).toHaveLength(requests);
  const stored = await chat.store.read.messages(chat.answer.chatId);
  expect(stored.filter(({ failure }) => failure)).toEqual([]);
});

test("another device's call is left alone until it is taken over and approved here", async () => {
  const chat = await leftBehind({
    status: "waiting",
    deviceId: "elsewhere",
    parts: [call("pending")],
  });
  await chat.turns.recover();
  await chat.turns.takeOver(chat.answer);
  expect((await chat.until("waiting", chat.answer.chatId)).parts[0].approved).toBeUndefined();
  expect(chat.run).not.toHaveBeenCalled();
  await chat.turns.decide(chat.answer, "c", "run");
  await chat.until("done", chat.answer.chatId);
  expect(chat.run).toHaveBeenCalledOnce();
});

test("a mention in text from elsewhere attaches nothing, also when that text is edited", async () => {
  const store = await testStore();
  const { chat: stored, messages } = await addChat(store, ["@fn:t hello"], {
    systemPrompt: "@fn:t",
  });
  const chat = await testTurns({ store, tools: [{ ref: "m#t" }, { ref: "m#u" }] });
  await chat.turns.answer(await chat.turns.edit(messages[0], "@fn:t hello @fn:u"), "p/m");
  await chat.until("done", stored.id);
  expect(chat.requests[0].tools.map(({ name }) => name)).toEqual(["u"]);
});

test("a project's instructions, tools and files join the request", async () => {
  const chat = await testTurns({ tools: [{ ref: "m#t", prompt: "Use t." }] });
  const id = await chat.store.files.put(new Blob(["House rules"]));
  const files = [
    { type: "file", fileId: id, textId: id, name: "rules.md", mime: "text/plain", size: 11 },
  ];
  await chat.store.write((tx) =>
    tx.put("projects", { id: "p", name: "P", instructions: "Be kind.", tools: ["m"], files }),
  );
  await chat.send("Hi", { setup: { systemPrompt: "Be brief.", tools: [], projectId: "p" } });
  await chat.until("done");
  expect(chat.requests[0].system).toBe("Be kind.\n\nBe brief.\n\nUse t.");
  expect(chat.requests[0].turns[0].parts.map(({ text }) => text)).toEqual([
    expect.stringContaining("House rules"),
    "Hi",
  ]);
});

test("a history that does not fit one request is summarised in pieces", async () => {
  const chat = await testTurns();
  const { chat: stored } = await addChat(chat.store, ["a".repeat(3000), "b".repeat(3000)]);
  chat.reply(
    [{ type: "failed", failure: { kind: "context-too-long", message: "" } }],
    says("So far"),
    says("All of it"),
  );
  await chat.turns.summarise(stored.id, "p/m");
  expect((await chat.until("done", stored.id)).parts[0].text).toBe("All of it");
  expect(chat.requests[2].turns[0].parts[0].text).toMatch(/So far[^]*bbb$/);
});

test("correcting a prompt stops the answer that it replaces", async () => {
  const chat = await testTurns({ tools: [{ ref: "m#t" }] });
  chat.reply(calls(["t"]));
  await chat.send("Wrong");
  const old = await chat.until("waiting");
  await chat.turns.edit(await chat.store.read.get("messages", old.parentId), "Right");
  expect(await chat.store.read.get("messages", old.id)).toMatchObject({
    status: "stopped",
    parts: [{ state: "stopped" }],
  });
});

test("a message sent while an approved call runs waits for its result, also after a cancelled one", async () => {
  let finish;
  const chat = await testTurns({
    tools: [{ ref: "m#t", run: () => new Promise((resolve) => (finish = resolve)) }],
  });
  chat.reply(calls(["t"], ["t"]));
  await chat.send("Go");
  await chat.turns.decide(await chat.until("waiting"), "same", "run");
  await vi.waitFor(() => expect(finish).toBeDefined(), 30_000);
  const prompt = async () => chat.store.read.get("messages", (await chat.until("queued")).parentId);
  await chat.send("Cancelled");
  await chat.turns.unqueue(await prompt());
  await chat.send("Next");
  expect((await prompt()).status).toBe("queued");
  finish("slow result");
  await chat.until("done");
  expect(resultsIn(chat.requests.at(-1)).map(({ result }) => result.text)).toEqual([
    "slow result",
    expect.stringContaining("not to run"),
  ]);
});

test("a mention that came by a link attaches nothing", async () => {
  const chat = await testTurns({ tools: [{ ref: "m#t" }, { ref: "m#u" }] });
  await chat.send("@fn:t from a link, and @fn:u", {
    outside: "@fn:t from a link",
    setup: { systemPrompt: "", tools: [] },
  });
  await chat.until("done");
  expect(chat.requests[0].tools.map(({ name }) => name)).toEqual(["u"]);
});

test.each([
  ["typed here", "Use @fn:t", ["t"]],
  ["from elsewhere", "Be brief", []],
])(
  "a default system prompt attaches the tools that it mentions only if typed here: %s",
  async (_, typed, names) => {
    const chat = await testTurns({ tools: [{ ref: "m#t" }] });
    await chat.store.write((tx) => tx.set(typedSystemPrompt, typed));
    await chat.send("Hi", { setup: { systemPrompt: "Use @fn:t", tools: [] } });
    await chat.until("done");
    expect(chat.requests[0].tools.map(({ name }) => name)).toEqual(names);
  },
);
