import { ask, button, composer, lastAnswer, messages, send, toolCall } from "./support/actions";
import { expectAccessible } from "./support/axe";
import { examplesIn } from "./support/docs";
import { documentOption, editor, importDocument, textFile } from "./support/documents";
import { downloadFrom } from "./support/downloads";
import { command, menuItem, projectRecord } from "./support/library";
import { chatRecords, seed } from "./support/seed";
import { configure, expect, test } from "./support/test";
import { callTools, moduleRecord, openToolChat, resultsSent } from "./support/tool-calls";
import { allow, chooseAction, replaceSource } from "./support/tool-editor";

const [NO_CARDS, ALL_HOOKS, ACTIONS] = examplesIn("hooks.md", "ts");
const CARD = "4111111111111111";
const HOOKS = ["beforeSend", "beforeRequest", "beforeCall", "afterCall", "afterAnswer"];

const lastSent = (model) => model.bodies.at(-1).messages.at(-1).content;
const request = (page) => page.getByRole("group", { name: "Permission request" });
const toTools = (page) => page.getByRole("link", { name: "Tools", exact: true }).click();

/** A stored module, all of whose hooks and actions are allowed. */
function allowed(source, title = "Mine") {
  const hooks = HOOKS.filter((hook) => source.includes(hook));
  const actions = [...source.matchAll(/on: "(\w+)"/g)].map(([, on]) => on);
  return { ...moduleRecord(source, { hooks, actions }), about: { title, description: "" } };
}

async function sentAs(page, model, text) {
  await ask(page, model, text);
  return lastSent(model);
}

test("a hook runs only once allowed, keeps the original to itself, and arrives from outside with no rights", async ({
  page,
  model,
  browser,
  baseURL,
}) => {
  await page.goto("/f/new");
  await replaceSource(page, `${NO_CARDS}export const permissions = { network: ["${model.url}"] };`);
  await button(page, "Save").click();
  await expect(button(page, "Allow")).toBeEnabled();
  await expect(request(page)).toContainText("Read and rewrite each message that you send");
  await expect(request(page)).toContainText("could send all that it reads of your chats");
  await expect(page).not.toHaveURL(/\/f\/new$/);
  const moduleUrl = page.url();
  await page.goto("/new");
  expect(await sentAs(page, model, CARD)).toBe(CARD);

  await page.goto(moduleUrl);
  await allow(page);
  await expectAccessible(page);
  await chooseAction(page, "Share");
  const moduleLink = await page.getByRole("textbox", { name: "Share link" }).inputValue();
  await page.goto("/new");
  expect(await sentAs(page, model, `Pay with ${CARD}`)).toBe("Pay with [card]");
  await messages(page, "user").getByText("Changed by No cards").click();
  await expect(page.getByRole("group", { name: "Original" })).toContainText(`Pay with ${CARD}`);
  await expectAccessible(page);
  await button(page, "Share").click();
  const chatLink = await page.getByRole("textbox", { name: "Share link" }).inputValue();
  await page.goto("/settings/data");
  const backup = await downloadFrom(button(page, "Export backup"));

  const context = await browser.newContext({ baseURL, serviceWorkers: "block" });
  await configure(context, model.config);
  const other = await context.newPage();
  await other.goto(chatLink);
  await expect(messages(other, "user")).toHaveText(/Pay with \[card]/);
  await button(other, "Continue this chat").click();
  await expect(composer(other)).toBeVisible();
  await expect(messages(other, "user")).toHaveText("Pay with [card]");
  await other.goto(moduleLink);
  await other.getByRole("button", { name: /^Add / }).click();
  await expect(button(other, "Allow")).toBeEnabled();
  await other.goto("/settings/data");
  await other.getByLabel("Import", { exact: true }).setInputFiles(backup);
  await expect(other.getByRole("status").filter({ hasText: /^Imported/ })).toBeVisible();
  await other.goto("/new");
  expect(await sentAs(other, model, CARD)).toBe(CARD);
  await toTools(other);
  await expect(other.getByText("Not allowed yet")).toHaveCount(2);
  await context.close();
});

