import { devices } from "@playwright/test";
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { DEFAULT_CONFIG } from "../src/domain/site/config";
import { ask, button, composer, lastAnswer, messages, send, toolCall } from "./support/actions";
import { serveApp } from "./support/app-server";
import { expectAccessible } from "./support/axe";
import { command } from "./support/library";
import { mockModel } from "./support/mock-model";
import { withProfile } from "./support/profile";
import { expect, test } from "./support/test";

const stored = (page) =>
  page.waitForFunction(() => navigator.serviceWorker.controller, null, { timeout: 80_000 });

/** A host with a copy of the build, less its engines. */
async function deployment(model) {
  const root = mkdtempSync(join(tmpdir(), "whittle-deploy-"));
  cpSync("dist", root, { recursive: true, filter: (path) => !path.includes("engines") });
  const server = await serveApp({ root, config: { ...DEFAULT_CONFIG, ...model.config } });
  const rewrite = (file, edit) =>
    writeFileSync(join(root, file), edit(readFileSync(join(root, file), "utf8")));
  return {
    url: server.url,
    /** The next build has another page, and no longer has the tool list's script. */
    deployNext() {
      const gone = readdirSync(join(root, "assets")).find((name) =>
        /^tool-list-screen-.*js$/.test(name),
      );
      rmSync(join(root, "assets", gone));
      rewrite("index.html", (html) => html.replace("<html", '<html data-build="next"'));
      rewrite("sw.js", (script) =>
        script.replace('"version":"', '"version":"next').replace(`"assets/${gone}",`, ""),
      );
    },
    async close() {
      await server.close();
      rmSync(root, { recursive: true });
    },
  };
}

test.describe("with the service worker", () => {
  test.use({ serviceWorkers: "allow" });
  test.slow();

  test("after one visit everything works with the server stopped, and only the app's files are cached", async ({
    page,
  }) => {
    const model = await mockModel();
    const server = await serveApp({ config: { ...DEFAULT_CONFIG, ...model.config } });
    const open = (path) => page.goto(server.url.replace(/\/$/, "") + path);
    await open("/settings/app");
    await expect(page.getByText("Whittle is stored on this device")).toBeVisible({
      timeout: 80_000,
    });
    await page.getByRole("switch", { name: "Fetch the large engines ahead" }).check();
    await expect(page.getByText("All engines are on this device")).toBeVisible({ timeout: 80_000 });
    await expectAccessible(page);
    await server.close();
    await button(page, "Check for updates").click();
    await expect(page.getByText("The site could not be reached")).toBeVisible();

    await open("/f/new");
    await page
      .getByRole("textbox", { name: "Tool source" })
      .fill("export function twice(n: number) { return n * 2; }");
    await button(page, "Save").click();
    await expect(page).not.toHaveURL(/new$/);
    await open("/new");
    const sql = { name: "run_sql", args: { code: "select 6 * 7 as answer" } };
    model.reply(
      { calls: [{ name: "twice", args: { n: 21 } }, sql] },
      "```mermaid\ngraph LR; offline-->works\n```",
    );
    await send(page, "@fn:twice,run_sql zeppelin");
    await button(toolCall(page, "twice"), "Run").click();

    await expect(
      lastAnswer(page).getByRole("group", { name: "Diagram" }).locator("svg"),
    ).toBeVisible();
    expect(model.bodies[1].messages.slice(-2).map(({ content }) => content)).toEqual([
      "42",
      expect.stringContaining("42"),
    ]);

    await open("/s?q=zeppelin");
    await expect(page.getByRole("list", { name: "Search results" })).toContainText("zeppelin");
    await open("/settings/data");
    const [backup] = await Promise.all([
      page.waitForEvent("download"),
      button(page, "Export backup").click(),
    ]);
    await page.getByLabel("Import", { exact: true }).setInputFiles(await backup.path());
    await expect(page.getByRole("status").filter({ hasText: /^Imported/ })).toBeVisible();
    for (const path of [
      "/",
      "/f",
      "/f/twice",
      "/share",
      "/prompts",
      "/settings/models",
      "/settings/handlers",
      "/settings/sync",
    ]) {
      await open(path);
      await expect(
        page.locator("main > div").locator("h2, article, input, button").first(),
        path,
      ).toBeAttached();
      await expect(page.getByText("could not be shown")).toBeHidden();
    }

    const cached = await page.evaluate(async () => {
      const all = await Promise.all(
        (await caches.keys()).map(async (name) => (await caches.open(name)).keys()),
      );
      return all.flat().map(({ url }) => url.replace(location.origin, ""));
    });
    expect(cached.filter((url) => !/^\/(assets|engines|icons)\//.test(url)).sort()).toEqual([
      "/",
      "/icon.svg",
      "/manifest.webmanifest",
      "/sandbox.html",
    ]);
    await model.close();
  });

  test("a deploy waits for a click and for the answer, and an old tab keeps its lazy parts", async ({
    page,
    context,
    model,
  }) => {
    const site = await deployment(model);
    await page.goto(site.url);
    await stored(page);
    const old = await context.newPage();
    await old.goto(site.url);
    const held = model.hold();
    await send(page, "During a deploy");
    const stream = await held.stream;
    await composer(page).fill("A draft");

    site.deployNext();
    await page.evaluate(async () => void (await (await navigator.serviceWorker.ready).update()));

    await button(page, "Update").click();
    await expect(page.getByText("will update when the answer ends")).toBeVisible();
    await expect(page.locator("html")).not.toHaveAttribute("data-build");
    stream.text("Undisturbed");
    held.end();
    await expect(page.locator("html")).toHaveAttribute("data-build", "next");
    await expect(lastAnswer(page)).toHaveAttribute("data-status", "done");
    await expect(composer(page)).toHaveValue("A draft");

    await expect(button(old, "Update")).toBeVisible();
    await old.getByRole("link", { name: "Tools", exact: true }).click();
    await expect(old.getByRole("heading", { name: "Tools", exact: true })).toBeVisible();
    await expect(old.locator("html")).not.toHaveAttribute("data-build");

    await button(old, "Dismiss").click();
    await expect(button(old, "Update")).toBeHidden();
    await command(old, "Settings: App");
    await button(old, "Check for updates").click();
    await expect(button(old, "Update")).toBeVisible();
    await site.close();
  });

  test("a tab that misses an engine which a deploy removed says so, and is offered the update", async ({
    page,
    model,
  }) => {
    const site = await deployment(model);
    await page.goto(site.url);
    await stored(page);
    site.deployNext();
    model.reply({ calls: [{ name: "run_sql", args: { code: "select 1" } }] }, "It failed");
    await send(page, "@fn:run_sql Count");

    await expect(lastAnswer(page)).toHaveAttribute("data-status", "done");
    expect(model.bodies[1].messages.at(-1).content).toContain("choose Update");
    await button(page, "Update").click();
    await expect(page.locator("html")).toHaveAttribute("data-build", "next");
    await site.close();
  });

  test("Chromium finds it installable, and the share target fills a draft without sending", async ({
    appServer,
  }) => {
    await withProfile(async (launch) => {
      const { page } = await launch();
      await page.goto(appServer.url);
      await stored(page);
      const session = await page.context().newCDPSession(page);
      expect((await session.send("Page.getAppManifest")).errors).toEqual([]);
      expect((await session.send("Page.getInstallabilityErrors")).installabilityErrors).toEqual([]);

      // A page that has no policy of its own stands in for the system's share sheet.
      await page.goto("about:blank");
      await page.setContent(`<form method=post enctype=multipart/form-data action="${new URL("share-target", appServer.url)}">
        <input name=text value="Read this"><input name=url value="https://example.com/a"><input name=files type=file><button>Go</button></form>`);
      await page
        .locator("[type=file]")
        .setInputFiles({ name: "shared.txt", mimeType: "text/plain", buffer: Buffer.from("hi") });
      await button(page, "Go").click();
      await expect(composer(page)).toHaveValue("Read this\nhttps://example.com/a");
      await expect(button(page, "Remove shared.txt")).toBeVisible();
      await expect(messages(page)).toHaveCount(0);
    });
  });
});

