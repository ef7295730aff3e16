import { Client, StreamableHTTPClientTransport } from "@modelcontextprotocol/client";
import { expect, onTestFinished, test, vi } from "vitest";
import { serveAgents } from "../../src/app/agent-link";
import {
  agentConfiguration,
  agentToken,
  offerPrompts,
  offerTool,
  renewAgentToken,
  switchAgents,
} from "../../src/chat/agents";
import { holdsOutsideContent } from "../../src/domain";
import { fetchAsApp, testSite } from "../support/site";
import { testTurns } from "../support/turns";

/** The real server, and a tab that serves these tools, all ticked. */
async function openTab(tools, { password } = {}) {
  const site = await testSite({ password });
  const baseUrl = new URL(`${site.url}/`);
  const native = fetch;
  const signedIn = password && { "whittle-password": password };
  vi.stubGlobal("fetch", (url, init) => fetchAsApp(url, { ...init, headers: signedIn }, native));
  vi.stubGlobal("navigator", { locks: { request: async (_name, _options, work) => work() } });
  const app = await testTurns({ tools });
  const { store } = app;
  for (const { ref } of tools) await offerTool(store, ref, true);
  await switchAgents(store, true);
  serveAgents({ store, baseUrl, turns: async () => app.turns });
  onTestFinished(async () => {
    await switchAgents(store, false);
    vi.unstubAllGlobals();
  });

  const configured = async () => {
    const setup = { command: ["whittle"], hasPassword: false };
    return JSON.parse(agentConfiguration("http", setup, baseUrl, await agentToken(store)))
      .mcpServers.whittle;
  };
  async function connect(more = signedIn) {
    const { url, headers } = await configured();
    const client = new Client({ name: "coder", version: "1" });
    const requestInit = { headers: { ...headers, ...more } };
    await client.connect(
      new StreamableHTTPClientTransport(new URL(url), { requestInit, fetch: native }),
    );
    onTestFinished(() => client.close());
    return client;
  }
  const logged = async () => store.read.messages((await store.read.all("chats"))[0]?.id ?? "");
  /** Resolves to the message whose call waits. */
  const waiting = () =>
    vi.waitFor(
      async () =>
        (await store.read.messagesWithStatus(["waiting"]))[0] ?? Promise.reject(new Error("None")),
      10_000,
    );
  return { ...app, site, connect, logged, waiting, client: await vi.waitFor(connect, 10_000) };
}

const textOf = async (call) => (await call).content[0].text;

test("calls made together each get their result, and are logged in one chat under the agent's name", async () => {
  const tab = await openTab([{ ref: "m#echo", autoRun: true, run: ({ text }) => text }]);
  const echo = (text) => textOf(tab.client.callTool({ name: "echo", arguments: { text } }));
  expect(await Promise.all(["a", "b", "c"].map(echo))).toEqual(["a", "b", "c"]);
  expect(await tab.store.read.all("chats")).toMatchObject([{ title: "Calls from coder" }]);
  const log = await tab.logged();
  expect(log.map(({ depth, status }) => [depth, status])).toEqual([
    [0, "done"],
    [1, "done"],
    [2, "done"],
  ]);
  expect(holdsOutsideContent([{ ...log[0], parts: [] }])).toBe(true);
  expect(tab.requests).toEqual([]);

  await offerTool(tab.store, "m#echo", false);
  expect(await echo("d")).toContain("no tool named");
});

test("an agent's code reaches the ticked tools, and not those of the chat that logs it", async () => {
  const run = async ({ name }, { callTool }) => JSON.stringify(await callTool(name, "{}", false));
  const other = (name) => ({ ref: `${name}#${name}`, autoRun: true, run: () => "ran" });
  const tab = await openTab([{ ref: "m#code", autoRun: true, run }, other("ticked"), other("own")]);
  await offerTool(tab.store, "own#own", false);
  const reach = (name) => textOf(tab.client.callTool({ name: "code", arguments: { name } }));
  expect(await reach("ticked")).toContain("ran");
  const [{ chatId }] = await tab.logged();
  await tab.store.write((tx) => tx.update("chats", chatId, { tools: ["own#own"] }));
  expect(await reach("own")).toContain("no tool named");
});

test("a call waits for approval, keeps a withheld result back, and cannot run once the agent has given up", async () => {
  const run = vi.fn(() => "private");
  const tab = await openTab([{ ref: "m#act", run }]);
  const kept = tab.client.callTool({ name: "act" });
  const message = await tab.waiting();
  expect(run).not.toHaveBeenCalled();
  await tab.turns.decide(message, message.parts[0].callId, "run-without-sending");
  expect(await textOf(kept)).toContain("keep its result");

  const stop = new AbortController();
  const dropped = tab.client.callTool({ name: "act" }, { signal: stop.signal });
  const late = await tab.waiting();
  stop.abort();
  await expect(dropped).rejects.toThrow();
  await tab.until("stopped", late.chatId);
  await tab.turns.decide(late, late.parts[0].callId, "run");
  await tab.unlocked();
  expect(run).toHaveBeenCalledOnce();
});

test("saved prompts are served with their variables, unless that is switched off", async () => {
  const { store, client } = await openTab([]);
  const prompt = { kind: "prompt", name: "Code review", text: "Review {{file}}", tools: [] };
  await store.write(async (tx) => {
    await tx.put("prompts", { ...prompt, id: "a" });
    await tx.put("prompts", { ...prompt, id: "b", trashedAt: 1 });
  });
  expect((await client.listPrompts()).prompts).toMatchObject([
    { name: "code-review", arguments: [{ name: "file", required: true }] },
  ]);
  const get = (given) => client.getPrompt({ name: "code-review", arguments: given });
  expect((await get({ file: "a.ts" })).messages[0].content.text).toBe("Review a.ts");
  await expect(get({})).rejects.toThrow("needs: file");
  await offerPrompts(store, false);
  await expect(get({ file: "a.ts" })).rejects.toThrow("no prompt named");
});

test("an agent needs the present token and the site's password, and is told when no tab serves", async () => {
  const tab = await openTab([{ ref: "m#echo", autoRun: true, run: () => "ran" }], {
    password: "sesame",
  });
  await expect(tab.connect({})).rejects.toThrow(/password|401/);
  const wrong = { "whittle-password": "sesame", authorization: "Bearer guess" };
  expect((await tab.site.ask("/mcp", wrong, { method: "POST", body: "{}" })).status).toBe(401);

  await renewAgentToken(tab.store);
  const renewed = await vi.waitFor(tab.connect, 10_000);
  await expect.poll(() => textOf(tab.client.callTool({ name: "echo" }))).not.toBe("ran");
  expect(await textOf(renewed.callTool({ name: "echo" }))).toBe("ran");
  await switchAgents(tab.store, false);
  await expect.poll(() => renewed.listTools().catch(String)).toContain("No Whittle tab is open");
});
