import { expect, onTestFinished, test, vi } from "vitest";
import { callsOf, textOf } from "../../src/domain";
import { calls, says, testTurns } from "../support/turns";

const TOOL = { ref: "m#t", autoRun: true, run: () => "ran" };
const broken = () => {
  throw new Error("broken");
};

async function turnWith(extensions, tool = TOOL) {
  const logged = vi.spyOn(console, "error").mockImplementation(() => undefined);
  onTestFinished(() => logged.mockRestore());
  const chat = await testTurns({ tools: [tool], extensions });
  chat.reply(calls(["t"]), says("Answer"));
  return chat;
}

test("each seam is passed in the order of a turn, and its change takes effect", async () => {
  const order = [];
  const at = (seam, change) => ({ [seam]: (event) => (order.push(seam), change(event)) });
  const chat = await turnWith([
    at("beforeSend", ({ text }) => ({ text: text.toUpperCase() })),
    at("beforeRequest", ({ request }) => ({ request: { ...request, system: "Added" } })),
    at("beforeCall", () => undefined),
    at("afterCall", ({ result }) => ({ result: { ...result, text: `${result.text}!` } })),
    at("afterAnswer", ({ parts }) => ({ parts: [...parts, { type: "text", text: "." }] })),
  ]);
  await chat.send("question");
  await chat.until("done");
  await chat.unlocked();
  const { chatId, parts } = await chat.until("done");
  expect(order.join(" ")).toBe(
    "beforeSend beforeRequest beforeCall afterCall beforeRequest afterAnswer",
  );
  expect(textOf((await chat.store.read.messages(chatId))[0].parts)).toBe("QUESTION");
  expect(chat.requests.map(({ system }) => system)).toEqual(["Added", "Added"]);
  expect((await chat.store.read.get("chats", chatId)).systemPrompt).toBe("");
  expect(callsOf(parts)[0].result.text).toBe("ran!");
  expect(parts.at(-1).text).toBe(".");
});

test.each([
  [
    "refuses",
    [{ beforeCall: () => ({ refusal: "No" }) }, { beforeCall: () => ({ refusal: undefined }) }],
  ],
  ["throws", [{ beforeCall: broken }]],
])("a call does not run if an extension before it %s", async (_, extensions) => {
  const run = vi.fn();
  const chat = await turnWith(extensions, { ...TOOL, run });
  await chat.send("Question");
  expect(callsOf((await chat.until("done")).parts)[0].result.ok).toBe(false);
  expect(run).not.toHaveBeenCalled();
});

test("a filter that throws lets nothing out", async () => {
  const unsent = await turnWith([{ beforeSend: broken }]);
  await expect(unsent.send("Secret")).rejects.toThrow("broken");
  expect(await unsent.store.read.count("messages")).toBe(0);

  const unasked = await turnWith([{ beforeRequest: broken }]);
  await unasked.send("Secret");
  expect((await unasked.until("failed")).failure.detail).toBe("broken");
  expect(unasked.requests).toEqual([]);
});

test("an extension that throws afterwards changes nothing", async () => {
  const chat = await turnWith([{ afterCall: broken, afterAnswer: broken }]);
  await chat.send("Question");
  const { parts } = await chat.until("done");
  expect([callsOf(parts)[0].result.text, textOf(parts)]).toEqual(["ran", "Answer"]);
});

test("a mention that an extension adds attaches no tool", async () => {
  const chat = await turnWith([{ beforeSend: () => ({ text: "@fn:t" }) }]);
  await chat.send("Question", { setup: { systemPrompt: "", tools: [] } });
  const { chatId } = await chat.until("done");
  expect((await chat.store.read.get("chats", chatId)).tools).toEqual([]);
});
