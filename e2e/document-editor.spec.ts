import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { button } from "./support/actions";
import { expectAccessible } from "./support/axe";
import {
  documentOption,
  editor,
  exported,
  importDocument,
  sourceOf,
  textFile,
} from "./support/documents";
import { expect, test } from "./support/test";

const SOFFICE = "/usr/bin/soffice";
const PICTURE = readFileSync("public/icons/192.png").toString("base64");

const REPORT = `---
author: Unknown
---
# Report

Some **bold**, *slanted* and ~~struck~~ words, \`code\` and a [link](https://example.com/a?b=1&c=2).

3. Third
   - Inner
4. Fourth

- [x] Done
- [ ] Open

> Quoted <text> & more\u0008

| Item | Cost |
| ---- | ---: |
| Tea  | 3    |

$$\\frac{a^2}{b}$$

\`\`\`py
if x:
\tprint("é")
\`\`\`

![Logo](data:image/png;base64,${PICTURE})
`;

function paste(page, data) {
  return editor(page).evaluate((element, entries) => {
    const clipboardData = new DataTransfer();
    for (const [type, text] of Object.entries(entries)) clipboardData.setData(type, text);
    element.dispatchEvent(
      new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }),
    );
  }, data);
}

test("the keys and the toolbar write Markdown, which is styled in place", async ({ page }) => {
  await page.goto("/d/new");
  await expect(editor(page)).toBeFocused();
  const { keyboard } = page;
  await button(page, "Heading").click();
  await keyboard.type("Errands\nBuy ");
  await keyboard.press("ControlOrMeta+b");
  await keyboard.type("milk");
  await keyboard.press("ControlOrMeta+b");
  await keyboard.type(" at the shop");
  await keyboard.press("ControlOrMeta+Shift+ArrowLeft");
  await keyboard.press("ControlOrMeta+k");
  await keyboard.type("https://shop.example");
  await keyboard.press("End");
  await keyboard.type("\n\n");
  await button(page, "Task list").click();
  await keyboard.type("Go\nPay");
  await page.getByRole("checkbox").first().click();

  await expect(editor(page).locator(".cm-line")).toHaveText([
    "Errands",
    "Buy milk at the shop",
    "",
    "Go",
    "Pay",
  ]);
  await expect(editor(page).getByText("milk")).toHaveCSS("font-weight", "600");
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Errands");
  await expectAccessible(page);
  await page.reload();
  expect(await sourceOf(page)).toBe(
    "# Errands\nBuy **milk** at the [shop](https://shop.example)\n\n- [x] Go\n- [ ] Pay",
  );
});

test("what was not edited stays the same to the byte, and new lines end like the first", async ({
  page,
}) => {
  const rest = "* odd   list  \r\n+ other\t\n\r\nSetext\r===\r\n[^1]: $a_b$ \\* <b>x</b>\u00a0🙂";
  await importDocument(page, textFile("Odd.md", `\ufeffOne\r\nTwo\r\nThree\r\n${rest}`));
  await editor(page).press("ControlOrMeta+Home");
  for (const key of ["End", "!", "Enter", "a", "ArrowRight", "Backspace", "End", "Delete"])
    await page.keyboard.press(key);
  expect(await sourceOf(page)).toBe(`One!\r\naTwoThree\r\n${rest}`);
});

test("pasted rich text becomes Markdown, and a paste past the limit is refused", async ({
  page,
}) => {
  await page.goto("/d/new");
  await paste(page, {
    "text/plain": "News Read this",
    "text/html":
      '<h2>News</h2><ul><li><span style="font-weight:700">Read</span> <a href="https://example.com/">this</a></li></ul>',
  });
  await expect(editor(page).locator("[data-level='2']")).toHaveText("News");
  await paste(page, { "text/plain": "é".repeat(3 * 2 ** 20) });
  await expect(page.getByRole("alert")).toContainText("over the limit of 5 MB");
  expect(await sourceOf(page)).toBe("## News\n\n- **Read** [this](https://example.com/)");

  await page.goto("/d");
  await page
    .getByLabel("Import documents")
    .setInputFiles(textFile("Huge.md", "x".repeat(6 * 2 ** 20)));
  await expect(page.getByRole("alert")).toContainText(
    "“Huge.md” has more text than the limit of 5 MB",
  );
});

