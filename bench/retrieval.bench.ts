import { addOffered, NO_MODELS, realHub } from "../e2e/support/device";
import { embeddingServer, upToDate } from "../e2e/support/embeddings";
import { chatRecords, seed } from "../e2e/support/seed";
import { configure, expect } from "../e2e/support/test";
import { callTools } from "../e2e/support/tool-calls";
import { hasModel } from "../scripts/models.js";
import { keyOf } from "../src/search/ranking/spans";
import { peakHeapMb } from "./support/heap-watch";
import { generateLibrary, rareWord } from "./support/library";
import { probe } from "./support/probe";
import { test } from "./support/profiles";
import { manualAsChats, recallSet } from "./support/recall-set";
import { median, reportBound, reportRatio } from "./support/report";
import { searchTimer } from "./support/search-timer";

const MESSAGES = Number(process.env.WHITTLE_BENCH_MESSAGES ?? 100_000);
const DIMENSIONS = 384;

/** Any direction will do for timing, and short numbers keep the stand-in from being what is measured. */
function anyVector(text) {
  let state = [...text.slice(-40)].reduce(
    (sum, letter) => (sum * 31 + letter.charCodeAt(0)) % 2147483647,
    1,
  );
  return Array.from(
    { length: DIMENSIONS },
    () => ((state = (state * 48271) % 2147483647) % 19) - 9,
  );
}

for (const kind of ["Keyword", "Hybrid"])
  test(`${kind} ranking of ${MESSAGES.toLocaleString("en")} messages`, async ({ visit }) => {
    const embedder = await embeddingServer(anyVector);
    const withLibrary = (messages, work) =>
      visit(`${messages}`, async (page) => {
        await configure(page.context(), { providers: [embedder.provider] });
        await generateLibrary(page, { chats: messages / 20, messages });
        await page.goto("/new");
        await page.waitForLoadState("networkidle");
        if (kind === "Hybrid") await storeVectors(page);
        return work(page, await searchTimer(page));
      });
    async function build(page, timer) {
      if (kind === "Hybrid") {
        // It is chosen before the settings open, since a search with no model empties the cache.
        await seed(page, {
          local: [
            { id: "embeddingModel", value: "vectors/tiny-embed", createdAt: 1, updatedAt: 1 },
          ],
        });
        await page.evaluate(() => history.pushState(null, "", "/settings/search"));
        await expect(upToDate(page)).toBeVisible();
      }
      await timer.open(`/s?by=relevance&q=${rareWord(0)}`);
    }

    try {
      const smallMb = await withLibrary(MESSAGES / 10, async (page, timer) => {
        await build(page, timer);
        return workerMb(page);
      });
      await withLibrary(MESSAGES, async (page, timer) => {
        const warm = async (queries) => {
          const times = [];
          for (const query of queries) times.push(await timer.type(query));
          return median(times);
        };
        const rare = [1, 2, 3, 4, 5, 6, 7, 8, 9].map(rareWord);
        const questions = await questionsFrom(page, rare.length);
        let figures, buildMs;
        const longestMs = await (
          await probe(page)
        ).longestTaskMs(async () => {
          const startMs = performance.now();
          await build(page, timer);
          buildMs = performance.now() - startMs;
          figures = {
            "a rare word": await warm(rare),
            "a question of eight words": await warm(questions),
          };
        });
        const largeMb = await workerMb(page);
        await timer.open(`/s?q=${rareWord(0)}`);
        const baselines = [await warm(rare), await warm(questions)];

        console.log(
          `  The index was ready in ${(buildMs / 1000).toFixed(1)} s, and takes ${Math.round(largeMb)} MB`,
        );
        Object.entries(figures).forEach(([name, value], index) =>
          reportRatio(`Warm ranked search for ${name}, against the exact search`, {
            value,
            baseline: baselines[index],
            unit: "ms",
            atMost: 3,
          }),
        );
        reportBound("Longest main-thread task while indexing and searching (0 if under 50)", {
          value: longestMs,
          unit: "ms",
          atMost: 50,
        });
        reportRatio("The worker's memory, against a tenth of the messages", {
          value: largeMb,
          baseline: smallMb,
          unit: "MB",
          atMost: 10,
        });
      });
    } finally {
      await embedder.close();
    }
  });

