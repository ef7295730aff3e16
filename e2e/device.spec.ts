import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { loopbackServer } from "../tests/support/loopback";
import { modelHub } from "../tests/support/model-hub";
import { hungryModel, tinyModel } from "../tests/support/tiny-model";
import { ask, button, lastAnswer, messages, saveTool, send, toolCall } from "./support/actions";
import { expectAccessible } from "./support/axe";
import { addByName, answered, modelRow, pickModel, siteWith, storedAnswer } from "./support/device";
import { mockModel } from "./support/mock-model";
import { configure, expect, test } from "./support/test";

const TINY = tinyModel();
const SUGGESTED = "unsloth/Qwen3.5-0.8B-GGUF/Qwen3.5-0.8B-Q4_K_M.gguf";
const PICK = `export function pick(side: "left" | "right") { return "Picked " + side; }`;

const loadedCopies = (pages) =>
  pages.map((page) => page.workers().filter((worker) => /llama-worker/.test(worker.url())).length);

const storedFolders = (page) =>
  page.evaluate(async () => {
    const root = await navigator.storage.getDirectory();
    const folder = await root.getDirectoryHandle("whittle-models").catch(() => undefined);
    return Array.fromAsync(folder?.keys() ?? []);
  });

test.describe("with the offline copy", () => {
  test.use({ serviceWorkers: "allow" });

  test("a newcomer downloads the suggested model, and it answers with no server and no network", async ({
    page,
    context,
  }) => {
    const hub = await modelHub({ [SUGGESTED]: TINY });
    const site = await siteWith(hub, { defaultTools: [] });
    const runtimeFiles = () =>
      page.evaluate(async () => {
        const lists = (await caches.keys()).map(async (name) => (await caches.open(name)).keys());
        const urls = (await Promise.all(lists)).flat().map(({ url }) => url);
        return urls.filter((url) => /wllama|llama-worker|onnx-worker|ort-wasm/.test(url)).length;
      });
    await page.goto(site.url);
    await button(page, "Use this device").click();
    await expect(modelRow(page, "Suggested")).toContainText(/Qwen3.5 0.8B.*About 508 MB · Apache/);
    await expect(page.getByRole("dialog")).toContainText("far weaker");
    await expectAccessible(page);
    await page.evaluate(() => navigator.serviceWorker.ready);
    expect([hub.requests, await runtimeFiles()]).toEqual([[], 0]);

    await button(page, "Download Qwen3.5 0.8B").click();
    await expect(page.getByRole("heading", { name: "What are you working on?" })).toBeVisible();
    expect(await runtimeFiles()).toBe(2);
    await Promise.all([site.close(), hub.close(), context.setOffline(true)]);
    await page.reload();
    await answered(page, "Tell me what to mind when I carve a spoon from green birch");
    await expect(lastAnswer(page)).toContainText("Shavings everywhere!");
  });
});

