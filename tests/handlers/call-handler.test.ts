import { gzipSync } from "node:zlib";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { LIMITS } from "../../src/domain/limits";
import { say } from "../../src/domain/phrases/say";
import { callHandler } from "../../src/handlers/call-handler";
import { DEFAULT_HANDLER } from "../../src/handlers/handler";
import { activeYaml, saveHandlers } from "../../src/handlers/handler-sets";
import { createHandlers } from "../../src/handlers/handlers";
import { readPage } from "../../src/handlers/read-page";
import { download, wholeBody } from "../../src/handlers/replies/download";
import { readHandlers } from "../../src/handlers/yaml/read-handlers";
import { isLoopbackHost } from "../../src/lib/network/ip-address";
import { loopbackServer } from "../support/loopback";
import { inWords } from "../support/phrases";
import { testSite } from "../support/site";
import { testStore } from "../support/store";

const never = new AbortController().signal;

async function serve(respond) {
  const server = await loopbackServer(respond);
  onTestFinished(server.close);
  return server;
}

const answering = (type, body, status = 200) =>
  serve((_, response) =>
    response.writeHead(status, type ? { "content-type": type } : {}).end(body),
  );

async function start(
  url,
  yaml = "match: x",
  { message = "hello", secrets = {}, signal = never, baseUrl = url } = {},
) {
  const { vault } = await testStore();
  for (const [name, value] of Object.entries(secrets)) await vault.set(`secret:${name}`, value);
  const [handler] = readHandlers(`handler_url: ${url}\n${yaml}`).handlers;
  return callHandler(handler, message, { baseUrl: new URL(baseUrl), vault, signal });
}

async function collect(events) {
  const reply = { text: "" };
  for await (const { type, text = "", ...rest } of await events)
    Object.assign(reply, rest, type === "text" && { text: reply.text + text });
  return reply.failure ? { ...reply, failure: inWords(reply.failure) } : reply;
}

const POST =
  "match: x\nmethod: POST\nenv:\n  AUTH: Bearer $TOKEN\n  BRACED: ${TOKEN}s\n  PRICE: $$5";

describe("the request", () => {
  test("GET sends the whole message, keeps the address's own query, and sends no secret", async () => {
    const server = await answering("text/plain", "ok");
    const message = "a & b=c + é\n#two $TOKEN";
    const yaml = "match: x\nenv:\n  AUTH: $TOKEN";
    await collect(
      start(`${server.url}/h?sig=a%2Fb,c&flag`, yaml, { message, secrets: { TOKEN: "s3cret" } }),
    );
    expect(server.requests[0].url).toBe(
      `/h?sig=a%2Fb,c&flag&message=${encodeURIComponent(message)}`,
    );
    expect(JSON.stringify(server.requests)).not.toContain("s3cret");
  });

  test("POST sends the message and the env as JSON, with secrets filled in", async () => {
    const server = await answering("text/plain", "ok");
    await collect(
      start(`${server.url}/h`, POST, { message: "$TOKEN", secrets: { TOKEN: "s$&t" } }),
    );
    const [{ url, headers, body }] = server.requests;
    expect([url, headers["content-type"]]).toEqual(["/h", "application/json"]);
    expect(JSON.parse(body)).toEqual({
      message: "$TOKEN",
      env: { AUTH: "Bearer s$&t", BRACED: "s$&ts", PRICE: "$5" },
    });
  });

  test("a missing secret is named, and nothing is sent", async () => {
    const server = await answering("text/plain", "ok");
    const { failure } = await collect(start(server.url, POST));
    expect(failure.message).toContain("secret TOKEN");
    expect(server.requests).toEqual([]);
  });

  test("a ChatCraft handler gets ?url=", async () => {
    const server = await answering("text/plain", "ok");
    await collect(
      start(`${server.url}/h`, "matchPattern: x\nmethod: POST", {
        message: "https://a.example/?b",
      }),
    );
    expect(server.requests).toMatchObject([
      { method: "POST", url: "/h?url=https%3A%2F%2Fa.example%2F%3Fb", body: "" },
    ]);
  });
});

