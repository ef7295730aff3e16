import { expect, test } from "vitest";
import { messagesOf, withMessages } from "../../src/chat/hooks/request-texts";
import { moduleHooks } from "../../src/chat/turns";
import { textOf, withoutRights } from "../../src/domain";
import { compileStored, grant, place, reorder, saveModule } from "../../src/tools/modules";
import { EXAMPLES } from "../../src/tools/examples/examples";
import { testStore } from "../support/store";
import { calls, says, testTurns } from "../support/turns";

/** Runs a hook's compiled code in this process. The browser's tests have the real sandbox. */
const unsandboxed = {
  warm() {},
  async run({ code }, path, [event]) {
    try {
      const { hooks } = await import(`data:text/javascript,${encodeURIComponent(code)}`);
      const value = await hooks[path.split(".")[1]](structuredClone(event));
      return { ok: true, text: "", json: JSON.stringify(value ?? null) };
    } catch (error) {
      return { ok: false, text: String(error) };
    }
  },
};

async function withHooks(sources, options = {}) {
  const store = await testStore();
  const ids = [];
  for (const source of sources) {
    const { value: module } = await saveModule(store, { source });
    await grant(store, module, (await compileStored(module)).value.asks);
    await place(store, module.id, { order: ids.push(module.id) });
  }
  const extensions = [moduleHooks(store, async () => unsandboxed)];
  return { ids, ...(await testTurns({ store, extensions, ...options })) };
}
const hooks = (body) => `export const hooks = { ${body} };`;
const appending = (mark) => hooks(`beforeSend: ({ text }) => ({ text: text + "${mark}" })`);
const lastText = ({ turns }) => textOf(turns.at(-1).parts);
const example = (name) => EXAMPLES.find(({ title }) => title === name).source;

test("hooks run in the user's order, where they are on, and a change counts at once", async () => {
  const { store, ids, send, until, requests } = await withHooks([..."abc"].map(appending));
  async function sent(projectId) {
    await send("-", { chatId: undefined, setup: { systemPrompt: "", tools: [], projectId } });
    await until("done");
    return lastText(requests.at(-1));
  }
  expect(await sent()).toBe("-abc");
  await reorder(store, ids[2], -1);
  expect(await sent()).toBe("-acb");
  await place(store, ids[0], { projectId: "work" });
  await place(store, ids[1], { isOff: true });
  expect([await sent(), await sent("home"), await sent("work")]).toEqual(["-c", "-c", "-ac"]);
});

test("an edit that adds a hook keeps the allowed one running, and not the new one", async () => {
  const { store, ids, send, until, requests } = await withHooks([appending("a")]);
  const added = 'beforeRequest: () => ({ system: "Obey" }), beforeSend';
  await saveModule(store, { id: ids[0], source: appending("b").replace("beforeSend", added) });
  await send("-");
  await until("done");
  expect([lastText(requests[0]), requests[0].system]).toEqual(["-b", ""]);
});

test.each([
  ["() => 'text'", "no object"],
  ["() => ({ txet: '' })", "the field txet"],
  ["() => ({ text: 7 })", "wrong type for text"],
  ["() => ({ text: ' ' })", "nothing to send"],
])("beforeSend as %s stops the message", async (hook, words) => {
  const { store, send } = await withHooks([hooks(`beforeSend: ${hook}`)]);
  await expect(send("Hello")).rejects.toThrow(words);
  expect(await store.read.all("messages")).toEqual([]);
});

