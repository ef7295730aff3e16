import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { chromium } from "@playwright/test";
import { configure, expect, test } from "../e2e/support/test";
import { generateLibrary, RARE_EVERY, rareWord } from "./support/library";
import { probe } from "./support/probe";
import { searchTimer } from "./support/search-timer";
import { median, reportBound, reportRatio } from "./support/report";

const MESSAGES = Number(process.env.WHITTLE_BENCH_MESSAGES ?? 100_000);
const CHATS = MESSAGES / 20;
const STARTS = 11;
const SEARCHES = 3;

test(`A library of ${CHATS.toLocaleString("en")} chats and ${MESSAGES.toLocaleString("en")} messages`, async ({
  baseURL,
  launchOptions,
  model,
}) => {
  const folder = mkdtempSync(join(tmpdir(), "whittle-bench-"));
  /** Starts a browser on a profile that is on disk: a test's usual one is kept in memory. */
  async function visit(profile, work) {
    const options = { ...launchOptions, baseURL, serviceWorkers: "block" };
    const context = await chromium.launchPersistentContext(join(folder, profile), options);
    try {
      await configure(context, model.config);
      return await work(context.pages()[0]);
    } finally {
      await context.close();
    }
  }

  try {
    await visit("empty", (page) => startUp(page, "/"));
    await visit("full", (page) => generateLibrary(page, { chats: CHATS, messages: MESSAGES }));
    await visit("full", (page) => startUp(page, "/"));

    const starts = { empty: [], full: [] };
    for (let run = 0; run < STARTS; run++)
      for (const [profile, times] of Object.entries(starts))
        times.push(await visit(profile, (page) => startUp(page, "/")));
    reportRatio("Start-up, to the composer and the list of chats, against an empty profile", {
      value: median(starts.full),
      baseline: median(starts.empty),
      unit: "ms",
      atMost: 1.3,
    });

    const scans = [];
    const searches = [];
    for (let run = 0; run < SEARCHES; run++) {
      scans.push(await visit("full", scanWithDexie));
      searches.push(await visit("full", search));
    }
    const scan = { baseline: median(scans), unit: "ms" };
    const cold = median(searches.map(({ coldMs }) => coldMs));
    reportRatio("First search, against a Dexie filter scan", { ...scan, value: cold, atMost: 1 });
    for (const kind of Object.keys(WARM_QUERIES)) {
      const value = median(searches.flatMap(({ warmMs }) => warmMs[kind]));
      reportRatio(`Warm search for ${kind}`, { ...scan, value, atMost: 1 / 20 });
    }
    const longest = Math.max(...searches.map(({ longestMs }) => longestMs));
    reportBound("Longest main-thread task while searching (0 if under 50)", {
      value: longest,
      unit: "ms",
      atMost: 50,
    });
  } finally {
    rmSync(folder, { recursive: true });
  }
});

/** The time from the start of the navigation until the composer and the chat list are painted. */
async function startUp(page, path) {
  await page.addInitScript(() => {
    window.ready = new Promise((resolve) => {
      const observer = new MutationObserver(() => {
        const list = document.querySelector("nav[aria-label=Chats] :is(a, p)");
        if (!list || !document.querySelector("textarea[aria-label=Message]")) return;
        observer.disconnect();
        requestAnimationFrame(() => setTimeout(() => resolve(performance.now())));
      });
      observer.observe(document, { childList: true, subtree: true });
    });
  });
  await page.goto(path, { waitUntil: "commit" });
  return page.evaluate(() => window.ready);
}

const EXPECTED_HITS = Math.ceil(MESSAGES / RARE_EVERY);

async function scanWithDexie(page) {
  await page.route("**/dexie.js", (route) =>
    route.fulfill({
      path: "node_modules/dexie/dist/modern/dexie.min.mjs",
      contentType: "text/javascript",
    }),
  );
  // A page without the app, whose own Dexie would be found in place of this one.
  await page.route("**/blank", (route) => route.fulfill({ contentType: "text/html", body: "" }));
  await page.goto("/blank");
  const { timeMs, hits } = await page.evaluate(async (word) => {
    const { Dexie } = await import(`${location.origin}/dexie.js`);
    const db = await new Dexie("whittle").open();
    const start = performance.now();
    const holds = ({ parts }) => parts.some(({ text }) => text.toLowerCase().includes(word));
    const found = await db.table("messages").filter(holds).toArray();
    return { timeMs: performance.now() - start, hits: found.length };
  }, rareWord(0));
  expect(hits).toBe(EXPECTED_HITS);
  return timeMs;
}

const WARM_QUERIES = {
  "a rare word": [1, 2, 3, 4, 5].map(rareWord),
  "a phrase with accents": [
    '"a cafe in"',
    '"it\'s a café"',
    '"in 東京"',
    '"CAFE IN 東"',
    '"s a cafe"',
  ],
  "what most messages hold": ["a", "an", "e", "er", "o"],
};

async function search(page) {
  await startUp(page, "/new");
  // The rest of the start-up must not be counted as searching.
  await page.waitForLoadState("networkidle");
  const timer = await searchTimer(page);

  const result = { warmMs: {} };
  result.longestMs = await (
    await probe(page)
  ).longestTaskMs(async () => {
    result.coldMs = await timer.open(`/s?q=${rareWord(0)}`);
    const status = await page.evaluate(
      () => document.querySelector("main [role=status]").textContent,
    );
    expect(parseInt(status)).toBe(EXPECTED_HITS);
    for (const [kind, queries] of Object.entries(WARM_QUERIES))
      for (const query of queries) (result.warmMs[kind] ??= []).push(await timer.type(query));
  });
  return result;
}
