import { readFile } from "node:fs/promises";
import { button, lastAnswer, PHONE, saveTool, send, toolCall } from "./support/actions";
import { expectAccessible } from "./support/axe";
import { storedText } from "./support/providers";
import { expect, test } from "./support/test";
import {
  allow,
  chooseAction,
  compiled,
  replaceSource,
  saveSource,
  setSecret,
  testPanel,
  testResult,
  toolSource,
  tryTool,
} from "./support/tool-editor";

const version = (number) => `/** Says which. */\nexport const which = () => "version ${number}";`;
const title = (page) => page.getByRole("heading", { level: 1 });

test("an invalid module keeps its draft, and once mended is saved, found by name and restored", async ({
  page,
}) => {
  await page.goto("/f/new");
  await replaceSource(page, "/** Says when. */\nexport function when(\n  day: Date,\n) {}");
  await expect(title(page)).toHaveText("when");
  await expect(page.getByRole("group", { name: "when" })).toContainText("Says when.");
  await button(page, "Save").click();
  await expect(page.getByRole("alert")).toContainText("Line 3: Date has no JSON form");
  await expect(page).toHaveURL(/\/f\/new$/);
  await expectAccessible(page);

  await page.reload();
  await expect(toolSource(page)).toContainText("day: Date");
  await replaceSource(page, version(1));
  await page.getByRole("group", { name: "which" }).getByRole("switch").check();
  await toolSource(page).press("ControlOrMeta+s");
  await expect(page).not.toHaveURL(/\/f\/new$/);
  const address = page.url();
  await saveSource(page, version(2));

  await page.goto("/f/which");
  await expect(page).toHaveURL(address);
  await expect(page.getByRole("switch", { name: "Run automatically" })).toBeChecked();
  await chooseAction(page, "Earlier versions");
  await expect(page.getByRole("insertion")).toContainText("version 1");
  await expectAccessible(page);
  await button(page, "Restore").click();
  await expect(await tryTool(page)).toContainText("version 1");

  await page.goto("/f/new");
  await expect(title(page)).toHaveText("count_words");
  await expect(toolSource(page)).toBeFocused();
  await replaceSource(page, version(3));
  await button(page, "Save").click();
  await expect(page.getByRole("alert")).toContainText("already has a tool named which");
  await page.goto("/f/nothing");
  await expect(page.getByText("This tool is not on this device")).toBeVisible();
});

test("the test panel builds nested arguments, and shows logs, time and the line of an error", async ({
  page,
}) => {
  await page.goto("/f/new");
  await replaceSource(
    page,
    `interface Guest { name: string; age?: number }
export function book(guests: Guest[], room: "single" | "double", at: [number, number], late?: { hour: number }) {
  console.log("booking", guests.length);
  if (guests.length === 0) throw new Error("Nobody is coming");
  return { guests, room, at, late };
}`,
  );
  const field = (label) => testPanel(page).getByLabel(label, { exact: true });
  await field("at 1").fill("1.5");
  await field("at 2").fill("-2");
  await toolSource(page).press("ControlOrMeta+Enter");
  await expect(testResult(page)).toContainText("Nobody is coming");
  await button(page, "Go to line 4").click();
  await expect(page.locator(".cm-lintRange-error").first()).toContainText("if");

  await button(page, "Add to guests").click();
  await field("name").fill("Ada");
  await field("room").selectOption("double");
  await button(page, "Set late").click();
  await field("hour").fill("late");
  await field("hour").press("Enter");
  await expect(testResult(page)).toContainText('late.hour: expected "number"');
  await field("hour").fill("23");
  await button(page, "Run test").click();
  const args = { guests: [{ name: "Ada" }], room: "double", at: [1.5, -2], late: { hour: 23 } };
  await expect(testResult(page)).toContainText(JSON.stringify(args));
  await expect(testResult(page)).toContainText("booking 1");
  await expect(testPanel(page).getByRole("status")).toHaveText(/Done in [\d.]+ m?s/);
  await expectAccessible(page);

  await page.getByRole("radio", { name: "JSON" }).check();
  expect(JSON.parse(await field("Arguments as JSON").inputValue())).toEqual(args);
  await field("Arguments as JSON").fill(JSON.stringify({ ...args, guests: [{ name: "Grace" }] }));
  await page.getByRole("radio", { name: "Form" }).check();
  await expect(field("name")).toHaveValue("Grace");
  await page.getByRole("radio", { name: "Schema" }).check();
  expect(JSON.parse(await field("Schema").last().innerText()).parameters.required).toEqual([
    "guests",
    "room",
    "at",
  ]);
});

