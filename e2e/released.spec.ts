import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buildRelease, hasRelease, NO_HISTORY, RELEASED_DIST } from "../scripts/released.js";
import { DEFAULT_CONFIG } from "../src/domain/site/config";
import {
  ask,
  button,
  composer,
  lastAnswer,
  messages,
  saveTool,
  send,
  toolCall,
} from "./support/actions";
import { serveApp } from "./support/app-server";
import { documentOption, importDocument, textFile } from "./support/documents";
import { webDavServer } from "./support/storage-servers";
import { chatLinks, fillSetup, syncStatus, test } from "./support/sync";
import { expect } from "./support/test";

// The released build, made from git history, meets the present one.

test.skip(!hasRelease(), NO_HISTORY);
test.slow();
test.beforeAll(buildRelease);

const DOUBLE = "/** Twice a number. */\nexport function double(n: number) { return n * 2; }";
const NOTES = {
  name: "notes.txt",
  mimeType: "text/plain",
  buffer: Buffer.from("Pack an umbrella"),
};

/** A host that serves the release until `upgrade` puts the present build in its place. */
async function releasedSite(model) {
  const root = mkdtempSync(join(tmpdir(), "whittle-upgrade-"));
  const deploy = (build) => {
    rmSync(root, { recursive: true });
    cpSync(build, root, { recursive: true, filter: (path) => !path.includes("engines") });
  };
  deploy(RELEASED_DIST);
  const server = await serveApp({ root, config: { ...DEFAULT_CONFIG, ...model.config } });
  return {
    at: (path) => new URL(path, server.url).href,
    upgrade: () => deploy("dist"),
    async close() {
      await server.close();
      rmSync(root, { recursive: true });
    },
  };
}

const schemaVersion = (page) =>
  page.evaluate(
    async () => (await indexedDB.databases()).find(({ name }) => name === "whittle").version / 10,
  );