describe("the reply", () => {
  test("a plain body is passed on as it arrives, also when a chunk ends within a character", async () => {
    let response;
    const bytes = Buffer.from("one é two");
    const server = await serve((_, own) => (response = own).write(bytes.subarray(0, 5)));
    const events = await start(server.url);
    expect((await events.next()).value).toEqual({ type: "text", text: "one " });
    response.end(bytes.subarray(5));
    expect(await collect(events)).toEqual({ text: "é two" });
  });

  test("an event stream ends at [DONE], though the connection stays open", async () => {
    const server = await serve((_, response) => {
      response.writeHead(200, { "content-type": "text/event-stream" });
      response.write(
        ": hi\r\n\r\ndata: Hel\r\n\r\nid: 1\ndata:lo\n\ndata:  you\ndata: two\n\ndata: [DONE]\n\ndata: no\n\n",
      );
    });
    expect(await collect(start(server.url))).toEqual({ text: "Hello you\ntwo" });
  });

  test.each([
    ["text/event-stream", "data: a\n\ndata: last", "alast"],
    ["application/json", '{"a_b":"*c*"}', '```json\n{"a_b":"*c*"}\n```'],
    ["text/plain; charset=shift_jis", Buffer.from([0x93, 0xfa, 0x96, 0x7b]), "日本"],
    ["text/plain", Buffer.from("café au lait", "latin1"), "café au lait"],
    ["text/plain", Buffer.from("\ufeffwide", "utf16le"), "wide"],
    ["text/plain; charset=nonsense", "\ufeffé", "é"],
    ["application/octet-stream", "only text", "only text"],
  ])("%s %j is read as text", async (type, body, text) => {
    expect(await collect(start((await answering(type, body)).url))).toEqual({ text });
  });

  test.each([
    ["application/octet-stream", "%PDF-1.4", "/a%20b", "a b.pdf", "application/pdf"],
    ["image/webp", "RIFF", "/cat.webp", "cat.webp", "image/webp"],
    [undefined, Buffer.from([0xff, 0xd8, 0xff, 0]), "/cat.php", "cat.php.jpeg", "image/jpeg"],
    ["application/zip", "PK\x03\x04\0\0", "/all.zip", "all.zip", "application/zip"],
  ])("%s %j is a file", async (stated, body, path, name, type) => {
    const { file } = await collect(start((await answering(stated, body)).url + path));
    expect([file.name, file.type, file.size]).toEqual([name, type, body.length]);
  });

  test("an empty reply says so", async () => {
    const { text } = await collect(start((await answering("", "", 204)).url));
    expect(text).toContain("answered 204, with no content");
  });
});

describe("failures", () => {
  test("an error has its status and body, without the secrets that it repeats", async () => {
    const server = await serve((request, response) => response.writeHead(422).end(request.body));
    const { failure } = await collect(start(server.url, POST, { secrets: { TOKEN: "s3cret" } }));
    expect(failure).toMatchObject({ status: 422, message: expect.stringContaining("422") });
    expect(failure.detail).toContain('"AUTH":"Bearer $TOKEN"');
  });

  test("an error event fails the reply and keeps what came before", async () => {
    const server = await answering("text/event-stream", "data: a\n\nevent: error\ndata: full\n\n");
    expect(await collect(start(server.url))).toMatchObject({
      text: "a",
      failure: { detail: "full" },
    });
  });

  test("a broken connection is a failure after the text so far", async () => {
    let response;
    const server = await serve((_, own) => (response = own).write("half"));
    const events = await start(server.url);
    expect((await events.next()).value.text).toBe("half");
    response.destroy();
    expect((await collect(events)).failure.message).toContain("broke");
  });

  test("Stop ends the reply quietly and closes the connection", async () => {
    let closed;
    const server = await serve((_, response) => {
      closed = new Promise((resolve) => response.on("close", resolve));
      response.write("half");
    });
    const stop = new AbortController();
    const events = await start(server.url, undefined, { signal: stop.signal });
    await events.next();
    stop.abort();
    expect(await collect(events)).toEqual({ text: "" });
    await closed;
  });

  test("a message that is too long for a URL suggests POST", async () => {
    const server = await answering("text/plain", "ok");
    const { failure } = await collect(
      start(server.url, undefined, { message: "x".repeat(20_000) }),
    );
    expect(failure.fix).toContain("method: POST");
  });

  test.each(["declared", "streamed"])("a %s size past the limit is refused", async (how) => {
    const size = LIMITS.handlerResponseBytes + 1;
    const server = await serve((_, response) => {
      if (how === "declared") response.writeHead(200, { "content-length": size }).write("x");
      else response.write(Buffer.alloc(size));
    });
    const { failure } = await collect(start(server.url));
    expect(failure).toMatchObject({ kind: "limit", message: expect.stringContaining("25 MB") });
  });

  test.each(["before", "after"])("silence %s the headers ends the request", async (when) => {
    const server = await serve((_, response) => when === "after" && response.write("x"));
    const reply = await download(new URL(server.url), { signal: never }, { silenceMs: 200 });
    const failure = reply.ok
      ? await wholeBody(reply.value.body).catch((cut) => cut.failure)
      : reply.error;
    expect(say(failure.message)).toContain("sent nothing for 0.2 seconds");
  });
});

