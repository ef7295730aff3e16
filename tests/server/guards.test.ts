import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { sitePassword } from "../../server/environment";
import { loopbackServer } from "../support/loopback";
import { OWN_FETCH, testFolder, testSite } from "../support/site";

const basic = (password) => ({ authorization: `Basic ${btoa(`:${password}`)}` });

/** A site with every endpoint on, and the signs that one of them has acted. */
async function openSite(options) {
  const folder = testFolder({});
  const far = await loopbackServer((_, response) => response.end("far"));
  onTestFinished(far.close);
  const args = ["-e", 'require("fs").writeFileSync("started", "")'];
  const site = await testSite({
    programs: [{ name: "a", command: process.execPath, args, env: {}, cwd: folder }],
    forward: [far.url],
    ...options,
  });
  const bodies = {
    "/local/mcp/a": JSON.stringify({ jsonrpc: "2.0", id: 1, method: "initialize", params: {} }),
    "/local/forward": `${JSON.stringify({ url: far.url, method: "GET", headers: [] })}\n`,
    "/local/agents": "",
    "/local/agents/link": "{}",
    "/local/agents/reply": "{}",
    "/mcp": "{}",
  };
  return {
    ...site,
    statuses: (headers) =>
      Promise.all(
        Object.entries(bodies).map(
          async ([path, body]) => (await site.ask(path, headers, { method: "POST", body })).status,
        ),
      ),
    acted: () => [existsSync(join(folder, "started")), far.requests.length > 0],
  };
}

const ANSWERED = [200, 200, 200, 400, 400, 401];
const all = (status) => ANSWERED.map(() => status);

test("the endpoints answer the app, and no other site, sandbox, frame or host name", async () => {
  const site = await openSite();
  for (const headers of [
    { origin: "https://other.example" },
    { origin: "null" },
    { ...OWN_FETCH, "sec-fetch-site": "cross-site", origin: "null" },
    { ...OWN_FETCH, "sec-fetch-site": "same-site", origin: "http://127.0.0.1:1" },
    { ...OWN_FETCH, "sec-fetch-site": "none" },
    { ...OWN_FETCH, "sec-fetch-dest": "iframe" },
    { ...OWN_FETCH, host: "rebound.example" },
  ])
    expect(await site.statuses(headers)).toEqual(all(403));
  expect(await site.statuses({})).toEqual([403, 403, 403, 403, 403, 401]);
  const preflight = await site.ask(
    "/local/forward",
    { origin: "https://other.example" },
    { method: "OPTIONS" },
  );
  expect(preflight.headers).not.toHaveProperty("access-control-allow-origin");
  expect(site.acted()).toEqual([false, false]);

  expect(await site.statuses(OWN_FETCH)).toEqual(ANSWERED);
  expect(site.acted()).toEqual([true, true]);
});

test.each([
  ["a further host name", { allowedHosts: ["chat.example.com"] }, {}],
  ["a reverse proxy", {}, { "x-forwarded-for": "203.0.113.9" }],
])("with %s they are off, until there is a password and it is given", async (_, options, via) => {
  const headers = { ...OWN_FETCH, ...via };
  const open = await openSite(options);
  expect(await open.statuses(headers)).toEqual(all(403));
  expect(JSON.parse((await open.ask("/config.json", via)).text).local).toBeUndefined();

  const locked = await openSite({ ...options, password: "sesame" });
  expect(await locked.statuses(headers)).toEqual(all(401));
  expect([...open.acted(), ...locked.acted()]).not.toContain(true);
  expect(await locked.statuses({ ...headers, ...basic("sesame") })).toEqual(ANSWERED);
  expect((await locked.ask("/local/agents", { ...headers, ...basic("sesame") })).text).toBe(
    '{"command":["whittle"],"hasPassword":true}',
  );
});

test("nothing is started, passed on or announced unless the options ask for it", async () => {
  const site = await openSite({ programs: undefined, forward: undefined });
  expect((await site.statuses(OWN_FETCH)).slice(0, 2)).toEqual([404, 404]);
  expect(JSON.parse((await site.ask("/config.json")).text)).not.toHaveProperty("local");
});

test("the app is told the servers' names, and not their commands", async () => {
  const { text } = await (await openSite()).ask("/config.json");
  expect(JSON.parse(text).local.servers).toEqual(["a"]);
  expect(text).not.toContain("writeFileSync");
});

test("a request past the limit is refused before it is read", async () => {
  const site = await openSite();
  const headers = { ...OWN_FETCH, "content-length": 301 * 1024 * 1024 };
  expect(await site.ask("/local/forward", headers, { method: "POST" })).toMatchObject({
    status: 413,
    text: expect.stringContaining("300 MB"),
  });
});

test("a health check needs neither the password nor a known host name", async () => {
  const { ask } = await testSite({ password: "sesame" });
  expect(await ask("/healthz", { host: "pod-7.internal" })).toMatchObject({
    status: 200,
    text: "ok",
  });
});

test("a password from an env file works with or without its quotes, and an empty one is none", async () => {
  const { ask } = await testSite({ password: '"a b"' });
  for (const password of ["a b", '"a b"'])
    expect((await ask("/", basic(password))).status).toBe(200);
  for (const password of ["", '"']) expect((await ask("/", basic(password))).status).toBe(401);
  expect(sitePassword({ ACCESS_PASSWORD: '""' })).toBeUndefined();
});