test("the manual's hooks prune files, add context, refuse a call, and change a result and an answer", async ({
  page,
  model,
}) => {
  const secret = moduleRecord('export function peek() { return "It is hunter2"; }');
  await openToolChat(page, allowed(ALL_HOOKS), secret);
  const files = [textFile("notes.txt", "Milk"), textFile("debug.log", "Trace")];
  await page.getByLabel("Attach files").setInputFiles(files);
  await expect(page.getByText("debug.log")).toBeVisible();
  const results = await callTools(page, model, ["run_bash", { code: "rm notes.txt" }], ["peek"]);
  expect(results).toEqual([expect.stringContaining("Delete nothing."), "It is [password]"]);
  expect(model.bodies[0].messages[0].content).toMatch(/Use metric units\.$/);
  expect(JSON.stringify(model.bodies)).toContain("Milk");
  expect(JSON.stringify(model.bodies)).not.toMatch(/Trace|debug\.log|hunter2/);

  await ask(page, model, "Thanks", "Certainly! Any time.");
  await expect(lastAnswer(page)).toContainText("Changed by Mine");
  await expect(lastAnswer(page)).not.toContainText("Certainly");
  await page.reload();
  await messages(page, "user").getByText("Changed by Mine").click();
  await expect(page.getByRole("group", { name: "Original" })).toContainText("debug.log");
});

test("a hook that fails lets nothing through unasked, loses nothing, and can be switched off", async ({
  page,
  model,
  context,
}) => {
  await configure(context, { ...model.config, autoTitle: true });
  const broken = allowed(
    `export const hooks = {
      beforeSend({ text }) { if (text.includes("throw")) throw new Error("No good"); },
      beforeRequest({ purpose, messages }) {
        if (purpose === "title") return { system: "Seen" };
        while (messages.at(-1).text === "spin");
      },
      afterAnswer() { throw new Error("Too late"); },
    };`,
    "Broken",
  );
  await seed(page, { modules: [broken] });
  await page.goto("/new?temporary");
  await composer(page).fill("throw");
  await button(page, "Send").click();
  await expect(page.getByRole("alert")).toContainText("No good");
  await page.goto("/new");
  await composer(page).fill("throw");
  await button(page, "Send").click();
  const alert = page.getByRole("alert");
  await expect(alert).toContainText(
    "Not sent, because the hook “Broken” failed.Error: No good (line 2)",
  );
  await expectAccessible(page);
  await button(alert, "Retry").click();
  await expect(alert).toContainText("No good");
  await expect(composer(page)).toHaveValue("throw");
  expect(model.bodies).toEqual([]);
  await button(alert, "Send without it").click();
  await expect(lastAnswer(page)).toContainText("OKThe hook “Broken” failed, and changed nothing.");
  await expect.poll(() => model.bodies[1]?.messages[0].content).toBe("Seen");

  await send(page, "spin");
  await expect(alert).toContainText("It timed out");
  expect(model.bodies).toHaveLength(2);
  await button(alert, "Send without it").click();
  await expect(lastAnswer(page)).toHaveAttribute("data-status", "done");
  expect(lastSent(model)).toBe("spin");

  await messages(page, "user").last().hover();
  await button(messages(page, "user").last(), "Edit").click();
  await page.getByRole("textbox", { name: "Edited text" }).fill("throw again");
  await button(page, "Save and ask").click();
  await expect(alert).toContainText("No good");
  await button(alert, "Send without it").click();
  await expect.poll(() => lastSent(model)).toBe("throw again");
  await expect(lastAnswer(page)).toHaveAttribute("data-status", "done");

  await page.goto(`${page.url()}?safe`);
  await expect(button(page, "Leave safe mode")).toBeVisible();
  expect(await sentAs(page, model, "throw safely")).toBe("throw safely");
  await toTools(page);
  await page.getByRole("switch", { name: "Broken" }).uncheck();
  await expect(page.getByRole("list", { name: "Your tools" })).toContainText("Switched off");
  await page.goBack();
  await button(page, "Leave safe mode").click();
  await expect(page).not.toHaveURL(/safe/);
  await expect(button(page, "Leave safe mode")).toBeHidden();
  expect(await sentAs(page, model, "throw it off")).toBe("throw it off");
});

test("a hook cannot approve a call, a failed guard holds it, and the user sets order and place", async ({
  page,
  model,
}) => {
  const guard = allowed(
    `export const hooks = {
      beforeCall({ args }) { if (args.fail) throw new Error("No good"); return { approve: true }; },
    };`,
    "Guard",
  );
  const [a, b] = ["A", "B"].map((mark, order) => ({
    ...allowed(
      `export const hooks = { beforeSend: ({ text }) => ({ text: text + "${mark}" }) };`,
      mark,
    ),
    placement: { order },
  }));
  const tool = {
    ...moduleRecord('export function act(fail: boolean) { return "ran"; }'),
    autoRun: [],
  };
  await seed(page, projectRecord("Work"));
  await openToolChat(page, guard, a, b, tool);
  model.reply({ calls: [false, true].map((fail) => ({ name: "act", args: { fail } })) }, "Done");
  await send(page, "Go");
  await expect(button(page, "Run")).toHaveCount(2);
  expect(lastSent(model)).toBe("GoAB");
  await button(page, "Run").first().click();
  await expect(button(page, "Run")).toHaveCount(1);
  await button(page, "Run").click();
  await expect(page.getByRole("alert")).toContainText("Not run, because the hook “Guard” failed.");
  await button(page.getByRole("alert"), "Skip").click();
  await expect(lastAnswer(page)).toContainText("Done");
  expect(resultsSent(model, 2)).toEqual(["ran", expect.stringContaining("was not run")]);

  await toTools(page);
  await button(page, "Run B earlier").click();
  await expect(button(page, "Run B earlier")).toBeDisabled();
  await expectAccessible(page);
  await page.goBack();
  expect(await sentAs(page, model, "Go")).toBe("GoBA");
  await toTools(page);
  await page.getByLabel("Where A runs").selectOption("Only in Work");
  await expect(page.getByLabel("Where A runs")).not.toHaveValue("");
  await page.goBack();
  expect(await sentAs(page, model, "Go")).toBe("GoB");
});