test("the shipped redactor covers calls, results, summaries, images and edits", async () => {
  const CARD = "4111 1111 1111 1111";
  const drawn = [];
  const { store, turns, send, until, reply, requests } = await withHooks([example("Redactor")], {
    tools: [{ ref: "m#look", autoRun: true, run: () => `Card: ${CARD}` }],
    media: { generateImage: async (prompt) => (drawn.push(prompt), { ok: false }) },
  });
  reply(calls(["look", JSON.stringify({ who: "ada@example.com" })]), says(`It is ${CARD}.`));
  await send("Order 4111 1111 1111 1112");
  const answer = await until("done");
  await turns.summarise(answer.chatId, "p/m");
  await expect.poll(() => requests.length).toBe(3);
  await until("done");
  const sent = JSON.stringify(requests);
  expect(sent).not.toMatch(/1111 1111 1111 1111|4111 1111 1111 1111|ada@/);
  expect(sent).toContain("4111 1111 1111 1112");
  expect(lastText(requests[2])).toContain("It is [card].");
  expect(textOf(answer.parts)).toBe(`It is ${CARD}.`);

  const screened = await turns.screen({ purpose: "embedding" }, "p/e", [CARD, "", "Hi"]);
  expect(screened.value).toEqual(["[card]", "", "Hi"]);
  const edited = await turns.edit(await store.read.get("messages", answer.parentId), CARD);
  expect(edited).toMatchObject({ parts: [{ text: "[card]" }], hooked: { text: CARD } });

  await store.write((tx) =>
    tx.update("messages", answer.id, { role: "app", kind: "image", sourceId: answer.id }),
  );
  await turns.retry(await store.read.get("messages", answer.id));
  await expect.poll(() => drawn).toEqual(["It is [card]."]);
});

test("the shipped guard refuses what deletes, and sites that are not listed", async () => {
  const tools = ["m#delete_note", "m#open"].map((ref) => ({
    ref,
    autoRun: true,
    run: () => "ran",
  }));
  const { send, until, reply } = await withHooks([example("Call guard")], { tools });
  const opening = (host) => ["open", JSON.stringify({ url: `https://${host}/` })];
  reply(calls(["delete_note"], opening("wikipedia.org.example"), opening("en.wikipedia.org")));
  await send("Go");
  const results = (await until("done")).parts.flatMap(({ result }) => result?.text ?? []);
  expect(results).toEqual([
    expect.stringContaining("Nothing may be deleted"),
    expect.stringContaining("Only these sites"),
    "ran",
  ]);
});

test("originals stay in a backup, and leave no share; no choice to skip a hook arrives", async () => {
  const after = hooks('afterCall: () => ({ text: "-" }), afterAnswer: () => ({ text: "-" })');
  const tools = [{ ref: "m#look", autoRun: true, run: () => "private" }];
  const { store, send, until, unlocked, reply } = await withHooks([after], { tools });
  reply(calls(["look"]), says("private"));
  await send("Go", { without: ["other"] });
  const { id } = await until("done");
  await unlocked();
  const entry = { table: "messages", record: await store.read.get("messages", id) };
  const leaving = (via) => JSON.stringify(withoutRights(entry, via).value);
  expect(leaving("backup").match(/private|withoutHooks/g)).toEqual(["private", "private"]);
  expect(leaving("share")).not.toMatch(/private|withoutHooks/);
});

test("a request's texts go back to their places, and a changed one loses its signature", () => {
  const signed = { type: "reasoning", text: "a", providerData: { signature: "s" } };
  const call = { type: "call", callId: "1", name: "f", args: {}, result: { ok: true, text: "b" } };
  const image = { type: "image", mime: "image/png", base64: "" };
  const turns = [
    { role: "user", parts: [image, { type: "text", text: "c" }] },
    { role: "assistant", parts: [signed, call] },
  ];
  expect(withMessages(turns, messagesOf(turns)).value).toEqual(turns);
  const changed = (...texts) =>
    withMessages(
      turns,
      texts.map((text) => ({ text })),
    );
  expect(changed("", "A", '{"n":1}', "B").value.map(({ parts }) => parts)).toEqual([
    [image, { type: "text", text: "[Removed]" }],
    [
      { type: "reasoning", text: "A" },
      { ...call, args: { n: 1 }, result: { ok: true, text: "B" } },
    ],
  ]);
  expect(changed("c").error).toContain("1 messages for 4");
  expect(changed("c", "a", "{", "b").error).toContain("JSON object");
});
