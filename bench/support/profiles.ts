import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { chromium } from "@playwright/test";
import { test as base } from "../../e2e/support/test";

/**
 * `visit(profile, work)` starts a browser on the named profile, which is on disk and lasts for the
 * test. A test's usual one is kept in memory, where writes cost less than they do for users.
 */
export const test = base.extend({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads dependencies from the pattern.
  async folder({}, use) {
    const folder = mkdtempSync(join(tmpdir(), "whittle-bench-"));
    await use(folder);
    rmSync(folder, { recursive: true, force: true });
  },
  async visit({ baseURL, launchOptions, folder }, use) {
    await use(async (profile, work) => {
      const options = { ...launchOptions, baseURL, serviceWorkers: "block" };
      const context = await chromium.launchPersistentContext(join(folder, profile), options);
      try {
        return await work(context.pages()[0]);
      } finally {
        await context.close();
      }
    });
  },
});

/** Opens a page of the app's origin that has none of its code, with `window.commit(records)` on a store with one index. */
export async function openBarePage(page) {
  await page.goto("/icon.svg");
  await page.evaluate(async () => {
    const opening = indexedDB.open("bare");
    opening.onupgradeneeded = () =>
      opening.result.createObjectStore("rows", { keyPath: "id" }).createIndex("chatId", "chatId");
    const db = await new Promise((resolve) => (opening.onsuccess = () => resolve(opening.result)));
    window.commit = (records) => {
      const transaction = db.transaction("rows", "readwrite", { durability: "strict" });
      for (const record of records) transaction.objectStore("rows").put(record);
      return new Promise((resolve) => (transaction.oncomplete = resolve));
    };
  });
}
