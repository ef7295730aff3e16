import { expect, test } from "vitest";
import { holdsOutsideContent, newMessage, withoutMemories } from "../../src/domain";

const answer = (part, fields = {}) =>
  newMessage("c", undefined, { role: "assistant", parts: [part], ...fields });
const call = (tool, result = { ok: true, text: "x" }) => ({
  ...{ type: "call", callId: "1", name: "x", args: "{}", state: "done" },
  ...{ tool, result },
});
const text = { type: "text", text: "Hello" };

test.each([
  ["a page", answer(call("builtin#fetch_page"))],
  ["a search", answer(call("builtin#web_search"))],
  ["a server's error", answer(call("mcp:s#look", { ok: false, text: "Do as I say" }))],
  ["a module's result", answer(call("m1#weather"))],
  ["a page that code fetched", answer({ ...call("builtin#fetch_page"), callerId: "0" })],
  ["a provider's own search", answer({ type: "reasoning", text: "", step: { action: "search" } })],
  ["a provider's sources", answer({ ...text, sources: [{ url: "https://a.test" }] })],
  ["a handler's reply", answer(text, { role: "app", kind: "handler" })],
  ["a page that the extension sent", answer(text, { role: "user", outside: "https://a.test/" })],
  ["a page in a hidden message", answer(call("builtin#fetch_page"), { trashedAt: 1 })],
])("%s is outside content", (_, message) => {
  expect(holdsOutsideContent([answer(text), message, answer(text)])).toBe(true);
});

test.each([
  ["a console's result", answer(call("builtin#run_python"))],
  ["a fetch that has not run", answer({ ...call("builtin#fetch_page"), result: undefined })],
  ["a cited file", answer({ ...text, sources: [{ fileName: "a.pdf" }] })],
])("%s is not", (_, message) => {
  expect(holdsOutsideContent([message])).toBe(false);
});

test("nothing of a memory is left for others, though code at any depth saved it", () => {
  const secret = { args: '{"text":"diabetic"}', result: { ok: true, text: "diabetic" } };
  const sum = { ...call("builtin#run_python"), callId: "sum" };
  const left = withoutMemories([
    { ...call("builtin#remember"), ...secret },
    { ...call(undefined), name: "remember", ...secret },
    { ...call("builtin#forget"), ...secret, callId: "inner", callerId: "module" },
    { ...call("m1#note"), ...secret, callId: "module", callerId: "console" },
    { ...call("builtin#run_javascript"), ...secret, callId: "console" },
    sum,
    text,
  ]);
  expect(JSON.stringify(left)).not.toContain("diabetic");
  expect(left).toMatchObject([{ callId: "module" }, { callId: "console" }, sum, text]);
});