async function shareLink(page) {
  await button(page, "Share").click();
  const field = page.getByRole("textbox", { name: "Share link" });
  await expect(field).toHaveValue(/#./);
  const link = await field.inputValue();
  await page.keyboard.press("Escape");
  return new URL(link);
}

async function runDouble(page, model, text) {
  model.reply({ calls: [{ name: "double", args: { n: 21 } }] }, "It is 42.");
  await send(page, text);
  await button(toolCall(page, "double").last(), "Run").click();
  await expect(lastAnswer(page)).toContainText("It is 42.");
  await expect(lastAnswer(page)).toHaveAttribute("data-status", "done");
  expect(model.bodies.at(-1).messages.at(-1).content).toBe("42");
}

test("a profile is upgraded in place while an old tab streams, and the main job runs as before", async ({
  page,
  context,
  model,
  serve,
}) => {
  const site = await serve(() => releasedSite(model));
  await saveTool(page, DOUBLE, site.at("/f/new"));
  await page.goto(site.at("/new"));
  await page.getByLabel("Attach files").setInputFiles(NOTES);
  await expect(page.getByText("notes.txt")).toBeVisible();
  await runDouble(page, model, "@fn:double twenty-one");
  await composer(page).fill("A draft");

  expect(await schemaVersion(page)).toBe(1);

  const old = await context.newPage();
  await old.goto(site.at("/new"));
  const held = model.hold();
  await send(old, "Asked in the old tab");
  (await held.stream).text("Half an answer");
  await expect(lastAnswer(old)).toContainText("Half an answer");
  const oldChat = old.url();
  // The other tab shows the text only once it is stored.
  const chat = page.url();
  await page.goto(oldChat);
  await expect(lastAnswer(page)).toContainText("Half an answer");
  await page.goto(chat);

  site.upgrade();
  await page.reload();
  await expect(old.getByRole("alert")).toContainText("updated in another tab");
  await expect(composer(page)).toHaveValue("A draft");
  expect(await schemaVersion(page)).toBe(2);

  await runDouble(page, model, "Once more");
  expect(JSON.stringify(model.bodies.at(-1))).toContain("Pack an umbrella");
  // The old tab still holds that chat's lock, and its request is still open.
  await page.goto(oldChat);
  await expect(lastAnswer(page)).toHaveAttribute("data-status", "interrupted");
  await ask(page, model, "Go on", "The other half");
  await expect(messages(page, "assistant").first()).toContainText("Half an answer");

  held.end();
  await button(old, "Reload").click();
  await expect(lastAnswer(old)).toContainText("The other half");
});

test.describe("with the service worker", () => {
  test.use({ serviceWorkers: "allow" });

  test("the release offers the update, and a tab that is left open follows", async ({
    page,
    context,
    model,
    serve,
  }) => {
    const site = await serve(() => releasedSite(model));
    await page.goto(site.at("/new"));
    await ask(page, model, "From the release", "Kept");
    await page.waitForFunction(() => navigator.serviceWorker.controller, null, { timeout: 80_000 });
    const old = await context.newPage();
    await old.goto(page.url());
    await expect(lastAnswer(old)).toContainText("Kept");

    site.upgrade();
    await page.evaluate(async () => void (await (await navigator.serviceWorker.ready).update()));
    await button(page, "Update").click({ timeout: 80_000 });
    await Promise.all([old.waitForEvent("load"), button(old, "Reload").click()]);
    await expect(lastAnswer(old)).toContainText("Kept");
    await ask(old, model, "From the update", "Goes on");
    await expect(messages(page)).toHaveText([
      /From the release/,
      /Kept/,
      /From the update/,
      /Goes on/,
    ]);
    expect(await schemaVersion(page)).toBe(2);
  });
});

test("a device on the release stops at newer sync data, and what it wrote meanwhile arrives after its update", async ({
  page,
  profile,
  model,
  serve,
}) => {
  const [site, storage] = [await serve(() => releasedSite(model)), await serve(webDavServer)];
  const old = await profile();
  const openSync = (tab) => tab.goto(tab === old ? site.at("/settings/sync") : "/settings/sync");
  const sync = async (tab) => {
    await openSync(tab);
    await button(tab, "Sync now").click();
    await expect(syncStatus(tab)).toHaveText("Synced");
  };
  await old.goto(site.at("/new"));
  await old.getByLabel("Attach files").setInputFiles(NOTES);
  await expect(old.getByText("notes.txt")).toBeVisible();
  await ask(old, model, "From the release");
  for (const tab of [old, page]) {
    await openSync(tab);
    await fillSetup(tab, storage);
    await button(tab, "Connect").click();
    await expect(syncStatus(tab)).toHaveText("Synced");
  }
  await chatLinks(page).click();
  await ask(page, model, "From the update", "Answered on the update");
  expect(JSON.stringify(model.bodies.at(-1))).toContain("Pack an umbrella");
  await sync(page);

  await openSync(old);
  await expect(old.getByRole("alert")).toContainText("Update the app");
  storage.traffic.length = 0;
  await page.goto("about:blank");
  await old.goto(site.at("/new"));
  await ask(old, model, "Written meanwhile");
  await openSync(old);
  await expect(old.getByRole("alert")).toContainText("Update the app");
  expect(storage.traffic.filter(({ method }) => /PUT|DELETE/.test(method))).toEqual([]);

  site.upgrade();
  await sync(old);
  await chatLinks(old).filter({ hasText: "From the release" }).click();
  await expect(lastAnswer(old)).toContainText("Answered on the update");
  await sync(page);
  await expect(chatLinks(page)).toHaveText([/Written meanwhile/, /From the release/]);
});

test("a link that needs nothing new opens in the release, and the release's opens here", async ({
  page,
  profile,
  model,
  serve,
}) => {
  const site = await serve(() => releasedSite(model));
  await saveTool(page, DOUBLE);
  await page.goto("/new");
  await runDouble(page, model, "@fn:double twenty-one");
  // A failure is stored as a code, which the release could not show.
  model.reply({ status: 401 });
  await send(page, "And now?");
  await expect(lastAnswer(page)).toHaveAttribute("data-status", "failed");

  const old = await profile();
  await old.goto(site.at(`/share${(await shareLink(page)).hash}`));
  await expect(old.getByText("It is 42.")).toBeVisible();
  await button(old, "Continue this chat").click();
  await runDouble(old, model, "In the release");

  await page.goto(`/share${(await shareLink(old)).hash}`);
  await expect(messages(page, "user").last()).toContainText("In the release");
  await expect(toolCall(page, "double")).toHaveCount(2);
});

test("the release asks for an update when a link holds a document", async ({
  page,
  model,
  serve,
}) => {
  const site = await serve(() => releasedSite(model));
  await importDocument(page, textFile("Plan.md", "Text"));
  await (await documentOption(page, "Share")).click();
  const field = page.getByRole("textbox", { name: "Share link" });
  await expect(field).toHaveValue(/#./);
  await page.goto(site.at(`/share${new URL(await field.inputValue()).hash}`));
  await expect(page.getByRole("alert")).toContainText("This link needs a newer version");
});