test("a picked model reasons, calls tools, reuses its cache, stops, and moves between tabs", async ({
  page,
  context,
}) => {
  await configure(context, { defaultTools: ["run_javascript"] });
  await saveTool(page, PICK);
  await page.goto("/new");
  await button(page, "Use this device").click();
  await pickModel(page, "notes.gguf", Buffer.from("Not a model"));
  await expect(page.getByRole("alert")).toContainText("notes.gguf is not a GGUF file");
  await pickModel(page, "tiny.gguf", TINY);
  await expect(page.getByRole("dialog")).toBeHidden();

  await answered(page, "What do I mind when I carve a spoon?");
  await expect(lastAnswer(page)).toContainText("Shavings everywhere!");
  await expect(lastAnswer(page).locator("details")).toContainText("Grain first.");
  const first = (await storedAnswer(page)).usage;
  await answered(page, "And then?");
  expect((await storedAnswer(page)).usage.cacheRead).toBeGreaterThanOrEqual(first.input);

  // A named tool gets arguments of its schema, which this model would never say by itself.
  await answered(page, "@fn:pick one", "waiting");
  await button(toolCall(page, "pick"), "Run").click();
  await expect(lastAnswer(page)).toContainText("Summed up!");
  await expect(lastAnswer(page)).toHaveAttribute("data-status", "done");
  const call = (await storedAnswer(page)).parts.find(({ type }) => type === "call");
  expect(call.result.text).toBe(`Picked ${JSON.parse(call.args).side}`);

  await send(page, "Go on forever");
  await expect(lastAnswer(page)).toContainText("endlessly onwards");
  await button(page, "Stop").click();
  await expect(lastAnswer(page)).toHaveAttribute("data-status", "stopped");
  expect(loadedCopies([page])).toEqual([1]);

  // With a longer context the model gets the standard tools, and calls one of its own accord.
  const other = await context.newPage();
  await other.goto("/settings/device");
  await other.getByLabel("Context of tiny").selectOption("16384");
  await expect(other.getByLabel("Context of tiny")).toHaveValue("16384");
  await expectAccessible(other);
  await button(other, "Chat with tiny").click();
  await expect(button(other, "Model: tiny")).toBeVisible();
  await answered(other, "What is 19 and 23?");
  await expect(lastAnswer(other)).toContainText("Summed up!");
  expect((await storedAnswer(other)).parts[0]).toMatchObject({
    name: "run_javascript",
    result: { ok: true, text: expect.stringContaining("42") },
  });
  await expect.poll(() => loadedCopies([page, other])).toEqual([0, 1]);
});

test("a download resumes, is verified, can be cancelled, and is refused without room", async ({
  page,
  context,
}) => {
  const hub = await modelHub({ "carver/tiny-GGUF/tiny-Q8_0.gguf": TINY });
  await configure(context, { modelHub: hub.url });
  const half = TINY.length / 2;
  const stall = (bytes, response) => response.write(bytes.subarray(0, half));
  const row = modelRow(page, "tiny-Q8_0");
  const downloads = () => hub.requests.filter(({ url }) => url.includes("/resolve/"));
  await page.goto("/settings/device");

  await addByName(page, "carver/absent");
  await expect(page.getByRole("alert")).toContainText("no public model named carver/absent");

  hub.faults.push((bytes, response) => response.end(Buffer.from(bytes).fill(1, half)));
  await addByName(page, "carver/tiny-GGUF");
  await expect(page.getByRole("alert")).toContainText("is not the file that the hub lists");
  expect(await storedFolders(page)).toEqual([]);

  hub.faults.push(stall);
  await addByName(page, "carver/tiny-GGUF");
  await expect(row.getByRole("progressbar")).toHaveAttribute("value", /^[1-9]/);
  await button(row, "Cancel tiny-Q8_0").click();
  await expect(row).toBeHidden();
  expect(await storedFolders(page)).toEqual([]);

  hub.faults.push(stall);
  await addByName(page, "carver/tiny-GGUF");
  await expect(row.getByRole("progressbar")).toHaveAttribute("value", /^[1-9]/);
  await button(row, "Pause tiny-Q8_0").click();
  await expect(row).toContainText(/Paused at [1-9]/);
  await page.reload();
  await button(row, "Resume tiny-Q8_0").click();
  await expect(row).toContainText("MB · carver/tiny-GGUF");
  await button(row, "Delete tiny-Q8_0").click();
  expect(downloads().at(-1).headers.range).toMatch(/^bytes=[1-9]\d*-$/);
  await button(page.getByRole("dialog"), "Delete").click();
  await expect(row).toBeHidden();
  expect(await storedFolders(page)).toEqual([]);

  const before = downloads().length;
  const session = await context.newCDPSession(page);
  const { origin } = new URL(page.url());
  const { usage } = await session.send("Storage.getUsageAndQuota", { origin });
  await session.send("Storage.overrideQuotaForOrigin", { origin, quotaSize: usage + half });
  await addByName(page, "carver/tiny-GGUF");
  await expect(page.getByRole("alert")).toContainText("There is no room for tiny-Q8_0");
  expect(downloads()).toHaveLength(before);
  await hub.close();
});

