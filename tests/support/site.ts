import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";
import { startServer } from "../../server/server";
import { DEFAULT_CONFIG } from "../../src/domain/site/config";
import { once } from "../../src/lib/once";

export const INDEX = `<meta http-equiv="Content-Security-Policy" content="script-src 'sha256-abc'" />`;

/** A folder with these files, which goes when the test ends. */
export function testFolder(files) {
  const folder = mkdtempSync(join(tmpdir(), "whittle-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}

/** The real server on a free loopback port, over a stand-in for the build. It looks up no names. */
export async function testSite({ files, ...options } = {}) {
  const root = join(testFolder({ "dist/index.html": INDEX, ...files }), "dist");
  const started = await startServer({
    root,
    host: "127.0.0.1",
    port: 0,
    allowedHosts: [],
    config: DEFAULT_CONFIG,
    resolve: async () => [],
    ...options,
  });
  const { url } = started.value;
  const close = once(started.value.close);
  onTestFinished(close);

  /** Unlike `fetch`, it sends the path and the headers exactly as they are given. */
  const ask = (path, headers = {}, { method = "GET", body } = {}) =>
    new Promise((resolve, reject) => {
      const answered = async (response) => {
        const bytes = Buffer.concat(await response.toArray());
        resolve({
          status: response.statusCode,
          headers: response.headers,
          bytes,
          text: String(bytes),
        });
      };
      request(url, { path, method, headers, agent: false }, answered).on("error", reject).end(body);
    });
  return { url, root, ask, close };
}

/** What a browser sends with a `fetch` by the app itself. */
export const OWN_FETCH = { "sec-fetch-site": "same-origin", "sec-fetch-dest": "empty" };

/** Node's `fetch`, passing for the app's. */
export const fetchAsApp = (url, init = {}, send = fetch) =>
  send(url, {
    ...init,
    headers: { ...Object.fromEntries(new Headers(init.headers)), ...OWN_FETCH },
  });