/** Leaves vectors for the messages, as an earlier visit would have. The app resumes with the titles, and any that are long. */
async function storeVectors(page) {
  const key = await page.evaluateHandle(`({ keyOf: ${keyOf} })`);
  await key.evaluate(async ({ keyOf }, dimensions) => {
    const done = (request) =>
      new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
    const library = await done(indexedDB.open("whittle"));
    const messages = await done(library.transaction("messages").objectStore("messages").getAll());
    library.close();
    const opening = indexedDB.open("whittle-vectors", 10);
    opening.onupgradeneeded = () => opening.result.createObjectStore("rows", { keyPath: "key" });
    const cache = await done(opening);
    const transaction = cache.transaction("rows", "readwrite");
    const scale = 1 / (74 * Math.sqrt(dimensions));
    for (const { parts } of messages) {
      const values = crypto.getRandomValues(new Int8Array(dimensions));
      transaction
        .objectStore("rows")
        .put({ key: keyOf(parts[0].text), model: "vectors/tiny-embed", values, scale });
    }
    await new Promise((resolve) => (transaction.oncomplete = resolve));
    cache.close();
  }, DIMENSIONS);
}

/** The first words of some messages, which have the library's own mix of common and rare ones. */
function questionsFrom(page, count) {
  return page.evaluate(async (count) => {
    const done = (request) =>
      new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
    const db = await done(indexedDB.open("whittle"));
    const messages = await done(
      db.transaction("messages").objectStore("messages").getAll(null, count),
    );
    db.close();
    return messages.map(({ parts }) => parts[0].text.split(" ").slice(0, 8).join(" "));
  }, count);
}

/** What the workers hold, of which the search's is the only one here. */
async function workerMb(page) {
  return (await peakHeapMb(page, () => page.waitForTimeout(1000))).workersMb;
}

test("Recall of model-labelled questions, with all-MiniLM-L6-v2 on the device", async ({
  page,
  context,
  model,
}) => {
  test.skip(!hasModel("Xenova/all-MiniLM-L6-v2"), NO_MODELS);
  const hub = await realHub();
  await configure(context, { ...model.config, modelHub: hub.url });
  const { chats, questions } = recallSet();
  const records = [...chats, ...manualAsChats()].map(({ title, texts }) =>
    chatRecords(texts, { title }),
  );
  const messages = records.flatMap((chat) => chat.messages);
  await seed(page, ...records);
  await page.goto("/settings/search");
  await page.getByRole("switch", { name: "Let models search past chats" }).check();
  const go = (path) => page.evaluate((to) => history.pushState(null, "", to), path);
  console.log(`  Among ${messages.length} messages`);

  async function measure(ranking, target) {
    await go("/new");
    const results = await callTools(
      page,
      model,
      ...questions.map(({ question }) => ["search_chats", { query: question }]),
    );
    // The chat that asked holds no question but in its calls, which are not ranked.
    await go("/s?by=relevance");
    const outcomes = [];
    for (const [index, { question, answer, sharesWords }] of questions.entries()) {
      await page.getByRole("searchbox").fill(question);
      const list = page.locator("[aria-label='Search results'][aria-busy=false]");
      await expect(list).toBeAttached();
      const links = await list
        .locator("a")
        .evaluateAll((all) => all.slice(0, 5).map(({ href }) => href));
      const { id } = messages.find(({ parts }) => parts[0].text === answer);
      const firstFive = results[index].split(/^(?=\[\d+\] )/m).slice(0, 5);
      outcomes.push({
        sharesWords,
        tool: firstFive.join().includes(answer),
        page: links.some((link) => link.endsWith(id)),
      });
    }
    for (const [name, sharesWords] of [
      ["avoid their passage's words", false],
      ["may share a word or two", true],
    ]) {
      const asked = outcomes.filter((one) => one.sharesWords === sharesWords);
      const [tool, shown] = ["tool", "page"].map(
        (by) => asked.filter((one) => one[by]).length / asked.length,
      );
      const verdict = target ? ` (target ≥ ${target}: ${tool >= target ? "met" : "MISSED"})` : "";
      console.log(
        `  ${ranking}, ${asked.length} questions that ${name}: ${tool.toFixed(2)} in the first five of search_chats${verdict}; the very message is in the search page's first five for ${shown.toFixed(2)}`,
      );
    }
  }

  await measure("Keyword");
  await go("/settings/device");
  await addOffered(page, "all-MiniLM-L6-v2");
  await go("/settings/search");
  await expect(upToDate(page)).toBeVisible();
  await measure("Hybrid", 0.85);
  await hub.close();
});