test("two tabs type in one document, each undoes only its own, and an unused document goes", async ({
  page,
  context,
}) => {
  await importDocument(page, textFile("Shared.md", "middle"));
  const other = await context.newPage();
  await other.goto(page.url());
  await editor(page).press("Home");
  await editor(other).press("End");
  await Promise.all([page.keyboard.type("first "), other.keyboard.type(" last")]);
  for (const tab of [page, other]) await expect(editor(tab)).toHaveText("first middle last");
  await expect(async () => {
    await page.keyboard.press("ControlOrMeta+z");
    await expect(editor(other)).toHaveText("middle last", { timeout: 1000 });
  }).toPass();

  await page.goto("/d/new");
  await editor(page).waitFor();
  await page.getByRole("link", { name: "Documents" }).click();
  await expect(page.getByRole("list", { name: "Documents" }).getByRole("link")).toHaveText([
    /^Shared/,
  ]);
});

test("the reading view draws tables, maths and diagrams, no image loads unasked, and it prints", async ({
  page,
}) => {
  const requests = [];
  page.on(
    "request",
    (request) => request.url().includes("pictures.example") && requests.push(request),
  );
  const text =
    "Intro\n\n![Chart](https://pictures.example/a.png)\n\n| A |\n| - |\n| 1 |\n\n$$x^2$$\n\n```mermaid\ngraph TD; Start-->End\n```\n";
  await importDocument(page, textFile("Rich.md", text));
  await expect(
    editor(page).getByRole("button", { name: /Load image from pictures.example/ }),
  ).toBeVisible();
  await button(page, "Reading view").click();
  const reading = page.getByRole("group", { name: "Reading view" });
  await expect(reading.getByRole("cell")).toHaveText("1");
  await expect(reading.locator(".katex")).toBeVisible();
  await expect(reading.getByRole("group", { name: "Diagram" })).toContainText("Start");
  await (await documentOption(page, "Print")).click();
  await expect(page.locator("body > iframe[srcdoc]")).toHaveAttribute("srcdoc", /<td>1<\/td>/);
  expect(requests).toEqual([]);
});

test("a Word export imports again with its structure", async ({ page }) => {
  await importDocument(page, textFile("Report.md", REPORT));
  await importDocument(page, await exported(page, "Export as Word (DOCX)"));
  const text = await sourceOf(page);
  for (const piece of ["# Report", "**bold**", "[link](https://example.com/a?b=1&c=2)", "| Tea"])
    expect(text).toContain(piece);
  expect(text).not.toContain("author");
});

test("LibreOffice reads a Word export", async ({ page }, info) => {
  test.skip(!existsSync(SOFFICE), "LibreOffice is not installed");
  test.slow();
  await importDocument(page, textFile("Report.md", REPORT));
  writeFileSync(
    info.outputPath("report.docx"),
    (await exported(page, "Export as Word (DOCX)")).buffer,
  );
  const profile = `-env:UserInstallation=${pathToFileURL(info.outputPath("profile"))}`;
  execFileSync(SOFFICE, [profile, "--headless", "--convert-to", "html", "report.docx"], {
    cwd: info.outputDir,
  });
  const html = readFileSync(info.outputPath("report.html"), "utf8").replace(/\s+/g, " ");
  for (const piece of [
    /<h1[^>]*> ?Report/,
    /<b>bold<\/b>/,
    /<ol start="3">.*Third.*<ul>.*Inner/,
    /☑ ?(<[^>]*>)* ?Done/,
    /Quoted &lt;text&gt; &amp; more/,
    /<td.*Tea/,
    /<img[^>]*name="Logo"/,
  ])
    expect(html).toMatch(piece);
});
