import { expect } from "@playwright/test";
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { findChatModel, findLlama, MODELS } from "../../scripts/models.js";
import { DEFAULT_CONFIG } from "../../src/domain/site/config";
import { stoppedServerUrl } from "../../tests/support/loopback";
import { modelHub } from "../../tests/support/model-hub";
import { button, lastAnswer, send } from "./actions";
import { serveApp } from "./app-server";
import { startGroup } from "./profile";

export const NO_MODELS = "The real models are not here; node scripts/models.js fetches them.";

/** A hub with the real models that `scripts/models.js` has fetched. */
export function realHub() {
  const paths = readdirSync(MODELS, { recursive: true }).filter((path) =>
    /\.(json|onnx|gguf)$/.test(path),
  );
  return modelHub(
    Object.fromEntries(paths.map((path) => [path, readFileSync(join(MODELS, path))])),
  );
}

/** The app, with this hub and no provider. */
export function siteWith(hub, config = {}, options = {}) {
  return serveApp({ config: { ...DEFAULT_CONFIG, modelHub: hub.url, ...config }, ...options });
}

export const modelRow = (page, name) => page.getByRole("listitem").filter({ hasText: name });

/** Downloads one of the models that Settings → On this device offers. One for speech or embeddings is then in use. */
export async function addOffered(page, name) {
  await button(page, `Download ${name}`).click();
  await expect(button(page, `Delete ${name}`)).toBeVisible({ timeout: 60_000 });
}

export async function addByName(page, name) {
  await page.getByLabel("Another GGUF model").fill(name);
  await page.keyboard.press("Enter");
}

export function pickModel(page, name, buffer) {
  const file = { name, buffer, mimeType: "application/octet-stream" };
  return page.getByLabel("Model file").setInputFiles(file);
}

/** Sends a message, and waits for its answer to have this status. */
export async function answered(page, text, status = "done") {
  const before = await lastAnswer(page).evaluateAll((found) => found[0]?.id);
  await send(page, text);
  await expect(lastAnswer(page)).not.toHaveId(before ?? "");
  await expect(lastAnswer(page)).not.toHaveAttribute("data-status", /queued|streaming/, {
    timeout: 120_000,
  });
  await expect(lastAnswer(page)).toHaveAttribute("data-status", status);
}

/** The newest answer, as it is stored. */
export function storedAnswer(page) {
  return page.evaluate(async () => {
    const done = (request) =>
      new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
    const database = await done(indexedDB.open("whittle"));
    const all = await done(database.transaction("messages").objectStore("messages").getAll());
    database.close();
    return all
      .filter(({ role }) => role === "assistant")
      .sort((a, b) => b.createdAt - a.createdAt)[0];
  });
}

/** A WAV file in which espeak-ng says the text, which may hold SSML. */
export function spoken(text, path) {
  execFileSync("espeak-ng", ["-m", "-w", path, text]);
  return path;
}

/** llama.cpp's own server with the real chat model, on loopback. */
export async function llamaServer(threads = 1) {
  const url = await stoppedServerUrl();
  const args = ["--model", findChatModel(), "--alias", "smol", "--ctx-size", "8192", "--jinja"];
  const place = ["--host", "127.0.0.1", "--port", new URL(url).port];
  const server = startGroup(findLlama("llama-server"), [
    ...args,
    ...place,
    "--threads",
    `${threads}`,
  ]);
  const isUp = () =>
    fetch(`${url}/health`).then(
      (response) => response.ok,
      () => false,
    );
  await expect.poll(isUp, { timeout: 60_000 }).toBe(true);
  const provider = { id: "llama", preset: "llamacpp", baseUrl: `${url}/v1` };
  return { url, provider, close: server.kill };
}
