import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from "node:zlib";
import { expect, onTestFinished, test } from "vitest";
import { addressRefusal } from "../../server/page-addresses";
import { createCookieJar } from "../../server/page-cookies";
import { LIMITS } from "../../src/domain/limits";
import { loopbackServer } from "../support/loopback";
import { OWN_FETCH as OWN, testSite } from "../support/site";

const LOOPBACK = { address: "127.0.0.1", family: 4 };
const onlyLoopback = (address) => address === LOOPBACK.address;

async function upstream(respond = (_, response) => response.end("the page")) {
  const server = await loopbackServer(respond);
  onTestFinished(server.close);
  return { ...server, named: server.url.replace("127.0.0.1", "pages.test") };
}

async function proxy(options) {
  const site = await testSite({
    mayContact: onlyLoopback,
    resolve: async () => [LOOPBACK],
    ...options,
  });
  return {
    ...site,
    get: (url, headers = OWN) => site.ask(`/proxy?url=${encodeURIComponent(url)}`, headers),
  };
}

test("a page comes back as inert bytes, with none of its headers and none of the caller's", async () => {
  const page = await upstream((_, response) =>
    response
      .writeHead(200, { "content-type": "text/html", "set-cookie": "a=1" })
      .end("<script>1</script>"),
  );
  const query = new URLSearchParams({ message: `/import ${page.url}/a?b=1 please` });
  const reply = await (await proxy()).ask(`/proxy?${query}`, { ...OWN, cookie: "mine=1" });
  expect(reply.text).toBe("<script>1</script>");
  expect(reply.headers).toMatchObject({
    "content-type": "application/octet-stream",
    "content-disposition": "attachment",
    "content-security-policy": expect.stringContaining("sandbox"),
    "x-content-type-options": "nosniff",
    "cache-control": "no-store",
    "whittle-content-type": "text/html",
    "whittle-url": `${page.url}/a?b=1`,
  });
  expect(Object.keys(reply.headers).join()).not.toMatch(/set-cookie|access-control/);
  expect(page.requests[0].headers).not.toHaveProperty("cookie");
});

test("only a fetch from the app's own origin is answered", async () => {
  const [page, site] = [await upstream(), await proxy()];
  for (const headers of [
    {},
    { origin: "https://other.example" },
    { origin: "null" },
    { ...OWN, "sec-fetch-site": "cross-site" },
    { ...OWN, "sec-fetch-site": "same-site" },
    { ...OWN, "sec-fetch-site": "none" },
    { ...OWN, "sec-fetch-dest": "document" },
    { ...OWN, "sec-fetch-dest": "script" },
    { ...OWN, "sec-fetch-dest": "serviceworker" },
  ])
    expect((await site.get(page.url, headers)).status).toBe(403);
  expect(page.requests).toEqual([]);
  expect((await site.get(page.url, { origin: site.url })).text).toBe("the page");
});

test("by default a loopback target is refused, by its address or by a name that resolves to it", async () => {
  const [page, site] = [await upstream(), await proxy({ mayContact: undefined })];
  for (const url of [page.url, page.named, page.url.replace("127.0.0.1", "2130706433")])
    expect(await site.get(url)).toMatchObject({
      status: 403,
      text: expect.stringContaining("--allow-private"),
    });
  expect(page.requests).toEqual([]);
});

test("each redirect is checked again", async () => {
  const second = await upstream();
  const first = await upstream((_, response) =>
    response.writeHead(302, { location: second.named }).end(),
  );
  let checks = 0;
  const site = await proxy({ mayContact: () => ++checks === 1 });
  expect((await site.get(first.url)).status).toBe(403);
  expect([first.requests.length, second.requests.length]).toEqual([1, 0]);
});

test("a name is refused if any of its addresses is", async () => {
  const page = await upstream();
  let checks = 0;
  const site = await proxy({
    resolve: async () => [LOOPBACK, LOOPBACK],
    mayContact: () => ++checks === 1,
  });
  expect((await site.get(page.named)).status).toBe(403);
});

test("the connection goes to the address that was checked, with no second look-up", async () => {
  const page = await upstream();
  const asked = [];
  const site = await proxy({ resolve: async (name) => (asked.push(name), [LOOPBACK]) });
  expect((await site.get(page.named)).text).toBe("the page");
  expect(asked).toEqual(["pages.test"]);
  expect(page.requests[0].headers.host).toMatch(/^pages\.test:/);
});

test("redirects are followed, but not in a loop or to another scheme", async () => {
  const targets = { "/old": "new", "/loop": "/loop", "/data": "data:,x" };
  const page = await upstream(({ url }, response) =>
    url in targets ? response.writeHead(301, { location: targets[url] }).end() : response.end(url),
  );
  const site = await proxy();
  expect(await site.get(`${page.url}/old`)).toMatchObject({
    text: "/new",
    headers: { "whittle-url": `${page.url}/new` },
  });
  expect((await site.get(`${page.url}/loop`)).text).toContain("more than 10 times");
  expect((await site.get(`${page.url}/data`)).text).toContain("only https: and http:");
  expect((await site.get("nonsense")).status).toBe(400);
});

test("the proxy cannot be made to read the server's own config.json", async () => {
  const site = await proxy({ config: { providers: [{ apiKey: "sk-private" }] } });
  expect(await site.get(`${site.url}/config.json`)).toMatchObject({
    status: 508,
    text: expect.not.stringContaining("sk-"),
  });
});