test("running out of memory or context is explained and loses nothing, and erasing takes the models", async ({
  page,
  context,
}) => {
  await configure(context, { defaultTools: [] });
  await page.goto("/settings/device");
  await pickModel(page, "hungry.gguf", hungryModel());
  await expect(button(page, "Chat with hungry")).toBeVisible();
  await pickModel(page, "tiny.gguf", TINY);
  await page.getByLabel("Context of tiny").selectOption("2048");
  await button(page, "Chat with hungry").click();
  await expect(button(page, "Model: hungry")).toBeVisible();
  await answered(page, "Keep these words", "failed");
  await expect(page.getByRole("alert")).toContainText("There is not enough memory for hungry.");

  await page.reload();
  await expect(messages(page, "user")).toContainText("Keep these words");
  await button(page, "Pick another model").click();
  await page.getByRole("option", { name: /tiny/ }).click();
  await expect(button(page, "Model: tiny")).toBeVisible();
  await button(page.getByRole("alert"), "Retry").click();
  await expect(lastAnswer(page)).toContainText("Shavings everywhere!");
  await answered(page, "oak ".repeat(600), "failed");
  await expect(page.getByRole("alert")).toContainText("too long for the model’s context");

  await page.goto("/settings/data");
  await button(page, "Erase…").click();
  await button(page, "Erase everything").click();
  await expect(button(page, "Use this device")).toBeVisible();
  expect(await storedFolders(page)).toEqual([]);
});

test.describe("once the command isolates the site", () => {
  test.use({ serviceWorkers: "allow" });

  test("an update brings threads, the sandbox and images work, and a sign-in window opens", async ({
    page,
  }) => {
    const model = await mockModel();
    const outside = await loopbackServer(({ url }, response) =>
      url === "/dot.png"
        ? response.end(readFileSync("public/icons/192.png"))
        : response.end("Sign in"),
    );
    const plain = await siteWith({});
    await saveTool(page, PICK, `${plain.url}/f/new`);
    await page.evaluate(() => navigator.serviceWorker.ready);
    expect(await page.evaluate(() => crossOriginIsolated)).toBe(false);
    await plain.close();
    const port = Number(new URL(plain.url).port);
    const site = await siteWith({}, model.config, { port, isolate: true });
    await page.goto(`${site.url}/settings/app`);
    await button(page, "Check for updates").click();
    await Promise.all([page.waitForEvent("load"), button(page, "Update").first().click()]);
    expect(await page.evaluate(() => crossOriginIsolated)).toBe(true);

    await page.getByRole("link", { name: "New chat" }).click();
    await ask(page, model, "Draw", `![dot](${outside.url}/dot.png)`);
    await page.getByRole("button", { name: /^Load image from/ }).click();
    await expect(page.getByRole("img", { name: "dot" })).toHaveJSProperty("naturalWidth", 192);

    await page.goto(`${site.url}/settings/device`);
    await pickModel(page, "tiny.gguf", TINY);
    await button(page, "Chat with tiny").click();
    await expect(button(page, "Model: tiny")).toBeVisible();
    await answered(page, "@fn:pick one", "waiting");
    // Without threads, llama.cpp is one worker.
    const inner = page.workers().filter((worker) => worker.url().startsWith("blob:"));
    expect(inner.length > 1).toBe(availableParallelism() > 1);
    await button(toolCall(page, "pick"), "Run").click();
    await expect(lastAnswer(page)).toHaveAttribute("data-status", "done");
    expect((await storedAnswer(page)).parts.find(({ result }) => result).result.text).toMatch(
      /^Picked/,
    );

    // As a sign-in does it: a blank window at the click, which is sent on once its address is known.
    const opened = page.waitForEvent("popup");
    const handle = await page.evaluateHandle(() => ({ popup: open("", "_blank", "popup") }));
    await handle.evaluate(({ popup }, url) => popup.location.replace(url), outside.url);
    await expect((await opened).getByText("Sign in")).toBeVisible();
    await Promise.all([site.close(), outside.close(), model.close()]);
  });
});
