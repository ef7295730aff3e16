import { expect, onTestFinished, vi } from "vitest";
import { createActivity } from "../../src/chat/loop/activity";
import { createTurns } from "../../src/chat/turns";
import { DEFAULT_CONFIG } from "../../src/domain/site/config";
import { includesTool } from "../../src/domain/tool";
import { isObject, parseJson } from "../../src/lib/encoding/json";
import { fail, ok } from "../../src/lib/result";
import { testStore } from "./store";

export const says = (text) => [
  { type: "text", part: 0, text },
  { type: "done", finish: "stop" },
];
export const calls = (...list) => [
  ...list.map(([name, args = "{}"], part) => ({ type: "call", part, id: "same", name, args })),
  { type: "done", finish: "tool_calls" },
];

/** The turn loop on a real store, with a scripted model and tools given as `{ ref, run, autoRun }`, or a real `toolbox`. */
export async function testTurns({
  tools = [],
  toolbox: real,
  store: given,
  extensions = [],
  media,
  info,
  config: chosen,
} = {}) {
  const store = given ?? (await testStore());
  const script = [];
  const requests = [];
  const listed = tools.map((tool) => ({
    name: tool.ref.split("#")[1],
    description: "",
    parameters: {},
    autoRun: false,
    ...tool,
  }));
  const toolbox = {
    list: async () => listed,
    resolve: async (refs) => [
      ...new Set(refs.flatMap((one) => listed.filter(({ ref }) => includesTool([one], ref)))),
    ],
    checkArguments: async (_, json) =>
      isObject(parseJson(json || "{}")) ? ok(parseJson(json || "{}")) : fail("Not JSON"),
    run: async (ref, args, context) => ({
      ok: true,
      text: await listed.find((tool) => tool.ref === ref).run(args, context),
    }),
    warm() {},
  };
  const models = {
    defaultModel: async () => "p/m",
    info: async () => info,
    async *stream(request) {
      requests.push(structuredClone(request));
      yield* script.shift() ?? says("OK");
    },
  };
  const locks = new Map();
  const withLock = (name, work) =>
    locks
      .set(
        name,
        Promise.resolve(locks.get(name)).then(() => work(new AbortController().signal)),
      )
      .get(name);
  const config = { ...DEFAULT_CONFIG, autoTitle: false, defaultTools: [], ...chosen };
  const turns = createTurns({
    store,
    config,
    models,
    activity: createActivity(),
    toolbox: async () => real ?? toolbox,
    media: async () => media,
    extensions,
    withLock,
    isOnline: () => true,
  });
  const unlocked = () => Promise.allSettled(locks.values());
  onTestFinished(async () => {
    await unlocked();
    turns.close();
  });

  let chatId;
  const leaf = async (id = chatId) =>
    store.read.get("messages", (await store.read.get("chats", id)).leafId);
  /** Resolves to the chat's last message once it has this status. */
  const until = (status, id) =>
    vi.waitFor(
      async () => {
        const message = await leaf(id);
        expect(message.status).toBe(status);
        return message;
      },
      { timeout: 30_000, interval: 5 },
    );
  async function send(text, fields = {}) {
    const setup = { systemPrompt: "", tools: listed.map(({ ref }) => ref) };
    const recipient = { to: "models", models: ["p/m"] };
    ({ chatId } = await turns.send({ chatId, setup, text, files: [], recipient, ...fields }));
  }
  return {
    store,
    turns,
    listed,
    requests,
    send,
    until,
    unlocked,
    reply: (...replies) => script.push(...replies),
  };
}
