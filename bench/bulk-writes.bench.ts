import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { button } from "../e2e/support/actions";
import { chatGptChat } from "../tests/exchange/support";
import { openBarePage, test } from "./support/profiles";
import { reportRatio } from "./support/report";

const MESSAGES = Number(process.env.WHITTLE_BENCH_MESSAGES ?? 100_000);
const PER_CHAT = 20;
/** As many as the app writes in one transaction. */
const BATCH_RECORDS = 500;

/** The texts of each chat. A question has 25 words and an answer 175. */
function textsOf(messages) {
  let seed = 1;
  const word = () => ((seed = (seed * 48271) % 2147483647) % 20_000).toString(36);
  const text = (_, index) => Array.from({ length: index % 2 === 0 ? 25 : 175 }, word).join(" ");
  return Array.from({ length: messages / PER_CHAT }, () => Array.from({ length: PER_CHAT }, text));
}

async function timed(work) {
  const startedAt = performance.now();
  await work();
  return performance.now() - startedAt;
}

async function timeImport(page, folder, chats) {
  const path = join(folder, "conversations.json");
  const node = (text) => ({ content: { content_type: "text", parts: [text] } });
  const exported = chats.map((texts, number) =>
    chatGptChat(`c${number}`, texts.map(node), { update_time: 1_700_001_000 + number * 3600 }),
  );
  writeFileSync(path, JSON.stringify(exported));
  await page.goto("/settings/data");
  await button(page, "Export backup").waitFor();
  return timed(async () => {
    await page.getByLabel("Import", { exact: true }).setInputFiles(path);
    await untilText(page, `Imported ${chats.length} chats`);
  });
}

/** Unlike a locator, this costs the page nothing while it waits. */
function untilText(page, wanted) {
  return page.evaluate(async (text) => {
    while (!document.querySelector("main").textContent.replaceAll(",", "").includes(text))
      await new Promise((resolve) => setTimeout(resolve, 50));
  }, wanted);
}

test(`Bulk writes: importing ${(MESSAGES / 10).toLocaleString("en")} messages`, async ({
  visit,
  folder,
}) => {
  const chats = textsOf(MESSAGES / 10);
  const baseline = await visit("bare", async (page) => {
    await openBarePage(page);
    const write = async ([json, size]) => {
      const rows = JSON.parse(json).flatMap((texts) => {
        const chatId = crypto.randomUUID();
        return texts.map((text, index) => ({ id: `${chatId}-${index}`, chatId, text }));
      });
      const startedAt = performance.now();
      for (let at = 0; at < rows.length; at += size) await window.commit(rows.slice(at, at + size));
      return performance.now() - startedAt;
    };
    return page.evaluate(write, [JSON.stringify(chats), BATCH_RECORDS]);
  });
  reportRatio("Against bare IndexedDB writes of the same text with one index", {
    value: await visit("app", (page) => timeImport(page, folder, chats)),
    baseline,
    unit: "ms",
    atMost: 2,
  });
});

test(`Bulk writes: emptying a trash of ${MESSAGES.toLocaleString("en")} messages`, ({
  visit,
  folder,
}) =>
  visit("app", async (page) => {
    const baseline = await timeImport(page, folder, textsOf(MESSAGES));
    await page.evaluate(async () => {
      const done = (request, event) => new Promise((resolve) => (request[event] = resolve));
      const db = (await done(indexedDB.open("whittle"), "onsuccess")).target.result;
      const transaction = db.transaction("chats", "readwrite");
      const chats = transaction.objectStore("chats");
      for (const chat of (await done(chats.getAll(), "onsuccess")).target.result)
        chats.put({ ...chat, trashedAt: Date.now() });
      await done(transaction, "oncomplete");
      db.close();
    });
    await page.goto("/trash");
    await button(page, "Empty trash").click();
    const value = await timed(async () => {
      await button(page.getByRole("dialog"), "Delete for good").click();
      await untilText(page, "The trash is empty");
    });
    reportRatio("Against importing them", { value, baseline, unit: "ms", atMost: 1 });
  }));