test("a page's error keeps its status and body, and the proxy's own failures are told apart", async () => {
  const page = await upstream(({ url }, response) =>
    url === "/cut" ? response.destroy() : response.writeHead(404).end("gone"),
  );
  const site = await proxy();
  expect(await site.get(page.url)).toMatchObject({
    status: 404,
    text: "gone",
    headers: { "whittle-proxy": "page" },
  });
  expect(await site.get(`${page.url}/cut`)).toMatchObject({
    status: 502,
    headers: { "whittle-proxy": "failed" },
  });

  const unknown = await proxy({ resolve: () => Promise.reject({ code: "ENOTFOUND" }) });
  expect((await unknown.get(page.named)).text).toBe("pages.test was not found. Check the address.");
});

test.each([
  ["gzip", gzipSync],
  ["br", brotliCompressSync],
])("a page sent with %s is unpacked", async (encoding, pack) => {
  const page = await upstream((_, response) =>
    response.writeHead(200, { "content-encoding": encoding }).end(pack("packed")),
  );
  expect((await (await proxy()).get(page.url)).text).toBe("packed");
});

test("a declared size past the limit is refused, and any other body ends a byte past it", async () => {
  const limit = LIMITS.handlerResponseBytes;
  const packed = gzipSync(Buffer.alloc(2 * limit));
  const page = await upstream(({ url }, response) => {
    if (url === "/declared") response.writeHead(200, { "content-length": limit + 1 }).write("x");
    else response.writeHead(200, { "content-encoding": "gzip" }).end(packed);
  });
  const site = await proxy();
  expect((await site.get(`${page.url}/declared`)).text).toBe(
    "The page is larger than the limit of 25 MB.",
  );
  expect((await site.get(`${page.url}/packed`)).bytes.length).toBe(limit + 1);
});

test("a page that falls silent is given up, before or after its headers", async () => {
  const page = await upstream(({ url }, response) => url === "/after" && response.write("x"));
  const site = await proxy({ silenceMs: 200 });
  expect(await site.get(`${page.url}/before`)).toMatchObject({
    status: 504,
    text: expect.stringContaining("sent nothing"),
  });
  const reply = await fetch(`${site.url}/proxy?url=${page.url}/after`, { headers: OWN });
  await expect(reply.text()).rejects.toThrow("terminated");
});

test("when the app gives up, so does the proxy", async () => {
  const stop = new AbortController();
  let closed;
  const page = await upstream((_, response) => {
    closed = new Promise((resolve) => response.on("close", resolve));
    stop.abort();
  });
  const site = await proxy();
  const asking = fetch(`${site.url}/proxy?url=${page.url}`, { headers: OWN, signal: stop.signal });
  await expect(asking).rejects.toThrow("aborted");
  await closed;
});

test("a page that is still coming is dropped when the app stops reading", async () => {
  let closed;
  const page = await upstream((_, response) => {
    closed = new Promise((resolve) => response.on("close", () => resolve(response.writableEnded)));
    response.write("x");
  });
  const reply = await fetch(`${(await proxy()).url}/proxy?url=${page.url}`, { headers: OWN });
  await reply.body.cancel();
  expect(await closed).toBe(false);
});

test.each([
  ["100 kB of headers", { link: "x".repeat(100_000) }, "the page"],
  ["bare deflate", { "content-encoding": "deflate" }, deflateRawSync("the page")],
  ["wrapped deflate", { "content-encoding": "Deflate" }, deflateSync("the page")],
])("a page with %s is read", async (_, headers, body) => {
  const page = await upstream((_, response) => response.writeHead(200, headers).end(body));
  expect((await (await proxy()).get(page.url)).text).toBe("the page");
});

test("a redirect gets its own cookie back, and the next page starts without it", async () => {
  const page = await upstream(({ headers }, response) =>
    headers.cookie === "seen=1"
      ? response.end("the page")
      : response.writeHead(302, { location: "/", "set-cookie": "seen=1; Path=/" }).end(),
  );
  const site = await proxy();
  expect((await site.get(page.url)).text).toBe("the page");
  await site.get(page.url);
  const sent = page.requests.map(({ headers }) => headers.cookie);
  expect(sent).toEqual([undefined, "seen=1", undefined, "seen=1"]);
});

test("a cookie stays with the host or the domain that set it", () => {
  const jar = createCookieJar();
  jar.take(new URL("https://id.news.example/"), [
    "host=1",
    "wide=1; Domain=.news.example",
    "safe=1; Domain=news.example; Secure",
    "foreign=1; Domain=other.example",
    "top=1; Domain=example",
  ]);
  const sentTo = (address) => jar.headerFor(new URL(address));
  expect(sentTo("https://id.news.example/")).toBe("host=1; wide=1; safe=1");
  expect(sentTo("http://www.news.example/")).toBe("wide=1");
  expect(sentTo("https://other.example/") + sentTo("https://badnews.example/")).toBe("");
});

test("a VPN's range is named, and its option allows names in that range and nothing more", () => {
  expect(addressRefusal("a.example", ["198.19.0.7"], {})).toMatch(/198\.18\.0\.0\/15.*--allow-vpn/);
  const vpn = { allowVpn: true };
  expect(addressRefusal("a.example", ["198.18.0.7", "93.184.216.34"], vpn)).toBeUndefined();
  for (const [name, addresses] of [
    ["198.18.0.7", ["198.18.0.7"]],
    ["a.example", ["198.18.0.7", "10.0.0.1"]],
    ["a.example", ["127.0.0.1"]],
    ["a.example", []],
  ])
    expect(addressRefusal(name, addresses, vpn)).toContain("--allow-private");
});