describe("pages", () => {
  const importing = async (baseUrl, address) => {
    const handlers = createHandlers({ store: await testStore(), baseUrl: new URL(baseUrl) });
    return collect(handlers.reply(`/import ${address}`, "user", never));
  };

  test("with nothing saved, only /import with an address matches, and needs no worker", async () => {
    const handlers = createHandlers({
      store: await testStore(),
      baseUrl: new URL("http://localhost/"),
    });
    expect(await handlers.match("/import https://example.com", "user")).toEqual({
      url: DEFAULT_HANDLER.url,
      method: "GET",
    });
    for (const text of ["/import", "see /import https://example.com", "https://example.com"])
      expect(await handlers.match(text, "user")).toBeUndefined();
    expect(await handlers.match("/import https://example.com", "model")).toBeUndefined();
  });

  test.each([404, 200])(
    "a host that answers /proxy with a %i page has no proxy, so the page is fetched directly",
    async (status) => {
      const host = await answering("text/html", "<p>Some other site’s fallback</p>", status);
      const page = await answering("text/plain", "the page");
      expect(await importing(`${host.url}/app/`, page.url)).toEqual({ text: "the page" });
      expect(host.requests[0].url).toMatch(/^\/app\/proxy\?message=%2Fimport%20http/);
    },
  );

  test("with no proxy, a page that cannot be read directly is explained", async () => {
    const host = await answering("text/html", "", 404);
    const page = await serve((_, response) => response.destroy());
    expect((await importing(host.url, page.url)).failure.message).toMatch(/CORS.*no proxy/);
  });

  test("the proxy's refusal is final, and is passed on in its words", async () => {
    const page = await answering("text/plain", "the page");
    const { failure } = await importing((await testSite()).url, page.url);
    expect(failure).toMatchObject({ status: 403, message: expect.stringContaining("app itself") });
    expect(page.requests).toEqual([]);
  });

  /** The events of an import through the real proxy. Node's fetch sends no Origin by itself. */
  async function proxied(respond) {
    const [page, site] = [await serve(respond), await testSite({ mayContact: isLoopbackHost })];
    const { fetch } = globalThis;
    vi.stubGlobal("fetch", (url, init) => fetch(url, { ...init, headers: { origin: site.url } }));
    onTestFinished(() => vi.unstubAllGlobals());
    const handlers = createHandlers({ store: await testStore(), baseUrl: new URL(site.url) });
    return { page, events: handlers.reply(`/import ${page.url}`, "user", never) };
  }

  test("text streams through the proxy, and a break is blamed on the page's host", async () => {
    let upstream;
    const { page, events } = await proxied((_, response) => (upstream = response).write("First"));
    expect((await events.next()).value).toEqual({ type: "text", text: "First" });
    upstream.destroy();
    expect((await collect(events)).failure.message).toBe(
      `The connection to ${new URL(page.url).host} broke before the reply ended.`,
    );
  });

  test("a page that unpacks to more than the limit is refused in words", async () => {
    const packed = gzipSync(Buffer.alloc(2 * LIMITS.handlerResponseBytes));
    const { events } = await proxied((_, response) =>
      response.writeHead(200, { "content-encoding": "gzip" }).end(packed),
    );
    expect(await collect(events)).toEqual({
      text: "",
      failure: { kind: "limit", message: "The reply is larger than the limit of 25 MB." },
    });
  });

  test("with no proxy, a model cannot have the browser read a private address", async () => {
    const host = await answering("text/html", "", 404);
    const page = await answering("text/plain", "the page");
    const result = await readPage(
      { baseUrl: new URL(host.url.replace("127.0.0.1", "localhost")) },
      page.url,
      never,
    );
    expect(result.error).toContain("Only public pages");
    expect(page.requests).toEqual([]);
    expect((await readPage({ baseUrl: new URL(host.url) }, "data:,x", never)).error).toContain(
      "not a web address",
    );
  });
});

test("saving merges the sets in force into one, and leaves those under review", async () => {
  const store = await testStore();
  const set = (id, createdAt, enabled) => ({
    id,
    createdAt,
    updatedAt: 1,
    enabled,
    yaml: `# ${id}\n`,
  });
  await store.write((tx) =>
    tx.putMany("handlers", [set("a", 2, true), set("b", 1, true), set("c", 0, false)]),
  );
  expect(activeYaml(await store.read.all("handlers"))).toBe("# b\n---\n# a\n");
  await saveHandlers(store, "# both");
  expect(await store.read.all("handlers")).toMatchObject([
    { id: "b", yaml: "# both" },
    set("c", 0, false),
  ]);
});
