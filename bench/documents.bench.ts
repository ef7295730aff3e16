import { editor, importDocument, textFile } from "../e2e/support/documents";
import { webDavServer } from "../e2e/support/storage-servers";
import { connect, test } from "../e2e/support/sync";
import { expect } from "../e2e/support/test";
import { probe } from "./support/probe";
import { median, reportRatio } from "./support/report";

const ROUNDS = 4;
const SENTENCE = "One more line is typed. ";
/** An ordinary pace of typing, which is no multiple of a frame. */
const BETWEEN_KEYS_MS = 107;

/** Sections with headings, emphasis, links and lists, in words that compress as poorly as prose does. */
function markdownOf(bytes) {
  const words = (count) =>
    Array.from({ length: count }, () =>
      Math.floor(60_000 ** Math.random() * 7919).toString(36),
    ).join(" ");
  let text = "";
  while (text.length < bytes)
    text += `## ${words(4)}\n\n${words(40)} **${words(2)}** ${words(30)}.\n\n${words(25)} [${words(2)}](https://example.com/) ${words(25)}.\n\n- ${words(8)}\n- ${words(8)}\n\n`;
  return text;
}

async function openAtEnd(page, bytes) {
  await importDocument(page, textFile("Long.md", markdownOf(bytes)));
  await editor(page).press("ControlOrMeta+End");
}

/** Notes for each key the time from its press to the end of the frame that shows it. */
function watchKeys() {
  const delays = (window.keyDelays = []);
  let pressedAt;
  addEventListener("keydown", ({ timeStamp }) => (pressedAt = timeStamp), true);
  addEventListener(
    "input",
    () => {
      const since = pressedAt;
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = () => delays.push(performance.now() - since);
      requestAnimationFrame(() => port2.postMessage(0));
    },
    true,
  );
}

test("Documents: typing in 1 MB", async ({ profile }) => {
  const cases = [];
  for (const bytes of [0, 2 ** 20]) {
    const page = await profile();
    await openAtEnd(page, bytes);
    await page.evaluate(watchKeys);
    cases.push({ page, meter: await probe(page), cpu: [] });
  }
  await cases[1].page.waitForTimeout(5000);
  // The two take turns, so that a busy machine weighs on both alike.
  for (let round = 0; round < ROUNDS; round++)
    for (const { page, meter, cpu } of cases)
      for (const key of SENTENCE) {
        const before = await meter.cpuMs();
        await page.keyboard.press(key);
        await page.waitForTimeout(BETWEEN_KEYS_MS);
        cpu.push((await meter.cpuMs()) - before);
      }
  const [empty, large] = await Promise.all(
    cases.map(({ page }) => page.evaluate(() => window.keyDelays)),
  );
  expect([empty.length, large.length]).toEqual(Array(2).fill(ROUNDS * SENTENCE.length));
  reportRatio("Key to paint, at the end of 1 MB against an empty document", {
    value: median(large),
    baseline: median(empty),
    unit: "ms",
    atMost: 1.5,
  });
  console.log(
    `  Main-thread CPU for a key: ${cases.map(({ cpu }) => median(cpu).toFixed(1)).join(" ms when empty, ")} ms in 1 MB`,
  );
});

test("Documents: the sync of one sentence", async ({ profile, serve }) => {
  const costs = [];
  for (const bytes of [0, 2 ** 20]) {
    const [server, page] = [await serve(webDavServer), await profile()];
    await openAtEnd(page, bytes);
    const address = page.url();
    await connect(page, server);
    await page.goto(address);
    const synced = page.getByRole("link", { name: "Synced" });
    await expect(synced).toBeVisible();
    await editor(page).press("ControlOrMeta+End");
    server.traffic.length = 0;
    await page.keyboard.insertText(SENTENCE);
    await expect.poll(() => server.traffic.some(({ method }) => method === "PUT")).toBe(true);
    await expect(synced).toBeVisible();
    costs.push({
      requests: server.traffic.length,
      bytes: server.traffic.reduce((sum, request) => sum + request.bytes, 0),
    });
    await page.context().close();
  }
  // Random ids do not all compress alike, so the bytes are given 2%.
  for (const [unit, atMost] of Object.entries({ requests: 1, bytes: 1.02 }))
    reportRatio("A sentence synced, 1 MB against an empty document", {
      value: costs[1][unit],
      baseline: costs[0][unit],
      unit,
      atMost,
    });
});