test("without a stored copy, a part that cannot be fetched is explained, and a reload brings it", async ({
  page,
}) => {
  await page.goto("/new");
  await composer(page).fill("A draft");
  await page.route(/trash-screen.*js$/, (route) => route.abort());
  await command(page, "Trash");
  await expect(page.getByRole("alert")).toContainText("The site is out of reach");
  await page.unrouteAll();
  await button(page, "Reload").click();
  await expect(page.getByText("The trash is empty")).toBeVisible();
  await page.getByRole("link", { name: "New chat" }).click();
  await expect(composer(page)).toHaveValue("A draft");
});

test("messages written offline are queued, outlive a restart, and go out once and in order", async ({
  page,
  context,
  model,
}) => {
  await context.addInitScript(() =>
    Object.defineProperty(navigator, "onLine", { get: () => !localStorage.offline }),
  );
  // A remote address, which the test answers from the mock or refuses.
  model.config.providers[0].baseUrl = "https://provider.test/v1";
  let online = false;
  await context.route("https://provider.test/**", async (route) =>
    online
      ? route.fulfill({
          response: await route.fetch({ url: model.url + new URL(route.request().url()).pathname }),
        })
      : route.abort("internetdisconnected"),
  );
  await page.goto("/new");
  await page.evaluate(() => (localStorage.offline = "yes"));
  const queued = page.locator("article[data-status=queued]");
  await send(page, "One");
  await expect(queued).toContainText("Queued until you are online");
  for (const text of ["Two", "Three"]) await send(page, text);
  await page.reload();
  await expect(queued).toHaveText([/One/, /Two/, /Three/]);
  await button(queued.nth(1), "Cancel").click();
  await expect(queued).toHaveCount(2);

  const other = await context.newPage();
  await other.goto(page.url());
  await expect(messages(other, "user")).toHaveCount(2);
  online = true;
  model.reply("First", "Third");
  await page.evaluate(() => localStorage.removeItem("offline"));
  for (const tab of [page, other]) await tab.evaluate(() => dispatchEvent(new Event("online")));
  await expect(messages(page)).toHaveText([/One/, /First/, /Three/, /Third/]);
  await expect(lastAnswer(other)).toHaveAttribute("data-status", "done");
  expect(model.bodies.map((body) => body.messages.at(-1).content)).toEqual(["One", "Three"]);
});

test.describe("in Safari on an iPhone", () => {
  const { userAgent, viewport } = devices["iPhone 13"];
  test.use({ userAgent, viewport });

  test("eviction is explained once there is a chat to lose, with the way to carry it over", async ({
    page,
    model,
  }) => {
    await page.goto("/new");
    await expect(composer(page)).toBeVisible();
    await expect(page.getByText("Safari may delete")).toBeHidden();
    await ask(page, model, "Hello");
    await page.getByRole("link", { name: "How to install" }).click();
    await expect(page.getByText("Add to Home Screen")).toBeVisible();
    await expect(button(page, "Export a backup")).toBeVisible();
    await expectAccessible(page);
  });
});
