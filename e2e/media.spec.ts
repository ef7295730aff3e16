import { CHROMIUM_ARGS, findChromium } from "../scripts/chromium.js";
import { loopbackServer } from "../tests/support/loopback";
import { ask, button, composer, lastAnswer, messages, send } from "./support/actions";
import { expectAccessible } from "./support/axe";
import { expect, test } from "./support/test";

test.use({
  launchOptions: {
    executablePath: findChromium(),
    args: [...CHROMIUM_ARGS, "--use-fake-device-for-media-stream"],
  },
  permissions: ["microphone"],
});

const pngOf = async (page) =>
  (await page.screenshot({ clip: { x: 0, y: 0, width: 40, height: 30 } })).toString("base64");

test("a provider transcribes, speaks and draws once it is chosen", async ({ page, model }) => {
  const png = await pngOf(page);
  let transcriptions = 0;
  const studio = await loopbackServer(({ url }, response) => {
    if (url.endsWith("/transcriptions") && transcriptions++ === 0)
      return response.writeHead(500).end('{"error":{"message":"Hard of hearing"}}');
    if (url.endsWith("/speech"))
      return response.writeHead(400).end('{"error":{"message":"No such voice"}}');
    response.end(JSON.stringify({ text: "spoken words", data: [{ b64_json: png }] }));
  });
  model.config.providers.push({
    id: "studio",
    name: "Studio",
    protocol: "openai-chat",
    baseUrl: `${studio.url}/v1`,
    models: ["x", "whisper-large"],
  });
  const sent = (path) => studio.requests.find(({ url }) => url === `/v1/${path}`).body;

  await page.goto("/new");
  await button(page, "Add and commands").click();
  await expect(page.getByRole("menuitem", { name: "Clear the context" })).toBeVisible();
  await expect(page.getByRole("menuitem", { name: "Generate an image" })).toBeHidden();
  await page.goto("/settings/media");
  for (const subject of ["Dictation", "Speech", "Image"]) {
    await page.getByLabel(`${subject} service`).selectOption("Studio");
    await expect(page.getByLabel(`${subject} model`)).toBeVisible();
  }
  await page.getByLabel("Voice").fill("nova");
  await page.keyboard.press("Enter");
  await expectAccessible(page);

  await page.getByRole("link", { name: "New chat" }).click();
  await composer(page).fill("Typed\n");
  await page.evaluate(() => {
    const { start } = MediaRecorder.prototype;
    MediaRecorder.prototype.start = function () {
      this.onstart = () => (window.recording = true);
      start.call(this);
    };
  });
  await button(page, "Dictate").click();
  await page.waitForFunction(() => window.recording);
  await button(page, "End dictation").click();
  await expect(page.getByRole("alert")).toContainText("Hard of hearing");
  await button(page, "Retry").click();
  await expect(composer(page)).toHaveValue("Typed\nspoken words");
  expect(sent("audio/transcriptions")).toContain("whisper-large");

  await ask(page, model, "Hello", "Use **this**:\n\n```\ncode\n```");
  await button(lastAnswer(page), "More actions").click();
  await page.getByRole("menuitem", { name: "Read aloud" }).click();
  await expect(page.getByRole("alert")).toContainText("No such voice");
  expect(JSON.parse(sent("audio/speech"))).toEqual({
    model: "tts-1",
    voice: "nova",
    input: "Use this:",
  });

  await send(page, "/image a wooden spoon");
  await expect(messages(page, "app")).toHaveAttribute("data-status", "done");
  expect(JSON.parse(sent("images/generations")).prompt).toBe("a wooden spoon");
  await page.reload();
  await messages(page, "app").getByRole("img").click();
  await expect(page.getByRole("dialog").getByAltText("image.png")).toHaveJSProperty(
    "naturalWidth",
    40,
  );
  await studio.close();
});

test("the browser's dictation first says where audio goes, and its voice reads answers", async ({
  page,
  model,
}) => {
  // The real services need a network and a sound card, so these stand in for them.
  await page.addInitScript(() => {
    window.SpeechRecognition = class {
      start() {
        this.onresult({
          resultIndex: 0,
          results: [Object.assign([{ transcript: "hello there" }], { isFinal: true })],
        });
      }
      stop() {
        this.onend();
      }
    };
    speechSynthesis.getVoices = () => [];
    speechSynthesis.speak = ({ text }) => (window.spoken = text);
  });
  await page.goto("/new");
  await button(page, "Dictate").click();
  await expect(page.getByRole("dialog")).toContainText("Chrome to Google");
  await button(page, "Start dictating").click();
  await button(page, "End dictation").click();
  await expect(composer(page)).toHaveValue("hello there");

  const url = `data:image/png;base64,${await pngOf(page)}`;
  await ask(page, model, "Draw", (stream) =>
    stream.delta({ content: "See [it](https://example.com).", images: [{ image_url: { url } }] }),
  );
  await expect(lastAnswer(page).getByRole("img")).toHaveJSProperty("naturalWidth", 40);
  await button(lastAnswer(page), "More actions").click();
  await expect(page.getByRole("menuitem").first()).toBeVisible();
  await expect(page.getByRole("menuitem", { name: "Read aloud" })).toBeHidden();
  await page.evaluate(() => {
    speechSynthesis.getVoices = () => [{}];
    speechSynthesis.dispatchEvent(new Event("voiceschanged"));
  });
  await page.keyboard.press("Escape");
  await button(lastAnswer(page), "More actions").click();
  await page.getByRole("menuitem", { name: "Read aloud" }).click();
  await expect.poll(() => page.evaluate(() => window.spoken)).toBe("See it.");
});
