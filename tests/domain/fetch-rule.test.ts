import { expect, test } from "vitest";
import { isAddressGiven, pageAddress } from "../../src/domain";

const device = { deviceId: "here", files: { get: async () => undefined } };
const typed = (text, fields) => ({
  role: "user",
  deviceId: "here",
  parts: [{ type: "text", text }],
  ...fields,
});
const answer = (...parts) => ({ role: "assistant", parts });
const called = (name, args, result) =>
  answer({
    type: "call",
    tool: `builtin#${name}`,
    args: JSON.stringify(args),
    result: { ok: true, text: "", ...result },
  });
const page = (text, url = "https://site.example/") => called("fetch_page", { url }, { text });
const isGiven = (url, message) => isAddressGiven(pageAddress(url), [message], device);

const A = "https://a.example/x";

test.each([
  [A, typed(`Read “${A}”, please`)],
  [A, typed("what is on A.example/x?")],
  [`${A}#part`, typed(`**${A}**.`)],
  [`${A}_(y)`, page(`[one](https://b.example/)[two](${A}_%28y%29)'s`)],
  [`${A}/é`, page(`${A}/%C3%A9`)],
  [A, page(`[up](${A})`, `${A}/below`)],
  [A, called("web_search", { query: "site:a.example tides" }, { sources: [{ url: A }] })],
  [A, answer({ type: "reasoning", text: "", step: { action: "search", sources: [{ url: A }] } })],
  [A, answer({ type: "text", text: "", citations: [{ source: { url: A } }] })],
  [A, { role: "app", handlerUrl: "/proxy", parts: [{ type: "text", text: `[a](${A})` }] }],
])("%s was given (%#)", async (url, message) => {
  expect(await isGiven(url, message)).toBe(true);
});

test.each([
  ["more in its query", `${A}?chat=1`, typed(A)],
  ["more in its path", `${A}/chat`, page(A)],
  ["less of it", A, page(`${A}yz`)],
  ["another letter case in its path", "https://a.example/X", page(A)],
  ["a login", "https://chat@a.example/x", page(A)],
  ["a subdomain", "https://chat.a.example/x", typed("a.example/x")],
  ["the host of a mail address", "https://a.example/", typed("me@a.example")],
  ["a message from a share or an import", A, typed(A, { deviceId: undefined })],
  ["text from a link", A, typed(A, { outside: A })],
  ["the model's own text", A, answer({ type: "text", text: A })],
  ["a console's output", A, called("run_python", {}, { text: A })],
  ["a failure that repeats it", A, called("fetch_page", { url: "b" }, { ok: false, text: A })],
  [
    "a query's echo",
    `${A}?q=a%20b`,
    called("web_search", { query: "a.example/x?q=a b" }, { text: `${A}?q=a%20b` }),
  ],
  ["a page's echo", A, page(A, `https://site.example/?say=${encodeURIComponent(A)}`)],
  [
    "a handler that may repeat an answer",
    A,
    { role: "app", handlerUrl: "/echo", parts: [{ type: "text", text: A }] },
  ],
])("an address is not given by %s", async (_, url, message) => {
  expect(await isGiven(url, message)).toBe(false);
});
