import { ask, button, composer, lastAnswer, messages, send, toolCall } from "./support/actions";
import { expectAccessible } from "./support/axe";
import { downloadFrom } from "./support/downloads";
import { chatRecords, seed } from "./support/seed";
import { storagesHolding } from "./support/storage-search";
import { configure, expect, test } from "./support/test";
import { callTools, moduleRecord } from "./support/tool-calls";

const mark = (page) => page.getByRole("region", { name: "Temporary chat" });
const chatLinks = (page) => page.getByRole("navigation", { name: "Chats" }).getByRole("link");

async function attach(page, name, text) {
  await page
    .getByLabel("Attach files")
    .setInputFiles({ name, mimeType: "text/plain", buffer: Buffer.from(text) });
  await expect(button(page, `Remove ${name}`)).toBeVisible();
}

test.beforeEach(({ context, model }) => configure(context, model.standardConfig));

test("no word or file of a temporary chat reaches any storage, though its tools work", async ({
  page,
  model,
}) => {
  const diary = moduleRecord(`import { storage } from "whittle";
export async function jot(text: string) { await storage.set("last", text); return storage.get("last"); }`);
  const memory = { id: "m", createdAt: 1, updatedAt: 1, text: "Keeps bees.", isOn: true };
  await seed(page, { modules: [diary], memories: [memory] });
  await page.goto("/new?temporary");
  await expect(mark(page)).toBeVisible();
  await expectAccessible(page);

  await attach(page, "quokka.txt", "quokka bytes");
  model.reply({ calls: [{ name: "jot", args: { text: "quokka note" } }] }, "The quokka answer");
  await send(page, "@fn:jot my quokka question");
  await expect(lastAnswer(page)).toContainText("The quokka answer");
  const [found, written, remembered] = await callTools(
    page,
    model,
    ["search_files", { query: "quokka" }],
    ["run_bash", { code: "tr a-z A-Z < quokka.txt | tee loud.txt" }],
    ["remember", { text: "Has a quokka." }],
    ["create_document", { title: "Quokka plan", text: "A quokka paragraph" }],
  );
  expect(found).toContain("quokka bytes");
  expect(written).toContain("QUOKKA BYTES");
  expect(remembered).not.toContain("Remembered");
  expect(JSON.stringify(model.bodies[1])).toContain('"content":"quokka note"');
  expect(JSON.stringify(model.bodies[0])).not.toMatch(
    /Keeps bees|"remember"|"forget"|"search_chats"/,
  );
  await expect(button(page, "Share")).toBeHidden();
  await expect(page).toHaveURL(/\/new\?temporary$/);

  // What is only half written is rescued as a page closes, so each kind of that is left open.
  const text = page.getByRole("textbox", { name: "Document text" });
  await expect(text).toContainText("A quokka paragraph");
  await messages(page, "user").first().hover();
  await button(messages(page, "user").first(), "Edit").click();
  await messages(page, "user").first().getByRole("textbox").fill("a quokka edit");
  await text.pressSequentially("quokka ");
  await composer(page).fill("a quokka draft");
  expect(await storagesHolding(page, ["quokka"])).toEqual([]);
  await composer(page).fill("a later quokka draft");
  await page.goto("/trash");
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Trash");
  expect(await storagesHolding(page, ["quokka"])).toEqual([]);
  // The search does find what is stored.
  expect(await storagesHolding(page, ["Keeps bees"])).toEqual(["whittle/memories"]);
  await page.goto("/new?temporary");
  await expect(composer(page)).toHaveValue("");
  await expect(messages(page)).toHaveCount(0);
});

test("one click makes a new chat temporary, and another keeps it with its files", async ({
  page,
  model,
}) => {
  await seed(page, chatRecords(["An earlier chat", "Hi"]));
  await page.goto("/new");
  await composer(page).fill("Begun as a wombat");
  await attach(page, "a.txt", "wombat bytes");
  await expect.poll(() => storagesHolding(page, ["wombat"])).toContain("whittle/files");
  await button(page, "Temporary chat").click();
  await expect(mark(page)).toBeVisible();
  await expect(composer(page)).toHaveValue("Begun as a wombat");
  await expect.poll(() => storagesHolding(page, ["wombat"])).toEqual([]);

  model.reply({ calls: [{ name: "run_bash", args: { code: "cp a.txt b.txt" } }] }, "Copied.");
  await button(page, "Send").click();
  await expect(lastAnswer(page)).toContainText("Copied.");
  await expect(chatLinks(page)).toHaveCount(1);

  // It outlives a visit to the settings.
  await page.keyboard.press("ControlOrMeta+,");
  await page.getByRole("switch", { name: "Start with the standard set" }).waitFor();
  await button(page, "Return").click();
  await expect(lastAnswer(page)).toContainText("Copied.");

  await chatLinks(page).click();
  await expect(page.getByText("Temporary chat discarded")).toBeVisible();
  await button(page, "Undo").click();
  await expect(lastAnswer(page)).toContainText("Copied.");
  expect(await storagesHolding(page, ["wombat"])).toEqual([]);

  await composer(page).fill("Not sent yet");
  await button(page, "Keep this chat").click();
  await expect(page).toHaveURL(/\/c\/\w+$/);
  await expect(chatLinks(page)).toHaveCount(2);
  await page.reload();
  await expect(mark(page)).toBeHidden();
  await expect(composer(page)).toHaveValue("Not sent yet");
  const copy = await downloadFrom(button(toolCall(page, "run_bash"), "Download b.txt"));
  expect(String(copy.buffer)).toBe("wombat bytes");
  await ask(page, model, "And now?");
  expect(JSON.stringify(model.bodies.at(-1))).toContain("wombat bytes");
  await expect(button(page, "Share")).toBeVisible();
});
