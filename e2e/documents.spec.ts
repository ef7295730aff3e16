import { strFromU8, unzipSync } from "fflate";
import { ask, button, composer, lastAnswer, PHONE, send, toolCall } from "./support/actions";
import { expectAccessible } from "./support/axe";
import {
  documentOption,
  editor,
  exported,
  importDocument,
  sourceOf,
  textFile,
} from "./support/documents";
import { dumpDatabase } from "./support/library";
import { configure, expect, test } from "./support/test";

const DRAFT =
  "# Trip\n\nWe leave on Monday.\n\n- Pack a **warm** coat\n- Pack a map\n\nWe are back on Friday.\n";

const create = { calls: [{ name: "create_document", args: { title: "Trip", text: DRAFT } }] };
const edit = (find, replace) => ({ name: "edit_document", args: { title: "Trip", find, replace } });
const proposals = (page) =>
  page.getByRole("region", { name: "Proposed changes" }).getByRole("listitem");

test.beforeEach(({ context, model }) => configure(context, model.standardConfig));

async function turn(page, model, text, ...replies) {
  model.reply(...replies, `Done: ${text}`);
  await send(page, text);
  await expect(lastAnswer(page)).toContainText(`Done: ${text}`);
  await expect(lastAnswer(page)).toHaveAttribute("data-status", "done");
}

/** Starts a call of create_document, and gives the function that sends more of its arguments. */
async function startDraft(page, model) {
  const { stream, end } = model.hold();
  await page.goto("/new");
  await send(page, "Plan the trip");
  const writer = await stream;
  writer.call("create_document", "");
  return {
    end,
    write: (json) => writer.delta({ tool_calls: [{ index: 0, function: { arguments: json } }] }),
  };
}

test("a model drafts a document, revises it while the user types, and it is exported", async ({
  page,
  model,
}) => {
  const { write, end } = await startDraft(page, model);
  const json = JSON.stringify(create.calls[0].args);
  const cut = json.indexOf("Monday") + 8;
  write(json.slice(0, cut));
  const pane = page.getByRole("complementary", { name: "Document" });
  await expect(pane.getByRole("group", { name: "Draft" })).toHaveText("TripWe leave on Monday.");
  write(json.slice(cut));
  end();
  await expect(editor(pane)).toContainText("We are back on Friday.");
  await expect(lastAnswer(page)).toHaveAttribute("data-status", "done");

  const calls = [
    edit("Monday", "Tuesday"),
    edit("a map", "a compass"),
    edit("Friday", "Sunday"),
    edit("Pack", "Take"),
    edit("Rome", "Oslo"),
  ];
  await turn(page, model, "Revise it", { calls });
  const results = model.bodies
    .at(-1)
    .messages.slice(-2)
    .map(({ content }) => content);
  expect(results).toEqual([
    expect.stringContaining("2 times, on lines 5 and 6"),
    expect.stringContaining("not in the document"),
  ]);
  await expect(proposals(page)).toHaveCount(3);
  await expect(proposals(page).first().locator("del, ins")).toHaveText(["Monday", "Tuesday"]);
  await expectAccessible(page);

  await editor(page).press("ControlOrMeta+Home");
  await page.keyboard.press("End");
  await page.keyboard.type(" ");
  // A reload saves the last keys, but can cut off the version that the first one began to store.
  await expect.poll(async () => (await dumpDatabase(page)).json).toContain('"ownerId"');
  await page.keyboard.type("north");
  await page.reload();
  await button(proposals(page).nth(1), "Reject").click();
  await button(page, "Accept all").click();
  await expect(proposals(page)).toHaveCount(0);
  const revised = DRAFT.replace("Trip", "Trip north")
    .replace("Monday", "Tuesday")
    .replace("Friday", "Sunday");
  expect(await sourceOf(page)).toBe(revised);

  await turn(page, model, "Read it", {
    calls: [{ name: "read_file", args: { name: "documents/Trip.md" } }],
  });
  expect(model.bodies.at(-1).messages[0].content).toContain('"Trip": the file "documents/Trip.md"');
  expect(model.bodies.at(-1).messages.at(-1).content).toContain("We leave on Tuesday.");

  const html = await exported(page, "Export as HTML");
  expect([html.name, String(html.buffer)]).toEqual([
    "Trip.html",
    expect.stringContaining("<strong>warm</strong>"),
  ]);
  const word = await exported(page, "Export as Word (DOCX)");
  expect(strFromU8(unzipSync(word.buffer)["word/document.xml"])).toContain("We leave on Tuesday.");

  await (await documentOption(page, "Earlier versions")).click();
  await page.getByLabel("Version", { exact: true }).selectOption({ index: 1 });
  await expect(page.getByRole("group", { name: "Changes", exact: true })).toContainText(
    "+ We leave on Monday.",
  );
  await button(page, "Restore").click();
  await expect(editor(page)).toContainText("Monday");
  expect(await sourceOf(page)).toBe(DRAFT);
});

test("a draft that was stopped can be kept", async ({ page, model }) => {
  const { write, end } = await startDraft(page, model);
  write('{"title":"Half","text":"Only the start \\u00');
  await expect(page.getByRole("group", { name: "Draft" })).toHaveText("Only the start");
  await button(page, "Stop").click();
  await button(page, "Keep as a document").click();
  await expect(editor(page)).toHaveText("Only the start");
  end();
});

