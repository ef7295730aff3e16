import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { brotliDecompressSync, gunzipSync } from "node:zlib";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { startServer } from "../../server/server";
import { DEFAULT_CONFIG } from "../../src/domain/site/config";
import { INDEX, testSite } from "../support/site";

const SCRIPT = "export const a = 1;\n".repeat(100);
const files = {
  "dist/assets/a-1.js": SCRIPT,
  "dist/engines/py-1/a.wasm": "wasm",
  "dist/sw.js": "",
  "dist/sandbox.html": "<p>host</p>",
  "dist/icon.svg": "<svg/>",
  "dist/config.json": "private",
  "dist/.env": "private",
  "outside.txt": "private",
};
const HTML = { accept: "text/html,*/*" };
const ROUTES = ["/", "/c/abc", "/assets/a-1.js", "/sw.js", "/config.json", "/proxy", "/login"];
const config = {
  ...DEFAULT_CONFIG,
  providers: [{ id: "a", baseUrl: "https://a.example", apiKey: "sk-private" }],
};

describe("files", () => {
  test("routes get index.html, and missing files a 404", async () => {
    const { ask } = await testSite({ files });
    for (const path of ["/", "/c/abc", "/s?q=a.js", "/f/assets/x", "/f/caf%C3%A9", "//c", "/%"])
      expect(await ask(path)).toMatchObject({ status: 200, text: INDEX });
    expect((await ask("/f/my.tool", HTML)).text).toBe(INDEX);
    expect((await ask("/assets/gone.js", HTML)).status).toBe(404);
    for (const path of ["/engines/gone", "/c/assets/a-1.js", "/favicon.ico"])
      expect((await ask(path)).status).toBe(404);
  });

  test("no spelling of a path reaches a dot file, the folder above, or the config.json on disk", async () => {
    const { ask } = await testSite({ files });
    const paths =
      "/../outside.txt /%2e%2e/outside.txt /..%2foutside.txt /..\\outside.txt /.env //config.json /%63onfig.json /assets/../config.json /config.json/ /a%00";
    for (const path of paths.split(" ")) expect((await ask(path)).text).not.toContain("private");
  });

  test("versioned files are cached for good, and the entry points never", async () => {
    const { ask } = await testSite({ files });
    const caching = async (path) => (await ask(path)).headers["cache-control"];
    for (const path of ["/assets/a-1.js", "/engines/py-1/a.wasm"])
      expect(await caching(path)).toContain("immutable");
    for (const path of ["/", "/c/abc", "/index.html", "/sw.js", "/config.json", "/assets/gone.js"])
      expect(await caching(path)).toBe("no-store");
  });

  test("another file is revalidated, and is fresh once it changes", async () => {
    const { ask, root } = await testSite({ files });
    const known = { "if-none-match": (await ask("/icon.svg")).headers.etag };
    expect((await ask("/icon.svg", known)).status).toBe(304);
    await expect
      .poll(async () => {
        writeFileSync(join(root, "icon.svg"), "<new/>");
        return (await ask("/icon.svg", known)).text;
      })
      .toBe("<new/>");
  });

  test("text is compressed in a way that the client accepts", async () => {
    const { ask } = await testSite({ files });
    const bytes = async (accepted) =>
      (await ask("/assets/a-1.js", { "accept-encoding": accepted })).bytes;
    expect(String(brotliDecompressSync(await bytes("gzip, br")))).toBe(SCRIPT);
    expect(String(gunzipSync(await bytes("br;q=0, gzip;q=0.5")))).toBe(SCRIPT);
    expect(String(await bytes("identity"))).toBe(SCRIPT);
  });

  test("the page's policy is repeated in a header, which the sandbox's host and workers are spared", async () => {
    const { ask } = await testSite({ files });
    expect((await ask("/c/abc")).headers).toMatchObject({
      "content-security-policy": "script-src 'sha256-abc'; frame-ancestors 'none'",
      "x-content-type-options": "nosniff",
      "referrer-policy": "no-referrer",
    });
    for (const path of ["/sandbox.html", "/assets/a-1.js"])
      expect((await ask(path)).headers).not.toHaveProperty("content-security-policy");
    expect((await ask("/sandbox.html")).headers["x-frame-options"]).toBe("SAMEORIGIN");
    expect((await ask("/engines/py-1/a.wasm")).headers["content-type"]).toBe("application/wasm");
  });

  test("HEAD has no body, and other methods are refused", async () => {
    const { ask } = await testSite();
    expect(await ask("/", {}, { method: "HEAD" })).toMatchObject({ status: 200, text: "" });
    expect((await ask("/", {}, { method: "PUT" })).status).toBe(405);
  });
});