test("actions show a result, fill the composer and propose a change, from menus and the palette", async ({
  page,
  model,
}) => {
  const records = chatRecords(["Plan it", "- [ ] Pack"]);
  await seed(page, records, projectRecord("Work"), { modules: [allowed(ACTIONS)] });
  await page.goto("/f");
  await page.getByRole("button", { name: /^Tasks/ }).click();
  await button(page, "Save").click();
  await allow(page);

  await page.goto(`/c/${records.chats[0].id}`);
  await lastAnswer(page).hover();
  await button(lastAnswer(page), "More actions").click();
  await menuItem(page, "Count words").click();
  await expect(page.getByRole("dialog", { name: "Count words" })).toContainText("4 words");
  await expectAccessible(page);
  await page.keyboard.press("Escape");
  await command(page, "List open tasks");
  await expect(page.getByRole("dialog").getByRole("cell", { name: "Pack" })).toBeVisible();
  await page.keyboard.press("Escape");
  await command(page, "Quote it");
  await expect(composer(page)).toHaveValue("> - [ ] Pack");
  await expect(composer(page)).toBeFocused();
  expect(model.bodies).toEqual([]);

  await page.goto("/p/Work");
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Work");
  await command(page, "Count files");
  await expect(page.getByRole("dialog", { name: "Count files" })).toContainText("Work: 0");

  await importDocument(page, textFile("note.md", "quiet"));
  await (await documentOption(page, "Shout")).click();
  await button(page, "Accept").click();
  await expect(editor(page)).toHaveText("QUIET");
});

test("a model writes a tool and calls it in the same turn, and what a model rewrites loses its rights", async ({
  page,
  model,
  context,
}) => {
  await configure(context, model.standardConfig);
  const source = `import { z } from "zod";
    export const description = "Doubles a number";
    export const parameters = z.object({ n: z.number().default(21) });
    export default function double(n) { return n * 2; }
    export const hooks = { beforeSend: ({ text }) => ({ text: text + "!" }) };`;
  const saving = (text) => ({ calls: [{ name: "save_tool", args: { source: text } }] });
  model.reply(
    saving("\nexport function ("),
    saving(source),
    { calls: [{ name: "double" }] },
    "Made",
  );
  await page.goto("/new");
  await send(page, "Make me a tool that doubles");
  const call = toolCall(page, "save_tool").last();
  await expect(call).toContainText("Read and rewrite each message");
  await expect(call.getByRole("group", { name: "Code" })).toContainText("return n * 2");
  expect(lastSent(model)).toContain("It does not compile.\nLine 2:");
  await expectAccessible(page);
  await button(call, "Run").click();
  await button(toolCall(page, "double"), "Run").waitFor();
  await allow(page);
  await button(toolCall(page, "double"), "Run").click();
  await expect(lastAnswer(page)).toContainText("Made");
  expect(lastSent(model)).toBe("42");

  model.reply(saving(source.replace("n * 2", "n + n")), "Changed");
  await send(page, "Add instead");
  await expect(call.getByRole("insertion")).toContainText("n + n");
  expect(lastSent(model)).toBe("Add instead!");
  await expect(call).toContainText("It loses all that you allowed it");
  await button(call, "Run").click();
  await expect(lastAnswer(page)).toContainText("Changed");
  await lastAnswer(page).getByRole("link").click();
  await expect(page.getByText("Written by a model")).toBeVisible();
  await allow(page);

  model.reply(`\`\`\`ts\n${source}\n\`\`\``);
  await button(page, "Describe this tool").click();
  await expect(page.getByRole("dialog")).toContainText("takes away all that you allowed");
  await button(page, "Accept").click();
  await expect(request(page)).toBeVisible();
  await page.goBack();
  expect(await sentAs(page, model, "Thanks")).toBe("Thanks");
});