test("what a console writes over a document is only proposed", async ({ page, model }) => {
  await page.goto("/new");
  await turn(page, model, "Draft it", create);
  await turn(page, model, "Change it", {
    calls: [
      { name: "run_bash", args: { code: "sed -i s/Monday/Sunday/ /files/documents/Trip.md" } },
    ],
  });
  await expect(proposals(page).locator("ins")).toHaveText(["Sunday"]);
  expect(await sourceOf(page)).toBe(DRAFT);
});

test("a passage is asked about or rewritten, from a document that has no chat yet", async ({
  page,
  model,
}) => {
  await importDocument(page, textFile("Trip.md", DRAFT));
  async function selectLastLine() {
    await editor(page).press("ControlOrMeta+End");
    await page.keyboard.press("ArrowUp");
    await page.keyboard.press("Shift+End");
  }
  await selectLastLine();
  await button(page, "Rewrite").click();
  model.reply("<passage>Back Friday.</passage>");
  await button(page, "Shorter").click();
  await button(page, "Accept").click();
  expect(model.bodies[0].messages.at(-1).content).toContain(
    "<passage>We are back on Friday.</passage>",
  );
  expect(await sourceOf(page)).toBe(DRAFT.replace("We are back on", "Back"));

  await selectLastLine();
  await button(page, "Ask").click();
  await expect(composer(page)).toHaveValue("In “Trip”:\n> Back Friday.\n\n");
  await turn(page, model, "Is that late?", { calls: [edit("Back Friday.", "Back Thursday.")] });
  await expect(proposals(page)).toHaveCount(1);
});

test("an answer and a block of code open as documents, and a page runs in the sandbox", async ({
  page,
  model,
}) => {
  await page.goto("/new");
  await ask(page, model, "A page", "# Greeting\n\n```html\n<h1>Hello</h1>\n```");
  for (let times = 0; times < 2; times++) {
    await button(lastAnswer(page), "More actions").click();
    await page.getByRole("menuitem", { name: "Open as a document" }).click();
    await expect(editor(page)).toContainText("Greeting");
    await button(page, "Close the document").click();
  }
  await lastAnswer(page).locator("pre").hover();
  await button(lastAnswer(page), "Open as a document").click();
  const preview = page.getByRole("group", { name: "Reading view" }).locator("iframe");
  await expect(preview.contentFrame().frameLocator("iframe").getByRole("heading")).toHaveText(
    "Hello",
  );
  await button(page, "Reading view").click();
  await expect(editor(page)).toHaveText("<h1>Hello</h1>");
  await page.getByRole("link", { name: "Documents" }).click();
  await expect(page.getByRole("list", { name: "Documents" }).getByRole("link")).toHaveCount(2);
});

test("a document is in its project, the search, the palette, a link and the trash", async ({
  page,
  model,
  browser,
  context,
}) => {
  // Without tools to read it, a model is given the text.
  await configure(context, model.config);
  await importDocument(page, textFile("Trip.md", DRAFT));
  await (await documentOption(page, "Move to project")).click();
  await page.getByPlaceholder("Find or create a project").fill("Travel");
  await page.keyboard.press("Enter");
  await (await documentOption(page, "Share")).click();
  const field = page.getByRole("textbox", { name: "Share link" });
  await expect(field).toHaveValue(/#./);
  const reader = await browser.newPage();
  await reader.goto(await field.inputValue());
  await expect(reader.getByRole("main")).toContainText("We leave on Monday.");
  await button(reader, "Add this document").click();
  expect(await sourceOf(reader)).toBe(DRAFT);
  await reader.close();

  await page.goto("/s?q=warm+coat");
  await expect(page.getByRole("list", { name: "Search results" })).toContainText(
    "Travel · Document",
  );
  await page
    .getByRole("complementary", { name: "Sidebar" })
    .getByRole("link", { name: "Travel" })
    .click();
  await expect(page.getByRole("list", { name: "Documents" })).toContainText("Trip");
  await expectAccessible(page);
  await button(page, "Start a chat").click();
  await ask(page, model, "When do we go?");
  expect(model.bodies[0].messages[0].content).toContain(DRAFT);

  await page.keyboard.press("ControlOrMeta+k");
  await page.keyboard.type("trip");
  await page.getByRole("option", { name: "Trip", exact: true }).click();
  await (await documentOption(page, "Delete")).click();
  await expect(page.getByText("This document is in the trash")).toBeVisible();
  await page.goto("/trash");
  const restore = page.getByRole("button", { name: /^Restore/ });
  await restore.click();
  await expect(restore).toBeHidden();
  await page.goto("/d");
  await page.getByRole("link", { name: /^Trip/ }).click();
  await expect(editor(page)).toContainText("Monday");
});

test.describe("on a phone", () => {
  test.use(PHONE);
  test("the document fills the screen, and opens again from its call", async ({ page, model }) => {
    await page.goto("/new");
    model.reply(create, { calls: [edit("Monday", "Tuesday")] });
    await composer(page).fill("Draft it");
    await button(page, "Send").click();
    const screen = page.getByRole("dialog", { name: "Document" });
    await expect(button(screen, "Accept")).toBeVisible();
    expect(await screen.boundingBox()).toMatchObject(PHONE.viewport);
    expect(await screen.evaluate((dialog) => dialog.scrollWidth)).toBe(PHONE.viewport.width);
    await expectAccessible(page);
    await button(screen, "Close the document").click();
    await toolCall(page, "create_document")
      .getByRole("button", { name: /Open document/ })
      .click();
    await expect(editor(screen)).toContainText("Monday");
  });
});
