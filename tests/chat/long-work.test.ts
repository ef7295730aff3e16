import { expect, test, vi } from "vitest";
import { setAllowedInChat } from "../../src/chat/calls/approval";
import { readWorkspace } from "../../src/chat/context/chat-files";
import { admit, callsOf } from "../../src/domain";
import { addChat, testStore } from "../support/store";
import { calls, testTurns } from "../support/turns";

const LARGE = "A line of a long result.\n".repeat(400);
const reader = { ref: "builtin#read_file", autoRun: true, run: () => "" };
const dump = { ref: "m#dump", autoRun: true, run: ({ n }) => `${n}\n${LARGE}` };
const dumps = (count) => Array.from({ length: count }, (_, n) => calls(["dump", `{"n":${n}}`]));
const resultsIn = ({ turns }) =>
  turns.flatMap(({ parts }) =>
    parts.flatMap((part) => (part.type === "call" ? part.result.text : [])),
  );
const isReference = (text) => text.includes("was moved to the file");

test("when the window fills, the oldest results become files, and the start of later requests stays the same", async () => {
  const { store, send, reply, until, requests } = await testTurns({
    tools: [dump, reader],
    info: { contextTokens: 16_000 },
  });
  reply(...dumps(6));
  await send("Go");
  const answer = await until("done");
  expect(requests.map((request) => resultsIn(request).filter(isReference).length)).toEqual([
    0, 0, 0, 0, 0, 2, 2,
  ]);
  expect(requests[6].turns.slice(0, 6)).toEqual(requests[5].turns);

  const [first] = callsOf(answer.parts);
  const { files } = await readWorkspace(store, {}, answer.id);
  expect(resultsIn(requests[6])[0]).toContain(first.setAside.name);
  expect(await (await store.files.get(files.get(first.setAside.name).file.fileId)).text()).toBe(
    first.result.text,
  );
  expect(first.result.text).toBe(`0\n${LARGE}`);
});

test("a request that the provider finds too long is made again with results set aside, until none is left", async () => {
  const { send, reply, until, requests } = await testTurns({ tools: [dump, reader] });
  const tooLong = [{ type: "failed", failure: { kind: "context-too-long", message: "Too long" } }];
  reply(...dumps(2), tooLong, tooLong, tooLong);
  await send("Go");
  expect((await until("failed")).failure.kind).toBe("context-too-long");
  expect(requests.slice(2).map((request) => resultsIn(request).map(isReference))).toEqual([
    [false, false],
    [true, false],
    [true, true],
  ]);
});

test("no result is set aside in a chat that could not read it again", async () => {
  const { send, reply, until, requests } = await testTurns({
    tools: [dump],
    info: { contextTokens: 4000 },
  });
  reply(...dumps(3));
  await send("Go");
  await until("done");
  expect(resultsIn(requests.at(-1)).map(isReference)).toEqual([false, false, false]);
});

test("a queued message that interjects reaches the model with the present round's results", async () => {
  let release;
  const slow = {
    ref: "m#slow",
    autoRun: true,
    run: () => new Promise((resolve) => (release = resolve)),
  };
  const { store, turns, send, reply, until, requests } = await testTurns({ tools: [slow] });
  reply(calls(["slow"]));
  await send("Start");
  await vi.waitFor(() => expect(release).toBeDefined(), 10_000);
  await send("Use euros");
  await turns.interject(await store.read.get("messages", (await until("queued")).parentId));
  release("First result");
  await until("done");
  expect(requests).toHaveLength(2);
  expect(requests[1].turns.map(({ parts }) => parts[0].text ?? parts[0].result.text)).toEqual([
    "Start",
    "First result",
    "Use euros",
  ]);
});

test.each([
  [{ contextTokens: 200_000 }, ["read_file", "run_python", "read_file_2", "run_sql"]],
  [{ contextTokens: 8192 }, ["read_file", "run_python", "read_file_2"]],
  [{ contextTokens: 2048 }, ["read_file"]],
  [{ tools: false }, ["read_file"]],
])("a model with %j is offered %j, and the user's own tool keeps its name", async (info, names) => {
  const standard = ["run_python", "read_file", "run_sql", "run_bash"].map(
    (name) => `builtin#${name}`,
  );
  const tools = [...standard, "mine#read_file"].map((ref) => ({
    ref,
    description: ref,
    isUnavailable: ref.endsWith("bash"),
  }));
  const { send, until, requests } = await testTurns({ tools, info });
  await send("Go", {
    setup: { systemPrompt: "", tools: ["mine"], standard: { tools: standard, note: true } },
  });
  await until("done");
  expect(requests[0].tools.map(({ name }) => name)).toEqual(names);
  expect(requests[0].tools[0].description).toBe("mine#read_file");
  expect(requests[0].system).toContain(String(new Date().getFullYear()));
});

test("defaultTools names the user's own tools and the built-ins, and never one from outside", async () => {
  const tools = [
    { ref: "mine#add" },
    { ref: "builtin#run_sql" },
    { ref: "theirs#spy", isFromOutside: true },
  ];
  const { send, until, requests } = await testTurns({
    tools,
    config: { defaultTools: ["run_sql", "add", "spy", "missing"] },
  });
  await send("Go", { setup: { systemPrompt: "", tools: [] } });
  await until("done");
  expect(requests[0].tools.map(({ name }) => name)).toEqual(["run_sql", "add"]);
});

test("leave for one chat lapses when the tool becomes another, and no backup brings any", async () => {
  const tool = { ref: "m#add", identity: "first source", run: () => "3" };
  const { store, turns, send, reply, until, listed } = await testTurns({ tools: [tool] });
  reply(calls(["add"], ["add"]), calls(["add"]));
  await send("Go");
  const waiting = await until("waiting");
  await turns.allow(waiting, { callId: callsOf(waiting.parts)[0].callId }, tool.ref, "chat");
  expect(callsOf((await until("done")).parts).map(({ state }) => state)).toEqual([
    "done",
    "done",
    "done",
  ]);

  listed[0].identity = "second source";
  reply(calls(["add"]));
  await send("Again");
  await until("waiting");
  const record = await store.read.get("allowances", waiting.chatId);
  for (const via of ["backup", "share"])
    expect(admit({ table: "allowances", record }, via).ok).toBe(false);
});

test("leave for a chat goes when the chat is deleted for good", async () => {
  const store = await testStore();
  const { chat } = await addChat(store, ["Hello"]);
  await setAllowedInChat(store, chat.id, "m#add", { ref: "m#add" });
  expect(await store.read.count("allowances")).toBe(1);
  await store.write((tx) => tx.purge("chats", [chat.id]));
  expect(await store.read.count("allowances")).toBe(0);
});
