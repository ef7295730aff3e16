import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { withFolder } from "./profile";
import { test as base } from "./providers";

/** The built package, or with WHITTLE_PACKAGE one that is installed elsewhere. */
export const inPackage = (path) => resolve(process.env.WHITTLE_PACKAGE ?? ".", path);

/** Adds a temporary `folder`, and `whittle({ config, mcp, args, env })`, which starts the real command. */
export const test = base.extend({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads dependencies from the pattern.
  folder: ({}, use) => withFolder(use),
  async whittle({ folder }, use) {
    const stops = [];
    await use(async ({ args = [], env, ...files }) => {
      const named = Object.entries(files).flatMap(([flag, content]) => {
        writeFileSync(join(folder, `${flag}.json`), JSON.stringify(content));
        return [`--${flag}`, `${flag}.json`];
      });
      const command = [inPackage("dist-server/whittle.js"), "--port", "0", ...named, ...args];
      const child = spawn(process.execPath, command, { cwd: folder, env: { ...env } });
      const exited = once(child, "exit");
      const stop = () => (child.kill(), exited);
      stops.push(stop);
      const [url] = /http:\S+/.exec(await once(child.stdout, "data"));
      return { url, stop };
    });
    await Promise.all(stops.map((stop) => stop()));
  },
});

/** The arguments of `serve` for a server that refuses browsers: it sends no CORS headers, and takes no `Origin`. */
export const refusingBrowsers = (respond) => [
  (request, response) =>
    request.headers.origin ? response.writeHead(403).end() : respond(request, response),
  { cors: false },
];
