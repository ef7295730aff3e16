import { expect, test } from "vitest";
import { formOf, removeServer, saveServer } from "../../src/tools";
import { loopbackServer } from "../support/loopback";
import { everythingServer, relayTo, statelessServer } from "../support/mcp-servers";
import { closing, connected } from "./connected";

const TOKEN = "token-for-notes";
const AUTHORIZED = [{ name: "Authorization", value: `Bearer ${TOKEN}` }];

test("the reference server's tools are listed, called, stopped, and called again after its session is lost", async () => {
  const { url } = await closing(everythingServer());
  const front = await closing(relayTo(url));
  const { tools, run } = await connected(front.url);
  expect((await tools.list()).find(({ name }) => name === "get-sum")).toMatchObject({
    autoRun: false,
    parameters: { required: ["a", "b"] },
  });
  expect((await run("get-sum", { a: 2, b: 3 })).text).toContain("5");
  expect((await run("get-tiny-image")).views).toMatchObject([
    { kind: "image", dataUrl: expect.stringMatching(/^data:image\/png/) },
  ]);
  expect((await run("get-sum", { a: "x" })).ok).toBe(false);

  const sent = () => front.requests.map(({ body }) => body).join();
  const stop = new AbortController();
  const slow = run(
    "trigger-long-running-operation",
    { duration: 600, steps: 1 },
    { signal: stop.signal },
  );
  await expect.poll(sent).toContain("long-running");
  stop.abort();
  expect(await slow).toMatchObject({ ok: false, text: "The call was stopped." });
  await expect.poll(sent).toContain("notifications/cancelled");

  front.lost.add(front.requests.at(-1).headers["mcp-session-id"]);
  expect((await run("echo", { message: "again" })).text).toContain("again");
});

test("a stateless server is called without a handshake, and its token stays out of records and results", async () => {
  const notes = await closing(
    statelessServer({ "say.it": ({ text }) => `${text} ${TOKEN}` }, { token: TOKEN }),
  );
  const { server, run } = await connected(notes.url, AUTHORIZED);
  expect(server.name).toBe("Notes");
  expect(JSON.stringify(server)).not.toContain(TOKEN);
  expect((await run("say.it", { text: "hi" })).text).toBe("hi [secret Authorization]");
  expect(notes.requests.find(({ body }) => body.includes("tools/call")).headers).toMatchObject({
    "mcp-protocol-version": "2026-07-28",
    "mcp-name": "say.it",
  });
  expect(notes.requests.filter(({ body }) => body.includes('"initialize"'))).toEqual([]);
});

test("a header's value is not sent to another origin, and comes back with Undo", async () => {
  const notes = await closing(statelessServer({ say: () => "ok" }, { token: TOKEN }));
  const other = await closing(statelessServer({}));
  const { store, server, run } = await connected(notes.url, AUTHORIZED);
  expect(
    (await saveServer(store, { ...formOf(server), url: other.url }, server.id)).error,
  ).toContain("has no value");
  expect(other.requests).toEqual([]);

  const undo = await removeServer(store, server);
  expect(await store.vault.list()).toEqual([]);
  await undo();
  expect((await run("say")).text).toBe("ok");
});

test("a tool that the server has changed loses its flag, and a server that is off has no tools", async () => {
  const offered = { same: () => "", changed: () => "" };
  const notes = await closing(statelessServer(offered));
  const { store, tools, server, refOf, run } = await connected(notes.url);
  for (const name of Object.keys(offered)) await tools.setAutoRun(refOf(name), true);
  offered.changed.description = "Does something else now";
  expect((await saveServer(store, formOf(server), server.id)).value.autoRun).toEqual(["same"]);

  await store.write((tx) => tx.update("mcpServers", server.id, { enabled: false }));
  expect(await tools.list()).toEqual([]);
  expect((await run("same")).ok).toBe(false);
});

test("a long result is cut for the model, a huge one is refused, and the next call works", async () => {
  const notes = await closing(statelessServer({ fill: ({ text }) => "x".repeat(Number(text)) }));
  const { run } = await connected(notes.url);
  expect((await run("fill", { text: "200000" })).text).toContain("Truncated");
  for (const text of ["11e6", "22e6"])
    expect(await run("fill", { text })).toMatchObject({
      ok: false,
      text: expect.stringContaining("10 MB"),
    });
  expect((await run("fill", { text: "2" })).text).toBe("xx");
});

test.each([
  [401, {}, "wants credentials"],
  [404, {}, "ends in /mcp"],
  [200, { "content-type": "text/html" }, "not as an MCP server"],
  [500, {}, "answered 500"],
])("a server that answers %i is explained and not stored", async (status, headers, words) => {
  const { url } = await closing(
    loopbackServer((_, response) => response.writeHead(status, headers).end("<p>No")),
  );
  const { store, error } = await connected(url, AUTHORIZED);
  expect(error).toContain(words);
  expect([await store.read.all("mcpServers"), await store.vault.list()]).toEqual([[], []]);
});
