import { once } from "node:events";
import mqtt from "mqtt";
import { expect, onTestFinished, test } from "vitest";
import { WebSocket } from "ws";
import { DEFAULT_CONFIG, LIMITS } from "../../src/domain";
import { testSite } from "../support/site";

const [ROOM, OTHER] = ["a", "b"].map((letter) => `whittle/${letter.repeat(22)}`);
const USER = { authorization: `Basic ${btoa(":sesame")}` };
const relayOf = ({ url }) => `${url.replace("http", "ws")}/relay`;

async function visit(site, headers, options) {
  const client = await mqtt.connectAsync(
    relayOf(site),
    { reconnectPeriod: 0, wsOptions: { headers }, ...options },
    false,
  );
  onTestFinished(() => void client.end(true));
  const got = [];
  client.on("message", (_, payload) => got.push(String(payload))).on("error", () => {});
  const closed = new Promise((resolve) => client.once("close", resolve));
  const enters = (topic) =>
    client.subscribeAsync(topic).then(
      () => true,
      () => false,
    );
  return { client, got, enters, closed };
}

test("only a user opens a room, and a guest gets that one room, with nothing from before", async () => {
  const site = await testSite({ password: "sesame" });
  const [host, guest] = [await visit(site, USER), await visit(site)];
  expect(await guest.enters(ROOM)).toBe(false);
  for (const topic of ["#", "whittle/+", "$SYS/#", "other"])
    expect(await host.enters(topic)).toBe(false);
  expect(await host.enters(ROOM)).toBe(true);
  await host.client.publishAsync(ROOM, "before", { qos: 1 });
  await expect.poll(() => host.got).toEqual(["before"]);
  expect([await guest.enters(ROOM), await host.enters(OTHER)]).toEqual([true, false]);

  // Guests go on meeting when the host has gone.
  await host.client.endAsync();
  await guest.client.publishAsync(ROOM, "after", { qos: 1 });
  await expect.poll(() => guest.got).toEqual(["after"]);
});

test("without a password, neither another site's page nor anyone beyond loopback opens a room", async () => {
  const [local, exposed] = [await testSite(), await testSite({ allowedHosts: ["chat.example"] })];
  for (const headers of [{ origin: "https://other.example" }, { "x-forwarded-for": "192.0.2.1" }])
    expect(await (await visit(local, headers)).enters(ROOM)).toBe(false);
  expect(await (await visit(exposed)).enters(ROOM)).toBe(false);
  expect(await (await visit(local, { origin: local.url })).enters(ROOM)).toBe(true);
  expect([(await local.ask("/relay")).text, (await exposed.ask("/relay")).text]).toEqual([
    '{"mayOpenRooms":true}',
    '{"mayOpenRooms":false}',
  ]);
});

test("whatever would be kept, is too large or is for another room ends the connection and reaches nobody", async () => {
  const site = await testSite();
  const host = await visit(site);
  await host.enters(ROOM);
  const bad = [
    [ROOM, "kept", { retain: true }],
    [OTHER, "elsewhere"],
    [ROOM, Buffer.alloc(LIMITS.roomFrameBytes + 1)],
  ];
  for (const args of bad) {
    const guest = await visit(site);
    await guest.enters(ROOM);
    guest.client.publish(...args);
    await guest.closed;
  }
  for (const options of [
    { clean: false, clientId: "kept" },
    { will: { topic: ROOM, payload: "will" } },
  ])
    await expect(visit(site, {}, options)).rejects.toThrow();
  await host.client.publishAsync(ROOM, "x".repeat(LIMITS.roomFrameBytes), { qos: 1 });
  await expect.poll(() => host.got.map(({ length }) => length)).toEqual([LIMITS.roomFrameBytes]);

  // A packet that announces 200 MB is refused at its header, well before the time for joining is up.
  const socket = new WebSocket(relayOf(site), "mqtt");
  await once(socket, "open");
  for (const byte of [0x10, 0xff, 0xff, 0xff, 0x60]) socket.send(Uint8Array.of(byte));
  await once(socket, "close", { signal: AbortSignal.timeout(8000) });
});

test("guests cannot fill a room so that its host is shut out", async () => {
  const site = await testSite({ password: "sesame" });
  await (await visit(site, USER)).enters(ROOM);
  const entered = await Promise.all(
    Array.from({ length: 40 }, async () => (await visit(site)).enters(ROOM)),
  );
  expect(entered.filter(Boolean)).toHaveLength(37);
  expect(await (await visit(site, USER)).enters(ROOM)).toBe(true);
});

test("a request that offers another upgrade is answered as if it did not", async () => {
  const site = await testSite();
  const offer = { connection: "Upgrade, HTTP2-Settings", upgrade: "h2c", "http2-settings": "" };
  expect(await site.ask("/healthz", offer)).toMatchObject({ status: 200, text: "ok" });
});

test("open links give readers the app's files, and neither keys nor the proxy", async () => {
  const provider = {
    id: "p",
    name: "P",
    protocol: "openai-chat",
    baseUrl: "https://p.example",
    apiKey: "sk-1",
    models: [],
  };
  const files = {
    "dist/assets/a.js": "code",
    "dist/sw.js": "worker",
    "dist/notes.txt": "private",
    "dist/config.json": "sk-1",
  };
  const options = {
    password: "sesame",
    files,
    config: { ...DEFAULT_CONFIG, providers: [provider] },
  };
  const [open, closed] = [await testSite({ ...options, openLinks: true }), await testSite(options)];
  const statuses = (site, paths) =>
    Promise.all(paths.map(async (path) => (await site.ask(path, { accept: "text/html" })).status));
  const forReaders = ["/share", "/live", "/c/abc", "/assets/a.js", "/sw.js"];
  const forUsers = [
    "/",
    "/new",
    "/login",
    "/config.json",
    "/c/../config.json",
    "/assets/%2e%2e/config.json",
    "/proxy",
    "/relay",
    "/notes.txt",
  ];
  expect(await statuses(open, forReaders)).toEqual(forReaders.map(() => 200));
  expect(await statuses(open, forUsers)).toEqual(forUsers.map(() => 401));
  expect(await statuses(closed, forReaders)).toEqual(forReaders.map(() => 401));
  expect((await open.ask("/config.json", USER)).text).toContain("sk-1");
});
