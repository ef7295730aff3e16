import { once } from "node:events";
import { gzipSync } from "node:zlib";
import { expect, onTestFinished, test, vi } from "vitest";
import {
  commandOffer,
  fetchService,
  readFromPort,
  utf8,
  whyUnreachable,
  writeToPort,
} from "../../src/lib";
import { loopbackServer, stoppedServerUrl } from "../support/loopback";
import { fetchAsApp, testSite } from "../support/site";

async function upstream(respond) {
  const server = await loopbackServer(respond, { cors: false });
  onTestFinished(server.close);
  return server;
}

/** The app believes that `offered` are passed on. The server passes on `forward`. */
async function forwardTo(forward, offered = forward) {
  const site = await testSite({ forward });
  const native = fetch;
  vi.stubGlobal("fetch", (url, init) =>
    String(url).endsWith("/local/forward") ? fetchAsApp(url, init, native) : native(url, init),
  );
  commandOffer.set({ base: `${site.url}/local/`, origins: offered });
  onTestFinished(() => {
    commandOffer.set(undefined);
    vi.unstubAllGlobals();
  });
  return site;
}

test("a request arrives with its method, headers and body, and its response comes back whole", async () => {
  const far = await upstream((_, response) =>
    response
      .writeHead(207, { "content-encoding": "gzip", etag: "7", "set-cookie": "a=1" })
      .end(gzipSync("zwölf\n")),
  );
  await forwardTo([far.url]);
  const headers = {
    authorization: "Basic eA==",
    depth: "1",
    cookie: "mine=1",
    origin: "https://a.example",
  };
  const response = await fetchService(`${far.url}/a%2Fb?c=d`, {
    method: "PROPFIND",
    headers,
    body: "é\n\n",
  });
  expect([response.status, await response.text()]).toEqual([207, "zwölf\n"]);
  expect(response.headers.get("etag")).toBe("7");
  expect([...response.headers.keys()].join()).not.toMatch(/cookie|content-encoding/);
  const [request] = far.requests;
  expect(request).toMatchObject({ method: "PROPFIND", url: "/a%2Fb?c=d", body: "é\n\n" });
  expect(request.headers).toMatchObject({
    authorization: "Basic eA==",
    depth: "1",
    via: "1.1 whittle",
  });
  expect(Object.keys(request.headers).join()).not.toMatch(/cookie|origin/);
});

test("a stream is passed on as it comes, and stopping it closes the far connection", async () => {
  let closed;
  const far = await upstream((_, response) => {
    closed = once(response, "close");
    response.write("first");
  });
  await forwardTo([far.url]);
  const stop = new AbortController();
  const reader = (await fetchService(far.url, { signal: stop.signal })).body.getReader();
  expect(new TextDecoder().decode((await reader.read()).value)).toBe("first");
  stop.abort();
  await expect(reader.read()).rejects.toMatchObject({ name: "AbortError" });
  await closed;
});

test("a body that breaks off is an error, and not a short body", async () => {
  let cut;
  const far = await upstream((_, response) => {
    response.write("first");
    cut = () => response.destroy();
  });
  await forwardTo([far.url]);
  const response = await fetchService(far.url);
  cut();
  await expect(response.text()).rejects.toThrow();
});

test("only the named origin is reached, also by a redirect", async () => {
  const other = await upstream((_, response) => response.end("other"));
  const far = await upstream(({ url, method }, response) => {
    const location = { "/away": other.url, "/near": "/here" }[url];
    response.writeHead(location ? 302 : 200, location && { location }).end(`${method} ${url}`);
  });
  await forwardTo([far.url], [far.url, other.url]);
  await expect(fetchService(other.url)).rejects.toThrow(
    `Requests to ${other.url} are not passed on`,
  );
  expect((await fetchService(`${far.url}/away`)).status).toBe(302);
  expect((await fetchService(`${far.url}/near`, { redirect: "manual" })).status).toBe(302);
  expect(await (await fetchService(`${far.url}/near`, { method: "POST" })).text()).toBe(
    "GET /here",
  );
  expect(other.requests).toEqual([]);
});

test("a Whittle cannot be read through it, and a server that is down is called so", async () => {
  const [whittle, down] = [await testSite(), await stoppedServerUrl()];
  await forwardTo([whittle.url, down]);
  expect((await fetchService(`${whittle.url}/config.json`)).status).toBe(508);
  await expect(fetchService(down)).rejects.toThrow("ECONNREFUSED");
  expect(await whyUnreachable(new URL(whittle.url))).toBe("down");
});

test("bytes cross a port in order, with their error, and a reader that stops ends the writer", async () => {
  const cross = (open) => {
    const { port1, port2 } = new MessageChannel();
    const over = writeToPort(port1, open);
    return { over, body: readFromPort(port2, new AbortController().signal) };
  };
  const text = (open) => new Response(cross(open).body).text();
  expect(
    await text(async function* () {
      yield* ["a", "b"].map(utf8);
    }),
  ).toBe("ab");
  await expect(
    text(async function* () {
      yield utf8("a");
      throw new Error("Cut");
    }),
  ).rejects.toThrow("Cut");

  let given;
  const endless = cross(async function* (signal) {
    for (given = signal; ;) yield utf8("a");
  });
  const reader = endless.body.getReader();
  await reader.read();
  await reader.cancel();
  await endless.over;
  expect(given.aborted).toBe(true);
});
