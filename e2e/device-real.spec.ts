import { onPath } from "../scripts/chromium.js";
import { CHAT_MODEL, findChatModel, findLlama, hasModel } from "../scripts/models.js";
import { button, lastAnswer, saveTool, toolCall } from "./support/actions";
import {
  addByName,
  addOffered,
  answered,
  llamaServer,
  NO_MODELS,
  realHub,
  siteWith,
  spoken,
  storedAnswer,
} from "./support/device";
import { expect, test } from "./support/test";

const ADD = `/** Adds two numbers. */ export function add(a: number, b: number) { return a + b; }`;
const WORDS = /[a-z]{2}/i;
const QUESTION = "What is the capital of France?";

/** Makes the model's answers short and the same each time, and opens a new chat. */
async function steady(page, site) {
  await page.goto(`${site.url}/settings/models`);
  await button(page, "Set for a model").click();
  await page.getByRole("option", { name: /smol/i }).click();
  await page.getByLabel("Temperature").fill("0");
  await page.getByLabel("Output limit").fill("56");
  await button(page, "Done").click();
  await expect(page.getByText("temperature 0 · at most 56 tokens")).toBeVisible();
  await page.getByRole("link", { name: "New chat" }).click();
}

test.use({ serviceWorkers: "allow" });
test.slow();

test("SmolLM2 answers with the site's server stopped, and a forced call makes the round trip", async ({
  page,
}) => {
  test.skip(!findChatModel(), NO_MODELS);
  const hub = await realHub();
  const site = await siteWith(hub);
  await saveTool(page, ADD, `${site.url}/f/new`);
  await page.goto(`${site.url}/new`);
  await button(page, "Use this device").click();
  await addByName(page, CHAT_MODEL);
  await expect(page.getByRole("dialog")).toBeHidden({ timeout: 60_000 });
  await page.evaluate(() => navigator.serviceWorker.ready);
  await Promise.all([site.close(), hub.close()]);

  await steady(page, site);
  await answered(page, QUESTION);
  await expect(lastAnswer(page).locator("p").first()).toContainText(WORDS);
  const first = (await storedAnswer(page)).usage;

  await answered(page, "@fn:add 19 and 23", "waiting");
  await button(toolCall(page, "add"), "Run").click();
  await expect(lastAnswer(page)).toHaveAttribute("data-status", "done", { timeout: 120_000 });
  const { parts, usage } = await storedAnswer(page);
  const { a, b } = JSON.parse(parts[0].args);
  expect(parts[0].result).toMatchObject({ ok: true, text: String(a + b) });
  expect(usage.cacheRead).toBeGreaterThanOrEqual(first.input);
});

test("the same model answers through llama.cpp's own server", async ({ page }) => {
  test.skip(!findChatModel() || !findLlama("llama-server"), NO_MODELS);
  const llama = await llamaServer();
  try {
    const site = await siteWith(
      {},
      { providers: [llama.provider], autoTitle: false, defaultTools: [] },
    );
    await steady(page, site);
    await answered(page, QUESTION);
    await expect(lastAnswer(page).locator("p").first()).toContainText(WORDS);
    const first = (await storedAnswer(page)).usage;
    await answered(page, "And of Italy?");
    expect((await storedAnswer(page)).usage.cacheRead).toBeGreaterThanOrEqual(first.input);
    await site.close();
  } finally {
    await llama.close();
  }
});

test("Whisper transcribes what espeak-ng says, across two windows, with the site's server stopped", async ({
  page,
  model,
}) => {
  test.skip(!hasModel("Xenova/whisper-tiny") || !onPath(["espeak-ng"]), NO_MODELS);
  const hub = await realHub();
  const site = await siteWith(hub, model.config);
  await page.context().unrouteAll();
  await page.goto(`${site.url}/settings/device`);
  await addOffered(page, "Whisper tiny");
  await page.evaluate(() => navigator.serviceWorker.ready);
  await Promise.all([site.close(), hub.close()]);
  await page.goto(`${site.url}/new`);

  const speech = `Hello world, this is a test. <break time="30s"/> Please open the window and close the door.`;
  await page
    .getByLabel("Attach files")
    .setInputFiles(spoken(speech, test.info().outputPath("memo.wav")));
  await expect(page.getByText("memo.wav")).toBeVisible();
  await answered(page, "What do I say?");
  expect(JSON.stringify(model.bodies[0].messages)).toMatch(/hello.*test.*window.*door/i);
});
