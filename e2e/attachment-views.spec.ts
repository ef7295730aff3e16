import { mkdir, readFile, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { pageOf, pdf, zip } from "../tests/support/documents";
import { ask, button, composer } from "./support/actions";
import { expectAccessible } from "./support/axe";
import { downloadFrom } from "./support/downloads";
import { configure, expect, test } from "./support/test";

const WORKBOOK = "tests/fixtures/documents/libreoffice.xlsx";

const file = (name, content) => ({ name, mimeType: "", buffer: Buffer.from(content) });
const attach = (page, files) => page.getByLabel("Attach files").setInputFiles(files);
const open = (scope, name) => scope.getByRole("button", { name: new RegExp(`^${name}`) }).click();
const asSent = (page) => page.getByRole("region", { name: "What the model gets" });
const close = (page) => page.keyboard.press("Escape");

function lastPrompt(model) {
  const { content } = model.bodies.at(-1).messages.findLast(({ role }) => role === "user");
  return typeof content === "string" ? content : content.map(({ text }) => text).join("\n");
}

test("a file's dialog shows the very text that the model then gets", async ({ page, model }) => {
  await configure(page, model.standardConfig);
  await page.goto("/new");
  const long = `n,square\n${Array.from({ length: 2000 }, (_, n) => `${n},${n * n}`).join("\n")}`;
  await attach(page, [file("squares.csv", long), file("shop.xlsx", await readFile(WORKBOOK))]);
  await open(page, "squares.csv");
  await expect(asSent(page)).toContainText("This is only the start");
  const shown = [await asSent(page).textContent()];
  await close(page);

  await open(page, "shop.xlsx");
  await expect(page.getByRole("dialog")).toContainText("Hidden sheets are included.");
  shown.push(await asSent(page).textContent());
  await expectAccessible(page);
  await page.getByRole("dialog").getByText("The file", { exact: true }).click();
  await expect(
    page.getByRole("region", { name: "Sales 2024" }).getByRole("columnheader").nth(2),
  ).toHaveText("Units Green");
  await expectAccessible(page);
  const saved = await downloadFrom(button(page, "Download shop.xlsx"));
  expect(saved.buffer).toEqual(await readFile(WORKBOOK));
  await close(page);

  await ask(page, model, "Read these");
  for (const text of shown) expect(lastPrompt(model)).toContain(text);

  await attach(page, file("shop.xlsx", await readFile("tests/fixtures/documents/openpyxl.xlsx")));
  await open(page.getByRole("list", { name: "Attachments" }), "shop.xlsx");
  await expect(asSent(page)).toContainText('"shop/Sales 2024.csv" is "shop/Sales 2024 (2).csv"');
});

test("HTML is switched between its readings, and an edit removes and adds files", async ({
  page,
  model,
}) => {
  await page.goto("/new");
  await attach(page, [file("a.html", "<p>10<sup>6</sup> cells</p>"), file("old.txt", "Stale")]);
  await open(page, "a.html");
  await expect(asSent(page)).toContainText("<sup>6</sup>");
  await page.getByRole("dialog").getByText("Page", { exact: true }).click();
  await expect(asSent(page)).toContainText("10⁶ cells");
  await close(page);
  await ask(page, model, "Read these");
  expect(lastPrompt(model)).toMatch(/10⁶ cells[^]*Stale/);

  await composer(page).press("ArrowUp");
  await button(page, "Remove old.txt").click();
  await page.getByLabel("Files to add").setInputFiles(file("new.txt", "Fresh"));
  await expect(button(page, "Remove new.txt")).toBeVisible();
  await page.reload();
  await expect(button(page, "Remove new.txt")).toBeVisible();
  await expectAccessible(page);
  model.reply({ text: "Again" });
  await button(page, "Save and ask").click();
  await expect(page.getByText("Again", { exact: true })).toBeVisible();
  expect(lastPrompt(model)).toMatch(/10⁶ cells[^]*Fresh/);
  expect(lastPrompt(model)).not.toContain("Stale");
});

test("a dropped folder and a workbook's sheets are there for tools", async ({
  page,
  model,
}, info) => {
  const root = info.outputPath("site");
  const files = {
    ".gitignore": "*.log",
    "debug.log": "x",
    "node_modules/a/b.js": "x",
    "data/prices.csv": "region,price\nNord,2\n",
    "data/terms.pdf": pdf([pageOf.lines("Pay in May")]),
  };
  for (const [path, content] of Object.entries(files)) {
    await mkdir(dirname(join(root, path)), { recursive: true });
    await writeFile(join(root, path), content);
  }
  await configure(page, { ...model.config, defaultTools: ["run_sql", "read_file"] });
  await page.goto("/new");
  await attach(page, WORKBOOK);
  // A page cannot make up a folder's drop, so the browser is asked for one.
  const browser = await page.context().newCDPSession(page);
  const data = { items: [], files: [root], dragOperationsMask: 1 };
  const drag = (type) => browser.send("Input.dispatchDragEvent", { type, x: 600, y: 300, data });
  await drag("dragEnter");
  await drag("dragOver");
  // The browser discards a drop that comes before the page has accepted the drag.
  await expect(page.getByPlaceholder("Drop to attach")).toBeVisible();
  await drag("dragOver");
  await drag("drop");
  await open(page, "site 3 files");
  await expect(page.getByRole("dialog")).toContainText(/Left out as ignored.*debug.log/);
  await expect(asSent(page)).toContainText("site/data/prices.csv");
  await close(page);

  const code =
    'SELECT sum("Units Black" * price) AS due FROM libreoffice_sales_2024 JOIN site_data_prices USING (region)';
  model.reply({
    calls: [
      { name: "run_sql", args: { code } },
      { name: "read_file", args: { name: "site/data/terms.pdf" } },
    ],
  });
  await ask(page, model, "What is due?");
  const results = model.bodies.at(-1).messages.filter(({ role }) => role === "tool");
  expect(results.map(({ content }) => content)).toEqual([
    expect.stringContaining("3040"),
    "Pay in May",
  ]);
});

test("what the model cannot read is attached all the same, and the user is told", async ({
  page,
}) => {
  await page.goto("/new");
  await attach(page, [
    file("tool.exe", Buffer.from("4d5a90000300000004000000ffff", "hex")),
    file("scan.pdf", pdf([pageOf.picture()])),
    file("memo.wav", "RIFF\0\0\0\0WAVE"),
    file("odd.zip", zip({ "../up.txt": "x", "in.txt": "x" })),
  ]);
  for (const note of [
    /tool.exe: The model cannot read/,
    /scan.pdf: .*a scan/,
    /memo.wav: .*hears/,
    /odd.zip: .*outside the folder: ..\/up.txt/,
  ])
    await expect(page.getByText(note)).toBeVisible();

  await attach(page, file("text.pdf", pdf([pageOf.lines("Tea")])));
  await open(page, "text.pdf");
  await expect(asSent(page)).toContainText("Tea");
  await page.getByRole("dialog").getByText("Pages", { exact: true }).click();
  await expect(page.getByRole("dialog")).toContainText("The model gets its pages as 1 image.");
});
