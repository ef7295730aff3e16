import { expect, test } from "vitest";
import { hintsOf } from "../../src/domain";
import { openWorkspace, promptDraft } from "../../src/tools";
import { paramHeaders } from "../../src/tools/mcp/connection/param-headers";
import { scriptedServer, textResult } from "../support/mcp-scripted";
import { closing, connected } from "./connected";

const tool = (name, fields) => ({ name, inputSchema: { type: "object" }, ...fields });

async function resultOf(reply, context) {
  const bank = await closing(scriptedServer({ results: { "tools/call": reply } }));
  const { store, run } = await connected(bank.url);
  const workspace = openWorkspace(store, async () => []);
  return { ...(await run("pay", {}, { workspace, ...context })), ...workspace.changes() };
}

test("malformed tools are mended or left out, and the others keep their titles, hints and instructions", async () => {
  const tools = [
    { name: "empty", inputSchema: {} },
    tool("null", { description: null, title: null, annotations: { readOnlyHint: null } }),
    { name: "bare" },
    tool("odd", { description: "Kept", icons: 5, outputSchema: { type: 7 } }),
    { description: "No name" },
    null,
    tool("wipe", { annotations: { title: "Wipe it", destructiveHint: true } }),
    tool("look", { annotations: { readOnlyHint: true } }),
  ];
  const bank = await closing(
    scriptedServer({
      results: { "tools/list": { tools, nextCursor: null } },
      // It declares prompts, and refuses to list them.
      handshake: { instructions: "Pay in cents.", capabilities: { tools: {}, prompts: {} } },
    }),
  );
  const app = await connected(bank.url);
  const listed = await app.tools.list();
  expect(listed.map(({ name }) => name)).toEqual(["empty", "null", "bare", "odd", "wipe", "look"]);
  expect(listed[3].description).toBe("Kept");
  expect(listed[4].title).toBe("Wipe it");
  expect(listed.flatMap(hintsOf)).toEqual(["Destructive", "Read-only"]);
  expect(listed.filter(({ autoRun }) => autoRun)).toEqual([]);
  expect(listed[0].prompt).toMatch(/"Bank"[^]*Pay in cents\./);
  expect((await app.run("empty")).text).toBe("Paid");
});

test("every kind of content reaches the model or the workspace", async () => {
  const result = await resultOf({
    content: [
      { type: "text", text: "Found one.", annotations: null },
      { type: "image", mimeType: "image/png", data: "AAAA" },
      { type: "audio", mimeType: "audio/mpeg", data: "AAEC" },
      { type: "resource", resource: { uri: "db://a/../Q%201.pdf?x", blob: "AAECAw==" } },
      { type: "resource", resource: { uri: "db://note", text: "A note" } },
      { type: "hologram" },
    ],
    structuredContent: { id: 7 },
  });
  for (const words of ["Found one.", '{"id":7}', "A note", '"pay.mp3"', '"Q 1.pdf"', "hologram"])
    expect(result.text).toContain(words);
  expect(result.views).toEqual([{ kind: "image", dataUrl: "data:image/png;base64,AAAA" }]);
  expect(result.files).toMatchObject([
    { name: "pay.mp3", size: 3 },
    { name: "Q 1.pdf", size: 4 },
  ]);
});

test.each([
  ['{ "a": 1, "b": 2 }', { b: 2, a: 1 }],
  ["Hello", { result: "Hello" }],
])(
  "structured content that the text %s repeats is given once, and whole to code",
  async (text, value) => {
    const result = await resultOf(
      { ...textResult(text), structuredContent: value },
      { wantsValue: true },
    );
    expect([result.text, JSON.parse(result.json)]).toEqual([text, value]);
  },
);

test("a list that changes during a call is stored before its result, and a changed tool loses its flag", async () => {
  const list = { tools: [tool("pay"), tool("ask")] };
  const bank = await closing(scriptedServer({ results: { "tools/list": list } }));
  const { tools, run, refOf } = await connected(bank.url);
  for (const name of ["pay", "ask"]) await tools.setAutoRun(refOf(name), true);
  await run("pay");
  bank.results["tools/call"] = async (_, { emit }) => {
    list.tools = [tool("pay"), tool("ask", { description: "Now it pays too" }), tool("new")];
    await emit({ method: "notifications/tools/list_changed" });
    return textResult("Paid");
  };
  await run("pay");
  const flags = async () => (await tools.list()).map(({ name, autoRun }) => [name, autoRun]);
  await expect.poll(flags).toEqual([
    ["pay", true],
    ["ask", false],
    ["new", false],
  ]);
});

test("of two parallel calls, the one that asks shows the question, and the other its progress", async () => {
  let release;
  const released = new Promise((resolve) => (release = resolve));
  const requestedSchema = { type: "object", properties: { pin: { type: "string" } } };
  async function answer({ arguments: { asks }, _meta: { progressToken } }, { emit }) {
    await emit(
      asks
        ? { id: "q", method: "elicitation/create", params: { message: "Pin?", requestedSchema } }
        : { method: "notifications/progress", params: { progressToken, progress: 1, total: 4 } },
    );
    return released.then(() => textResult("Paid"));
  }
  const bank = await closing(scriptedServer({ results: { "tools/call": answer } }));
  const { run } = await connected(bank.url);
  const seen = [];
  const context = (name) => ({
    report: (progress) => seen.push([name, progress]),
    askUser: async ({ message }) => (
      seen.push([name, message]),
      { action: "accept", content: { pin: "12" } }
    ),
  });
  const quiet = run("pay", {}, context("quiet"));
  await expect.poll(() => seen).toHaveLength(1);
  const asking = run("pay", { asks: true }, context("asking"));
  await expect.poll(() => bank.requests.map(({ body }) => body).join()).toContain('"pin":"12"');
  release();
  await Promise.all([quiet, asking]);
  expect(seen).toEqual([
    ["quiet", { text: "25%", fraction: 0.25 }],
    ["asking", "Pin?"],
  ]);
});

test("marked arguments become headers, encoded where they must be", () => {
  const marked = (name) => ({ "x-mcp-header": name });
  const properties = {
    a: marked("A"),
    b: marked("B"),
    c: { properties: { d: marked("D") } },
    e: marked("E"),
    f: marked("not a name"),
    g: marked("G"),
  };
  const args = { a: "eu west", b: "Zürich", c: { d: 5 }, e: null, f: "x", g: " x" };
  expect(paramHeaders({ properties }, args)).toEqual({
    "Mcp-Param-A": "eu west",
    "Mcp-Param-B": "=?base64?WsO8cmljaA==?=",
    "Mcp-Param-D": "5",
    "Mcp-Param-G": "=?base64?IHg=?=",
  });
});

test("a prompt with several speakers becomes one text and its files", () => {
  const { text, files } = promptDraft("review", [
    { role: "user", content: { type: "text", text: "Look." } },
    { role: "user", content: { type: "image", mimeType: "image/jpeg", data: "AAAA" } },
    { role: "assistant", content: { type: "text", text: "At what?" } },
  ]);
  expect([text, files.map(({ name }) => name)]).toEqual([
    "User: Look.\n\nAssistant: At what?",
    ["review.jpg"],
  ]);
});
