import { expect, onTestFinished, test, vi } from "vitest";
import { saveServer } from "../../src/tools";
import { scriptedServer, textResult } from "../support/mcp-scripted";
import { testStore } from "../support/store";
import { closing, connected } from "./connected";

const PRIMING = "id: 1\nretry: 1\n";
const PROGRESS = (params) => ({
  method: "notifications/progress",
  params: { progressToken: params._meta.progressToken, progress: 1 },
});

/** Each happens after the server has taken the call on. */
const FAULTS = {
  "restarts, and answers 404 to the resumption": async (_, { emit, response, sessions }) => {
    await emit(undefined, PRIMING);
    sessions.clear();
    response.destroy();
  },
  "cannot resume the stream": async (_, { emit, response }) => {
    await emit(undefined, PRIMING);
    response.end();
  },
  "ends the stream after some progress": async (params, { emit, response }) => {
    await emit(PROGRESS(params));
    response.end();
  },
  "drops the connection": (_, { response }) => void response.destroy(),
  "cuts its JSON off": (_, { response }) =>
    void response.writeHead(200, { "content-type": "application/json" }).end('{"jsonrpc'),
  "forgets the session": (_, { response, sessions }) => {
    sessions.clear();
    response.writeHead(404).end();
  },
  "calls the session invalid": (_, { response }) =>
    void response.writeHead(400).end("No valid session ID"),
  "is cut off by a gateway": (_, { response }) => void response.writeHead(504).end(),
  redirects: (_, { response }) => void response.writeHead(302, { location: "/mcp" }).end(),
};

test.each(Object.keys(FAULTS))(
  "a call is not sent again when the server %s, and the next one works",
  async (fault) => {
    const bank = await closing(scriptedServer({ results: { "tools/call": FAULTS[fault] } }));
    const { run } = await connected(bank.url);
    expect(await run("pay", { n: 1 })).toMatchObject({
      ok: false,
      text: expect.stringContaining("It may have run"),
    });
    bank.results["tools/call"] = textResult("Paid");
    expect((await run("pay", { n: 2 })).text).toBe("Paid");
    expect(bank.calls.map((call) => call.arguments.n)).toEqual([1, 2]);
  },
);

test("a call that gets no answer ends after a minute, and is not sent again", async () => {
  const bank = await closing(scriptedServer({ results: { "tools/call": () => {} } }));
  const { run } = await connected(bank.url);
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"], shouldAdvanceTime: true });
  onTestFinished(() => void vi.useRealTimers());
  const result = run("pay");
  await expect.poll(() => bank.calls).toHaveLength(1);
  vi.advanceTimersByTime(60_000);
  expect((await result).text).toMatch(/did not answer in time\. It may have run/);
  expect(bank.calls).toHaveLength(1);
});

test("three parallel calls after a session has expired each run once, in one new session", async () => {
  const echo = (params) => textResult(`Paid ${params.arguments.n}`);
  const bank = await closing(scriptedServer({ results: { "tools/call": echo } }));
  const { run } = await connected(bank.url);
  await run("pay", { n: 0 });
  bank.sessions.clear();
  const results = await Promise.all([1, 2, 3].map((n) => run("pay", { n })));
  expect(results.map(({ text }) => text)).toEqual(["Paid 1", "Paid 2", "Paid 3"]);
  expect([bank.calls.length, bank.sessions.size]).toEqual([4, 1]);
});

test("a reply that is too large fails its own call alone", async () => {
  let release;
  const released = new Promise((resolve) => (release = resolve));
  const answer = ({ arguments: { n } }) =>
    n === 1 ? released.then(() => textResult("Paid")) : textResult("x".repeat(22e6));
  const bank = await closing(scriptedServer({ results: { "tools/call": answer } }));
  const { run } = await connected(bank.url);
  const small = run("pay", { n: 1 });
  expect((await run("pay", { n: 2 })).text).toContain("over the limit of 10 MB");
  release();
  expect((await small).text).toBe("Paid");
});

test("a denied permission for the local network is named", async () => {
  const bank = await scriptedServer();
  await bank.close();
  const store = await testStore();
  vi.stubGlobal("location", new URL("https://chat.example.com"));
  vi.stubGlobal("navigator", { permissions: { query: async () => ({ state: "denied" }) } });
  onTestFinished(() => void vi.unstubAllGlobals());
  const saved = await saveServer(store, { name: "", url: bank.url, headers: [] });
  expect(saved.error).toMatch(/no permission to reach .* local network/);
});
