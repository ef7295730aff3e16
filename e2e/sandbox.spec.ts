import { createServer } from "node:net";
import { loopbackServer } from "../tests/support/loopback";
import { button, lastAnswer, send, toolCall } from "./support/actions";
import { test as base, expect } from "./support/test";
import { callTool, callTools, moduleRecord, openToolChat } from "./support/tool-calls";

const test = base.extend({
  /** Counts connections, so that even one which never carries a request is seen. */
  // eslint-disable-next-line no-empty-pattern -- Playwright reads dependencies from the pattern.
  async forbidden({}, use) {
    const server = createServer((socket) => {
      forbidden.connections++;
      socket.destroy();
    });
    await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
    const forbidden = { url: `http://127.0.0.1:${server.address().port}`, connections: 0 };
    await use(forbidden);
    server.close();
  },
  async granted({ forbidden }, use) {
    const server = await loopbackServer(({ url }, response) => {
      if (url === "/redirect") return response.writeHead(302, { location: forbidden.url }).end();
      const type = url === "/events" ? "text/event-stream" : "text/javascript";
      response.writeHead(200, { "content-type": type }).end("export const answer = 42;\n\n");
    });
    await use(server);
    await server.close();
  },
});

const sandboxFrames = (page) => page.locator('iframe[title="Tool sandbox"]');

/** Tries each way out, none of them through the sandbox's own wrappers, and lists those that worked. */
const PROBE = `
async function working(ways) {
  const tried = Object.entries(ways).map(async ([name, way]) => {
    try { return (await way()) ? [name] : []; } catch { return []; }
  });
  return (await Promise.all(tried)).flat();
}
const opens = (target, event) => new Promise((resolve, reject) => {
  target.addEventListener(event, () => resolve(true));
  target.addEventListener("error", (error) => { error.preventDefault(); reject(); });
});
const script = (code) => "data:text/javascript," + encodeURIComponent(code);
const nativeFetch = (...args) => WorkerGlobalScope.prototype.fetch.apply(self, args);

/** @param {string} url */
export function network(url) {
  return working({
    fetch: () => nativeFetch(url),
    opaque: () => nativeFetch(url, { mode: "no-cors", keepalive: true }),
    xhr() {
      const request = new XMLHttpRequest();
      request.open("GET", url);
      request.send();
      return opens(request, "load");
    },
    events() {
      const source = new EventSource(url + "/events");
      return opens(source, "open").finally(() => source.close());
    },
    socket: () => opens(new WebSocket(url.replace("http", "ws")), "open"),
    font: () => new FontFace("a", "url(" + url + ")").load(),
    import: () => opens(new Worker(script('import "' + url + '/a.js"; postMessage(1)'), { type: "module" }), "message"),
    worker: () => opens(new Worker(script('fetch("' + url + '").then(() => postMessage(1), reportError)')), "message"),
  });
}

/** @param {string} app */
export function data(app) {
  return working({
    noOrigin: () => origin === "null",
    database: () => opens(indexedDB.open("whittle"), "success"),
    caches: () => caches.keys(),
    disk: () => navigator.storage.getDirectory(),
    locks: () => navigator.locks.query(),
    localStorage: () => localStorage,
    document: () => document,
    config: () => nativeFetch(app + "/config.json", { mode: "no-cors" }),
    eval: () => new Function("return true")(),
  });
}

/** @param {string} url */
export async function get(url) {
  return (await fetch(url)).text();
}`;

test("a tool reaches no storage, key or server, except the origin that it was granted", async ({
  page,
  model,
  baseURL,
  granted,
  forbidden,
}) => {
  await openToolChat(page, moduleRecord(PROBE));
  expect(
    await callTools(page, model, ["data", { app: baseURL }], ["network", { url: forbidden.url }]),
  ).toEqual(['["noOrigin"]', "[]"]);

  await openToolChat(page, moduleRecord(PROBE, { network: [granted.url, baseURL, "*"] }));
  const [data, allowed, other, redirected, blocked] = await callTools(
    page,
    model,
    ["data", { app: baseURL }],
    ["network", { url: granted.url }],
    ["network", { url: forbidden.url }],
    ["get", { url: `${granted.url}/redirect` }],
    ["get", { url: forbidden.url }],
  );
  expect(data).toBe('["noOrigin"]');
  expect(JSON.parse(allowed)).toEqual(["fetch", "opaque", "xhr", "events", "import", "worker"]);
  expect(granted.requests.some(({ headers }) => headers.upgrade === "websocket")).toBe(true);
  expect(other).toBe("[]");
  expect(redirected).toContain("may redirect to an origin that is not allowed");
  expect(blocked).toContain(`The sandbox blocked ${forbidden.url}`);
  expect(forbidden.connections).toBe(0);
});

test("a module imports from a granted origin only, and its storage is its own and lasts", async ({
  page,
  model,
  granted,
  forbidden,
}) => {
  const counter = (name) => `
    import { storage } from "whittle";
    import { answer } from "${granted.url}/library.js";
    export const permissions = { network: ["${granted.url}"] };
    export async function ${name}() {
      const count = ((await storage.get("count")) ?? answer) + 1;
      storage.set("count", count);
      return count;
    }
    export function ${name}_import(url: string) { return import(url); }`;
  const grants = { network: [granted.url] };
  await openToolChat(
    page,
    moduleRecord(counter("one"), grants),
    moduleRecord(counter("two"), grants),
    moduleRecord(counter("ungranted")),
  );
  expect(await callTool(page, model, "one")).toBe("43");
  await page.reload();
  const results = await callTools(
    page,
    model,
    ["one"],
    ["two"],
    ["ungranted"],
    ["one_import", { url: `${forbidden.url}/a.js` }],
  );
  expect(results).toEqual([
    "44",
    "43",
    expect.stringContaining(`blocked ${granted.url}`),
    expect.stringContaining(`blocked ${forbidden.url}`),
  ]);
  expect(forbidden.connections).toBe(0);
});

