import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { chatStream } from "../tests/support/provider-wire";
import { button, lastAnswer, send, toolCall } from "./support/actions";
import { expectAccessible } from "./support/axe";
import { refusingBrowsers, test } from "./support/command";
import { mockModel } from "./support/mock-model";
import { chooseModel, provider } from "./support/providers";
import { expect } from "./support/test";
import { allow, saveSource, tryTool } from "./support/tool-editor";

const require = createRequire(import.meta.url);
const FILESYSTEM = require.resolve("@modelcontextprotocol/server-filesystem/dist/index.js");

test("behind a password, the official filesystem server works in a chat over stdio, and a crash shows its stderr", async ({
  page,
  whittle,
  folder,
}) => {
  const model = await mockModel();
  writeFileSync(join(folder, "note.txt"), "Buy oats");
  const mcpServers = {
    files: { command: process.execPath, args: [FILESYSTEM, "."] },
    broken: { command: process.execPath, args: ["-e", "throw new Error('No licence key')"] },
  };
  const env = { ACCESS_PASSWORD: '"a b"' };
  const { url } = await whittle({ config: model.config, mcp: { mcpServers }, env });
  await page.goto(`${url}/settings/mcp`);
  await page.getByLabel("Password").fill("a b");
  await button(page, "Sign in").click();

  const switchOf = (name) =>
    page.getByRole("group", { name }).getByRole("switch", { name: "On", exact: true });
  await expect(switchOf("files")).not.toBeChecked();
  await switchOf("broken").click();
  await expect(page.getByRole("alert")).toContainText(/exit code 1[^]*Error: No licence key/);
  await expect(switchOf("broken")).not.toBeChecked();
  await switchOf("files").click();
  await expect(page.getByRole("group", { name: "files" })).toContainText(/\d+ tools/);
  await expectAccessible(page);

  await page.goto(`${url}/new`);
  const copy = { name: "write_file", args: { path: join(folder, "copy.txt"), content: "Oats" } };
  model.reply(
    { calls: [{ name: "read_text_file", args: { path: join(folder, "note.txt") } }] },
    { calls: [copy] },
    "Copied.",
  );
  await send(page, "Copy my note with @fn:read_text_file and @fn:write_file please");
  await button(toolCall(page, "read_text_file"), "Run").click();
  await button(toolCall(page, "write_file"), "Run").click();
  await expect(lastAnswer(page)).toContainText("Copied.");
  expect(model.bodies[1].messages.at(-1).content).toContain("Buy oats");
  expect(readFileSync(join(folder, "copy.txt"), "utf8")).toBe("Oats");
  await model.close();
});

test("--forward reaches a provider and a tool's granted origin that refuse browsers, and an error prints the command", async ({
  page,
  whittle,
  serve,
}) => {
  const answering = refusingBrowsers(({ url, body }, response) =>
    response.end(url === "/echo" ? `got ${body}` : chatStream(["Passed on"])),
  );
  const [named, unnamed, ungranted] = [
    await serve(...answering),
    await serve(...answering),
    await serve(...answering),
  ];
  const providers = [
    provider("unnamed", unnamed.url),
    provider("far", named.url, { models: ["distant"] }),
  ];
  const { url } = await whittle({
    config: { providers, autoTitle: false, defaultTools: [] },
    args: ["--forward", named.url, "--forward", ungranted.url],
  });
  await page.goto(`${url}/new`);
  await send(page, "Hello");
  await expect(lastAnswer(page)).toContainText(`whittle --forward ${unnamed.url}`);
  await chooseModel(page, "distant");
  await send(page, "Again");
  await expect(lastAnswer(page)).toContainText("Passed on");

  await page.goto(`${url}/f/new`);
  await saveSource(
    page,
    `export const permissions = { network: ["${named.url}"] };
/** Posts. */
export const post = async (url: string) => (await fetch(url, { method: "POST", body: "this" })).text();`,
  );
  await allow(page);
  await expect(await tryTool(page, { url: `${named.url}/echo` })).toContainText("got this");
  await expect(await tryTool(page, { url: `${ungranted.url}/echo` })).toContainText("blocked");
  await expect(await tryTool(page, { url: `${url}/local/forward` })).toContainText("blocked");
  expect(ungranted.requests).toEqual([]);
});
