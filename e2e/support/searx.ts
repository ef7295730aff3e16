import { expect } from "@playwright/test";
import { spawn } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parse, stringify } from "yaml";
import { stoppedServerUrl } from "../../tests/support/loopback";

const PROGRAM = "/usr/bin/searx-run";
const EXAMPLE_SETTINGS = "/usr/share/doc/searx/examples/settings.yml";

export const hasSearx = existsSync(PROGRAM) && existsSync(EXAMPLE_SETTINGS);

/**
 * Debian's searx on a free loopback port. Its only engine asks `engineUrl`, which must answer with
 * `{ hits: [{ link, name, words }] }`. `headers` is the one setting that the docs ask for.
 */
export async function startSearx(engineUrl, headers) {
  const url = await stoppedServerUrl();
  const settings = parse(readFileSync(EXAMPLE_SETTINGS, "utf8"), {
    uniqueKeys: false,
    maxAliasCount: -1,
  });
  Object.assign(settings.server, {
    port: Number(new URL(url).port),
    bind_address: "127.0.0.1",
    secret_key: "only-for-this-test",
    default_http_headers: headers,
  });
  settings.outgoing.request_timeout = 20;
  settings.engines = [
    {
      ...{ name: "loopback", shortcut: "lo", engine: "json_engine", enable_http: true },
      ...{ search_url: `${engineUrl}/?q={query}`, results_query: "hits" },
      ...{ url_query: "link", title_query: "name", content_query: "words" },
    },
  ];
  const folder = mkdtempSync(join(tmpdir(), "whittle-searx-"));
  const path = join(folder, "settings.yml");
  writeFileSync(path, stringify(settings));
  // With no other variables, no proxy setting can send its requests off this machine.
  const child = spawn(PROGRAM, {
    env: { SEARX_SETTINGS_PATH: path, TMPDIR: folder },
    stdio: "ignore",
  });
  const close = () => {
    child.kill();
    rmSync(folder, { recursive: true, force: true });
  };
  const isUp = () =>
    fetch(`${url}/config`).then(
      ({ ok }) => ok,
      () => false,
    );
  await expect
    .poll(isUp, { timeout: 60_000 })
    .toBe(true)
    .catch((error) => {
      close();
      throw error;
    });
  return { url, close };
}
