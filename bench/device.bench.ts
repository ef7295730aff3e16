import { button, lastAnswer, send } from "../e2e/support/actions";
import { addByName, llamaServer, NO_MODELS, realHub, siteWith } from "../e2e/support/device";
import { expect, test } from "../e2e/support/test";
import { CHAT_MODEL, findChatModel, findLlama } from "../scripts/models.js";
import { median, reportRatio } from "./support/report";

const ROUNDS = 3;
const TOKENS = 64;
const STORY = "Tell me a long story about a wood carver who lives in the mountains.";

/** Tokens a second, from the first words on the screen to the last. Both models are timed so, through the app. */
async function speedOf(page, site, name) {
  await page.goto(`${site.url}/settings/models`);
  await button(page, "Set for a model").click();
  await page.getByRole("option", { name }).click();
  await page.getByLabel("Temperature").fill("0");
  await page.getByLabel("Output limit").fill(`${TOKENS}`);
  await button(page, "Done").click();
  await button(page, "Change the default").click();
  await page.getByRole("option", { name }).click();

  const speeds = [];
  for (let round = 0; round < ROUNDS; round++) {
    await page.getByRole("link", { name: "New chat" }).click();
    await expect(page.getByRole("button", { name })).toBeVisible();
    const timer = await page.evaluateHandle(() => ({
      tookMs: new Promise((resolve) => {
        let firstAt;
        new MutationObserver((_, observer) => {
          const answer = document.querySelector("article[data-role=assistant]");
          if (answer?.querySelector("p")) firstAt ??= performance.now();
          if (!/done|failed/.test(answer?.dataset.status)) return;
          observer.disconnect();
          resolve(performance.now() - firstAt);
        }).observe(document.body, { subtree: true, childList: true, attributes: true });
      }),
    }));
    await send(page, STORY);
    speeds.push(((TOKENS - 1) * 1000) / (await timer.evaluate(({ tookMs }) => tookMs)));
    await expect(lastAnswer(page)).toContainText(`${TOKENS} out`);
  }
  return median(speeds);
}

for (const threads of [1, 2])
  test(`a model on this device beside llama.cpp's server, threads: ${threads}`, async ({
    page,
  }) => {
    test.skip(!findChatModel() || !findLlama("llama-server"), NO_MODELS);
    const [hub, llama] = await Promise.all([realHub(), llamaServer(threads)]);
    const config = { providers: [llama.provider], autoTitle: false, defaultTools: [] };
    const site = await siteWith(hub, config, { isolate: threads > 1 });
    try {
      await page.goto(`${site.url}/settings/device`);
      // A larger machine would use more threads, or its GPU.
      const runsOn = await page.getByText(/a model runs on/).textContent();
      test.skip(!runsOn.includes(threads > 1 ? `${threads} cores` : "one core"), runsOn);
      await addByName(page, CHAT_MODEL);
      await expect(page.getByRole("button", { name: /^Chat with/ })).toBeVisible();
      const baseline = await speedOf(page, site, /\bsmol\b/);
      await llama.close();
      const value = await speedOf(page, site, /SmolLM2/);
      reportRatio("SmolLM2-135M, Q8_0", { value, baseline, unit: "tokens/s", atLeast: 0.5 });
    } finally {
      await Promise.all([hub, llama, site].map((server) => server.close()));
    }
  });
