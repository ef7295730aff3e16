import { strFromU8, unzipSync } from "fflate";
import { readFileSync } from "node:fs";
import { ask, button, composer, lastAnswer, messages, send } from "./support/actions";
import { expectAccessible } from "./support/axe";
import { chatRecords, seed } from "./support/seed";
import { expect, test } from "./support/test";

test.use({ permissions: ["clipboard-read", "clipboard-write"] });

/** All the text in the backup that the screen offers. */
async function exported(page) {
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    button(page, "Export my data").first().click(),
  ]);
  return Object.values(unzipSync(readFileSync(await download.path())))
    .map((bytes) => strFromU8(bytes))
    .join("");
}

const versionOf = (page) =>
  page.evaluate(
    async () => (await indexedDB.databases()).find(({ name }) => name === "whittle").version,
  );

test("a full disk says not saved, keeps the text and the answer, and saves them once there is room", async ({
  page,
  model,
}) => {
  await page.addInitScript(() => {
    const { put } = IDBObjectStore.prototype;
    IDBObjectStore.prototype.put = function (...args) {
      if (window.full) throw new DOMException("No room", "QuotaExceededError");
      return put.apply(this, args);
    };
  });
  await page.goto("/new");
  const held = model.hold();
  await send(page, "Stored in time");
  const stream = await held.stream;
  await page.evaluate(() => (window.full = true));
  stream.text("Only in memory");
  held.end();
  await expect(page.getByRole("alert")).toContainText("Not saved: the browser's storage is full");
  await composer(page).fill("Typed too late");
  await composer(page).press("Enter");
  await expect(page.getByText("Not saved, so not sent")).toBeVisible();
  await expect(composer(page)).toHaveValue("Typed too late");
  await expect(lastAnswer(page)).toContainText("Only in memory");
  await expectAccessible(page);
  expect(await exported(page)).toContain("Stored in time");

  await page.evaluate(() => (window.full = false));
  await expect(lastAnswer(page)).toHaveAttribute("data-status", "done");
  await page.reload();
  await expect(lastAnswer(page)).toContainText("Only in memory");
  await expect(composer(page)).toHaveValue("Typed too late");
});

test("an upgrade in another tab is not blocked, and the newer database is left as it is", async ({
  page,
  context,
}) => {
  await seed(page, chatRecords(["Precious words"]));
  const other = await context.newPage();
  await other.goto("/icon.svg");
  await other.evaluate(
    () =>
      new Promise(
        (resolve) =>
          (indexedDB.open("whittle", 990).onsuccess = ({ target }) =>
            resolve(target.result.close())),
      ),
  );
  await expect(page.getByRole("alert")).toContainText("updated in another tab");
  await button(page, "Reload").click();
  await expect(page.getByRole("alert")).toContainText("from a newer version");
  await expectAccessible(page);
  expect(await exported(page)).toContain("Precious words");
  expect(await versionOf(page)).toBe(990);
});

test("an upgrade waits for a tab that holds on, and one that fails is rolled back", async ({
  page,
  context,
}) => {
  const other = await context.newPage();
  await other.goto("/icon.svg");
  await other.evaluate(() => {
    const opening = indexedDB.open("whittle", 5);
    opening.onupgradeneeded = () => {
      opening.result
        .createObjectStore("chats", { keyPath: "id" })
        .put({ id: "a", title: "From long ago" });
      // No upgrade can change a primary key.
      opening.result.createObjectStore("messages", { keyPath: "serial" });
    };
    return new Promise(
      (resolve) => (opening.onsuccess = () => resolve(void (window.db = opening.result))),
    );
  });
  await page.goto("/");
  await expect(page.getByRole("alert")).toContainText("Waiting for another tab");
  await other.close();
  await expect(page.getByRole("alert")).toContainText("could not be upgraded");
  expect(await exported(page)).toContain("From long ago");
  expect(await versionOf(page)).toBe(5);
});

test("a database that the browser deleted is reported", async ({ page }) => {
  await seed(page, chatRecords(["Gone soon"]));
  await page.goto("/icon.svg");
  await page.evaluate(
    () =>
      new Promise((resolve) => (indexedDB.deleteDatabase("whittle").onsuccess = () => resolve())),
  );
  await page.goto("/");
  await expect(page.getByRole("alert")).toContainText("The browser has deleted Whittle's database");
});

test("blocked storage is explained", async ({ page }) => {
  await page.addInitScript(() => {
    IDBFactory.prototype.open = () => {
      throw new DOMException("Denied", "SecurityError");
    };
  });
  await page.goto("/");
  await expect(page.getByRole("alert")).toContainText("This browser blocks Whittle's storage");
});

test("a damaged message leaves its chat working, a crash offers an export, and diagnostics hold no key", async ({
  page,
  model,
}) => {
  const records = chatRecords(["Before", "Damaged", "After"]);
  records.messages[1].parts = "garbled";
  const broken = chatRecords(["Behind a crash"], { tools: 7 });
  await seed(page, records, broken);
  await page.goto(`/c/${records.chats[0].id}`);
  await expect(messages(page)).toHaveText([/Before/, /This message is damaged/, /After/]);
  await ask(page, model, "Still there?");

  await page.goto(`/c/${broken.chats[0].id}`);
  await expect(page.getByRole("alert")).toContainText("This could not be shown");
  await expectAccessible(page);
  expect(await exported(page)).toMatch(/garbled[^]*Behind a crash|Behind a crash[^]*garbled/);

  await page.evaluate(() =>
    console.error(
      `Leaked test-key and sk-${"a1".repeat(16)} at https://example.com/x?message=private`,
    ),
  );
  await button(page, "Copy diagnostics").click();
  await expect(page.getByText("Diagnostics copied")).toBeVisible();
  const report = await page.evaluate(() => navigator.clipboard.readText());
  expect(report).toMatch(/2 chats[^]*TypeError[^]*Leaked/);
  expect(report).not.toMatch(/test-key|sk-a1|private|Behind a crash/);
});
