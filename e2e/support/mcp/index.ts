import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { expect } from "@playwright/test";
import { findMcpSdk } from "../../../scripts/wheels.js";
import { loopbackServer } from "../../../tests/support/loopback";
import { button } from "../actions";
import { examplesIn } from "../docs";

const CLIENT = new URL("./conformance-client.js", import.meta.url);
const SUITE = import.meta.resolve("@modelcontextprotocol/conformance/dist/index.js");

export async function connect(page, url) {
  await page.getByLabel("Address").fill(url);
  await button(page, "Connect").click();
}

/** On the settings' page, adds a server that needs no sign-in. */
export async function addServer(page, url) {
  await button(page, "Add a server").click();
  await connect(page, url);
  await expect(page.getByRole("dialog")).toBeHidden();
}

/** The CORS headers that the docs tell a server to send, without `Access-Control-`. */
export function documentedCors(origin) {
  const lines = examplesIn("mcp.md", "http")[0].matchAll(/^Access-Control-(.*?): (.*)$/gm);
  return { ...Object.fromEntries([...lines].map((line) => line.slice(1))), "Allow-Origin": origin };
}

export async function pythonServer(origin) {
  const args = [
    fileURLToPath(new URL("python-server.py", import.meta.url)),
    JSON.stringify(documentedCors(origin)),
  ];
  const child = spawn("python3", args, {
    env: { ...process.env, PYTHONPATH: findMcpSdk() },
    stdio: ["ignore", "pipe", "inherit"],
  });
  const [port] = await once(child.stdout, "data");
  return { url: `http://127.0.0.1:${Number(port)}/mcp`, close: () => void child.kill("SIGKILL") };
}

/**
 * Runs all client scenarios of @modelcontextprotocol/conformance, with `play` as the client, one at a
 * time. Resolves to the suite's checks, by scenario.
 */
export async function runConformance(folder, play) {
  let played = Promise.resolve();
  const queue = await loopbackServer(({ body }, response) => {
    played = played.then(() => play(JSON.parse(body)));
    played.finally(() => response.end()).catch(() => {});
  });
  const client = `node ${relative(".", fileURLToPath(CLIENT))} ${queue.url}`;
  const suite = spawn(
    process.execPath,
    [
      ...["--import", new URL("conformance-preload.js", import.meta.url).href],
      ...[fileURLToPath(SUITE), "client"],
      ...["--suite", "all", "--command", client, "--timeout", "600000", "--output-dir", folder],
    ],
    { stdio: ["ignore", "ignore", "ignore", "ipc"] },
  );
  await once(suite, "exit");
  await queue.close();
  await played;
  const files = readdirSync(folder, { recursive: true }).filter((path) =>
    path.endsWith("checks.json"),
  );
  return Object.fromEntries(
    files.map((path) => [
      dirname(path)
        .replace(/-\d{4}-\d\d-\d\dT.*/, "")
        .replace("\\", "/"),
      JSON.parse(readFileSync(join(folder, path), "utf8")),
    ]),
  );
}