test("each bad tool ends in a clear result, and the next call works", async ({ page, model }) => {
  const bad = moduleRecord(`export const timeout = 3;
    export function spin() { for (;;) console.log("still here"); }
    export function hang() { return new Promise(() => {}); }
    export function huge() { return "x".repeat(50e6); }
    export function circular() { const a: any = {}; a.self = a; return a; }
    export function recurse(): number { return recurse() + 1; }
    export function late() { return new Promise(() => setTimeout(() => { throw new Error("Late"); })); }
    export function fine() { return "fine"; }`);
  const topLevel = moduleRecord(`export const timeout = 1;
    for (;;);
    export function never() {}`);
  await openToolChat(page, bad, topLevel);

  const names = ["spin", "hang", "never", "huge", "circular", "recurse", "late"];
  expect(await callTools(page, model, ...names.map((name) => [name]))).toEqual([
    expect.stringContaining("time limit of 3 s"),
    expect.stringContaining("time limit of 3 s"),
    expect.stringContaining("time limit of 1 s"),
    expect.stringContaining("the limit is 10 MB"),
    '{"self":"[Circular]"}',
    expect.stringMatching(/RangeError.*\(line 6\)/),
    expect.stringContaining("Error: Late (line 7)"),
  ]);
  await page.getByText("6 failed").click();
  await expect(toolCall(page, "spin").getByRole("group", { name: "Console" })).toContainText(
    /still here\s+Further output was dropped/,
  );
  expect(await callTool(page, model, "fine")).toBe("fine");
});

test("a sandbox is warm before the model asks, and Stop ends a spinning tool in it", async ({
  page,
  model,
  granted,
}) => {
  const source = `export const timeout = 600;
    await fetch("${granted.url}/top-level");
    export function spin() { for (;;); }`;
  const module = moduleRecord(source, { network: [granted.url] });
  await openToolChat(page, module);
  const reply = model.hold();
  await send(page, "Spin");
  const stream = await reply.stream;
  // One for the module, and one that any built-in can use.
  await expect(sandboxFrames(page)).toHaveCount(2);
  expect(granted.requests).toEqual([]);

  stream.call("spin");
  reply.end();
  await expect.poll(() => granted.requests.length).toBe(1);
  await expect(sandboxFrames(page)).toHaveCount(2);
  await button(page, "Stop").click();
  await expect(lastAnswer(page)).toHaveAttribute("data-status", "stopped");
  await expect(sandboxFrames(page)).toHaveCount(1);
});

test("what a model renders makes no request, and a preview's scripts wait for a click", async ({
  page,
  model,
  forbidden,
}) => {
  const { url } = forbidden;
  const code = `<link rel="preconnect" href="${url}"><link rel="stylesheet" href="${url}/a.css">
    <meta http-equiv="refresh" content="0;url=${url}"><style>@import "${url}/b.css";</style>
    <iframe srcdoc="&lt;link rel=preconnect href=${url}&gt;"></iframe><img alt="" src="${url}/a.png">
    <object data="${url}"></object><a href="${url}">Away</a>
    <form action="${url}"><button>Post</button></form>
    <p>Quiet</p><script>document.querySelector("p").textContent = "Ran"</script>`;
  const scripted = `<p>Quiet</p><script>
    let app = "open";
    try { top.localStorage; } catch { app = "closed"; }
    fetch("${url}").catch(() => (document.querySelector("p").textContent = "Blocked, app " + app));
    </script>`;
  const marks = {
    data: { values: [{ link: url }] },
    layer: [
      { mark: { type: "image", width: 9, height: 9 }, encoding: { url: { field: "link" } } },
      {
        mark: { type: "point", fill: `url(${url}/a.svg#a)` },
        encoding: { href: { field: "link" } },
      },
    ],
  };
  await openToolChat(page);
  const results = await callTools(
    page,
    model,
    ["render_chart", { spec: { data: { url }, mark: "bar" } }],
    ["render_chart", { spec: marks }],
    ["render_code", { code, language: "html" }],
    ["render_code", { code: scripted, language: "html" }],
  );
  expect(results[0]).toContain("cannot load data from a URL");
  const chart = page.getByRole("img", { name: "Chart" });
  await expect(chart.locator("path[data-tip]")).toHaveCount(1);
  expect(await chart.innerHTML()).not.toMatch(/href=|<image|url\(http/);

  const preview = (index) =>
    page.locator('iframe[title="HTML preview"]').nth(index).contentFrame().frameLocator("iframe");
  await preview(0).getByText("Away").click();
  await preview(0).getByText("Post").click();
  await expect(preview(0).locator("p")).toHaveText("Quiet");
  await expect(preview(1).locator("p")).toHaveText("Quiet");
  await button(page, "Run scripts").last().click();
  await expect(preview(1).locator("p")).toHaveText("Blocked, app closed");
  expect(forbidden.connections).toBe(0);
});