test("an unknown Host is refused on every route", async () => {
  const { ask } = await testSite({ files, config });
  for (const path of ROUTES)
    expect(await ask(path, { host: "rebound.example" })).toMatchObject({
      status: 403,
      text: expect.stringContaining("--allow-host"),
    });
});

test("a taken port is an error, not a move to another", async () => {
  const { url, root } = await testSite();
  const port = Number(new URL(url).port);
  const second = await startServer({ root, port, host: "localhost", allowedHosts: [], config });
  expect(second.error).toContain(`Port ${port} is already in use`);
});

test.each([
  ["answers to a public name", { allowedHosts: ["chat.example.com"] }, {}],
  ["is reached through a reverse proxy", {}, { "x-forwarded-for": "203.0.113.9" }],
])(
  "with no password, a server that %s offers neither keys nor the proxy",
  async (_, options, headers) => {
    const { ask } = await testSite({ config, ...options });
    expect(JSON.parse((await ask("/config.json", headers)).text)).toEqual({
      problems: [expect.stringContaining("ACCESS_PASSWORD")],
    });
    expect(await ask("/proxy", headers)).toMatchObject({
      status: 403,
      headers: { "whittle-proxy": "off" },
    });
    expect((await ask("/", headers)).status).toBe(200);
  },
);

describe("ACCESS_PASSWORD", () => {
  const password = "sé:same";
  const guarded = (options) =>
    testSite({ files, config, password, allowedHosts: ["chat.example.com"], ...options });
  const basic = (guess) => ({
    authorization: `Basic ${Buffer.from(`me:${guess}`).toString("base64")}`,
  });
  const signIn = (site, guess, headers) =>
    site.ask(
      "/c/abc?q=1",
      { "content-type": "application/x-www-form-urlencoded", ...headers },
      { method: "POST", body: String(new URLSearchParams({ password: guess })) },
    );

  test("it guards every route", async () => {
    const { ask } = await guarded();
    for (const path of ROUTES) expect((await ask(path)).status).toBe(401);
    expect((await ask("/", HTML)).text).toContain("Sign in");
    expect((await ask("/config.json", basic("wrong"))).status).toBe(401);
    expect((await ask("/config.json", basic(password))).text).toContain("sk-private");
  });

  test("the form gives a cookie that cannot be altered and that expires", async () => {
    const site = await guarded();
    expect(await signIn(site, "wrong")).toMatchObject({
      status: 401,
      text: expect.stringContaining("not the password"),
    });
    const { headers } = await signIn(site, password, { origin: "https://chat.example.com" });
    expect(headers.location).toBe("./abc?q=1");
    expect(headers["set-cookie"][0]).toMatch(/HttpOnly; SameSite=Lax; Secure$/);

    const [cookie] = headers["set-cookie"][0].split(";");
    const status = async (value) =>
      (await site.ask("/config.json", { cookie: `a=b; ${value}` })).status;
    expect(await status(cookie)).toBe(200);
    expect(await status(cookie.replace("=", "=9"))).toBe(401);
    const clock = vi.spyOn(Date, "now").mockReturnValue(Date.now() + 181 * 24 * 3600_000);
    onTestFinished(() => clock.mockRestore());
    expect(await status(cookie)).toBe(401);
  });

  test("after ten wrong guesses even the right one waits a minute", async () => {
    const site = await guarded();
    const clock = vi.spyOn(Date, "now").mockReturnValue(1e12);
    onTestFinished(() => clock.mockRestore());
    for (let guess = 0; guess < 10; guess++) await site.ask("/", basic(String(guess)));
    expect((await signIn(site, password)).status).toBe(429);
    clock.mockReturnValue(1e12 + 60_000);
    expect((await signIn(site, password)).status).toBe(303);
  });
});