test("completing a name of the API imports it", async ({ page }) => {
  await page.goto("/f/new");
  await replaceSource(page, "export const f = () => ");
  await page.keyboard.type("stora");
  await page.getByRole("option", { name: "storage" }).click();
  await page.keyboard.type(".del");
  await page.getByRole("option", { name: /^delete\(key/ }).click();
  await expect(toolSource(page).locator(".cm-line")).toHaveText([
    'import { storage } from "whittle";',
    "",
    "export const f = () => storage.delete",
  ]);
});

test("a very large module is plain text, and is highlighted again once it is small", async ({
  page,
}) => {
  const keywords = toolSource(page).locator(".tok-keyword");
  await page.goto("/f/new");
  await expect(keywords.first()).toBeVisible();
  await replaceSource(page, `${"// A line of padding.\n".repeat(10_000)}${version(1)}`);
  await expect(title(page)).toHaveText("which");
  await expect(keywords).toHaveCount(0);
  await replaceSource(page, version(2));
  await expect(keywords.first()).toBeVisible();
});

test("computed metadata comes from the sandbox, and no endless loop or pattern freezes the page", async ({
  page,
}) => {
  const module = (first) => `${first}
export const name = "shout";
export const description = ["where", typeof document].map((word) => word.toUpperCase()).join(" ");
export const parameters = { properties: { text: { type: "string", pattern: "^(a+)+$" } } };
export default ({ text }) => text + "!";`;
  await page.goto("/f/new");
  await replaceSource(page, module("for (;;);"));
  await expect(page.getByRole("list", { name: "Problems" })).toContainText(
    "to compute description, and failed",
    { timeout: 20_000 },
  );

  await saveSource(page, module(""));
  await page.reload();
  await expect(page.getByRole("group", { name: "shout" })).toContainText("WHERE UNDEFINED");
  await expect(page.getByText("The function gets the arguments object.")).toBeVisible();
  // A pattern that takes for ever on this text does not block the call.
  await expect(await tryTool(page, { text: `${"a".repeat(60)}b` })).toContainText("ab!");
  await expect(await tryTool(page, { text: "aa" })).toContainText("aa!");
});

test("a model's version is a diff that changes nothing until it is accepted", async ({
  page,
  model,
}) => {
  const code = "export const double = (n: number) => n * 2;";
  await page.goto("/f/new");
  await button(page, "Write it for me").click();
  model.reply(
    { status: 400, body: { error: { message: "Bad request" } } },
    `Sure:\n\`\`\`ts\n${code}\n\`\`\``,
  );
  await page.getByLabel("What should the tool do?").fill("Double a number");
  await button(page, "Write").click();
  await expect(page.getByRole("alert")).toBeVisible();
  await button(page, "Try again").click();
  await expect(page.getByRole("insertion")).toContainText(code);
  expect(model.bodies.at(-1).messages.at(-1).content).toBe("Double a number");
  await expectAccessible(page);
  await expect(toolSource(page)).toContainText("count_words");
  await button(page, "Accept").click();
  await expect(title(page)).toHaveText("double");

  model.reply(`\`\`\`ts\n/** Doubles a number. */\n${code}\n\`\`\``);
  await button(page, "Describe this tool").click();
  await expect(page.getByRole("insertion")).toHaveText("+ /** Doubles a number. */");
  await button(page, "Accept").click();
  await expect(page.getByRole("group", { name: "double" })).toContainText("Doubles a number.");
});

test("a linked module follows its file, and keeps the last version that compiles", async ({
  page,
}) => {
  // The browser's own file system gives a real handle where no picker can be clicked.
  await page.addInitScript(() => {
    window.showOpenFilePicker = async () => [
      await (await navigator.storage.getDirectory()).getFileHandle("which.ts", { create: true }),
    ];
  });
  const writeFile = (text) =>
    page.evaluate(async (content) => {
      const writer = await (await window.showOpenFilePicker())[0].createWritable();
      await writer.write(content);
      await writer.close();
    }, text);
  await page.goto("/f/new");
  await writeFile(version(1));
  await chooseAction(page, "Link to a file on disk");
  await expect(page.getByText("Following which.ts")).toBeVisible();
  await writeFile(version(22));
  await expect(toolSource(page)).toContainText("version 22");
  await writeFile("export const = ;");
  await expect(page.getByText("The last good version of which.ts is in use. Line 1")).toBeVisible();
  await expect(await tryTool(page)).toContainText("version 22");
  await chooseAction(page, "Unlink the file");
  await expect(page.getByText("which.ts")).toBeHidden();
});

test("an edit in another tab is followed, and never silently overwrites or is overwritten", async ({
  page,
  context,
}) => {
  await saveTool(page, version(1));
  const other = await context.newPage();
  await other.goto(page.url());
  await saveSource(other, version(2));
  await expect(toolSource(page)).toContainText("version 2");
  await replaceSource(page, version("mine"));
  await saveSource(other, version(3));
  await expect(page.getByText("changed elsewhere")).toBeVisible();
  // The other tab's draft took the place of this one's, which is then stored again.
  await expect.poll(() => storedText(page)).toContain("version mine");
  await page.reload();
  await expect(toolSource(page)).toContainText("version mine");
  await button(page, "Save").click();
  await expect(toolSource(other)).toContainText("version mine");
  await chooseAction(page, "Earlier versions");
  await expect(page.getByRole("insertion")).toContainText("version 3");
});

test.describe("on a phone", () => {
  test.use(PHONE);

  test("a tool goes from the editor to a chat, where it is forced, allowed and given its secret", async ({
    page,
    model,
  }) => {
    const source = (body) => `import { secret } from "whittle";
export const permissions = { secrets: ["KEY"] };
/** Says how long the key is, after a comment that is long enough to wrap on a phone. */
export function measure(unit: string, times = 1) {
  ${body}
}`;
    await page.goto("/f/new");
    await replaceSource(page, source('return "a result";'));
    await expect(title(page)).toHaveText("measure");
    await button(page, "Run test").tap();
    await expect(testResult(page).getByText("a result")).toBeInViewport();

    await replaceSource(page, source("return )"));
    await button(page, "Use in a new chat").click();
    await expect(page.getByRole("alert")).toBeInViewport();
    await replaceSource(page, source('return secret("KEY").length + unit;'));
    await button(page, "Use in a new chat").tap();

    await page.getByRole("button", { name: /^Tools/ }).tap();
    const row = page.getByRole("group", { name: "measure" });
    await expect(row.getByRole("checkbox")).toBeChecked();
    await button(row, "Make the next message call this").tap();
    model.reply({ calls: [{ name: "measure", args: { unit: " letters" } }] }, "Measured.");
    await send(page, "How long?");
    await allow(page);
    await setSecret(page, "KEY", "abcdefghij");
    await button(toolCall(page, "measure"), "Run").tap();
    await expect(lastAnswer(page)).toContainText("Measured.");
    expect(model.bodies.map((body) => body.tool_choice?.function.name)).toEqual([
      "measure",
      undefined,
    ]);
    expect(model.bodies[1].messages.at(-1).content).toBe("10 letters");
  });

  test("the list duplicates, searches, downloads, deletes and opens files", async ({ page }) => {
    await saveTool(page, version(1));
    await compiled(page);
    await chooseAction(page, "Duplicate");
    await expect(title(page)).toHaveText("which_copy");
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);

    await page.goto("/f");
    const rows = page.getByRole("list", { name: "Your tools" }).getByRole("listitem");
    await expect(rows).toHaveCount(2);
    await expectAccessible(page);
    await page.getByRole("searchbox", { name: "Search tools" }).fill("COPY");
    await expect(rows).toHaveCount(1);

    const downloading = page.waitForEvent("download");
    await chooseAction(page, "Download", "Actions for which_copy");
    const download = await downloading;
    expect(download.suggestedFilename()).toBe("which_copy.ts");
    const text = await readFile(await download.path(), "utf8");

    await chooseAction(page, "Delete", "Actions for which_copy");
    await expect(rows).toHaveCount(0);
    await button(page, "Undo").click();
    await expect(rows).toHaveCount(1);

    const buffer = Buffer.from(`\ufeff${text}`, "utf16le");
    await page
      .getByLabel("Tool file")
      .setInputFiles({ name: "tool.ts", mimeType: "text/plain", buffer });
    await expect(page).toHaveURL(/\/f\/new$/);
    await expect(title(page)).toHaveText("which_copy");
  });
});
