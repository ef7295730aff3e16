import { readFileSync } from "node:fs";
import { truncate, writeFile } from "node:fs/promises";
import { corpusPath, hasCorpus } from "../tests/support/corpus";
import { docx, pageOf, paragraph, pdf, zip } from "../tests/support/documents";
import { ask, button } from "./support/actions";
import { expect, test } from "./support/test";

const file = (name, content, mimeType = "") => ({ name, mimeType, buffer: Buffer.from(content) });
const attach = (page, files) => page.getByLabel("Attach files").setInputFiles(files);

/** Attaches the files, sends them, and gives the content of the message that the model got. */
async function deliver(page, model, files) {
  await attach(page, files);
  await expect(page.getByRole("button", { name: /^Remove / })).toHaveCount(files.length);
  await ask(page, model, "Read these");
  return model.bodies.at(-1).messages.at(-1).content;
}

/** An image of noise, which no format can compress. */
async function drawn(page, width, height, type) {
  const url = await page.evaluate(
    ([width, height, type]) => {
      const canvas = Object.assign(document.createElement("canvas"), { width, height });
      const image = new ImageData(width, height);
      for (let at = 0; at < image.data.length; at++)
        image.data[at] = at % 4 === 3 ? 255 : Math.random() * 256;
      canvas.getContext("2d").putImageData(image, 0, 0);
      return canvas.toDataURL(type);
    },
    [width, height, type],
  );
  return Buffer.from(url.split(",")[1], "base64");
}

/** Adds the Exif tag with which a phone marks a photo that was taken on its side. */
function turned(jpeg) {
  const exif =
    "ffe10022457869660000" + "4d4d002a00000008" + "0001011200030000000100060000" + "00000000";
  return Buffer.concat([jpeg.subarray(0, 2), Buffer.from(exif, "hex"), jpeg.subarray(2)]);
}

test("text, CSV, PDF and DOCX reach the model as their text", async ({ page, model }) => {
  await page.goto("/new");
  const content = await deliver(page, model, [
    file("notes.txt", Buffer.from("\ufeffGrüße\r\n東京", "utf16le")),
    file(
      "prices.CSV",
      Buffer.from("item;price\r\ncaf\xe9;3 \x80\r\n", "latin1"),
      "application/vnd.ms-excel",
    ),
    file("names.csv", Buffer.from("8e52936391be98592c938c8b9e0a", "hex")),
    file("main.ts", "export const a = 1;", "video/mp2t"),
    file("dot.svg", "<svg><circle r='1'/></svg>", "image/svg+xml"),
    file(
      "report.pdf",
      pdf([
        pageOf.lines("First line", "Second line"),
        pageOf.picture(),
        pageOf.shiftJis("93fa967b"),
      ]),
    ),
    file(
      "plan.docx",
      docx(paragraph("Plan", '<w:pStyle w:val="Heading1"/>') + paragraph("Brew tea")),
    ),
    file("app.db", `SQLite format 3\0${"\0".repeat(100)}`),
  ]);
  const text = textIn(content);
  for (const expected of [
    "Grüße\n東京",
    "item;price\ncafé;3 €",
    "山田太郎,東京",
    "export const a = 1;",
    "<svg><circle r='1'/></svg>",
    "[Page 1]\nFirst line\nSecond line\n\n[Page 2]\n(no text)\n\n[Page 3]\n日本",
    "# Plan\n\nBrew tea",
    "app.db",
  ])
    expect(text).toContain(expected);
  expect(text).not.toContain("SQLite format");
});

const fixture = (name) => file(name, readFileSync(`tests/fixtures/documents/${name}`));
const textIn = (content) =>
  typeof content === "string" ? content : content.map((part) => part.text).join("\n");

test("what other programs wrote reaches the model through the reader's worker", async ({
  page,
  model,
}) => {
  await page.goto("/new");
  const text = textIn(
    await deliver(page, model, [
      ...["xls", "odt", "pptx", "epub", "pdf"].map((kind) => fixture(`libreoffice.${kind}`)),
      file("hello.eml", "Subject: Hi\nContent-Transfer-Encoding: base64\n\nQnJldyB0ZWE=\n"),
      file("site.zip", zip({ "src/a.py": "print(1)", "node_modules/b.js": "" })),
    ]),
  );
  for (const expected of [
    "Nord,2024-03-14,1.234",
    "Notes: Speak slowly.",
    "Subject: Hi\n\nBrew tea",
    "site/src/a.py (8 B)",
  ])
    expect(text).toContain(expected);
  // Once each for the ODT, the EPUB and the PDF.
  expect(text.split("Add 10⁶ cells to H₂O")).toHaveLength(4);
  expect(text.split("| Green |  | 2 | 4 |\n|  | 12 |  | 6 |")).toHaveLength(4);
});

test("the corpus's PDFs give what a person reads in them", async ({ page, model }) => {
  test.skip(!hasCorpus, "WHITTLE_CORPUS is not set");
  await page.goto("/new");
  const names = ["footnote-marks", "filled-form", "borderless-table"];
  const text = textIn(
    await deliver(
      page,
      model,
      names.map((name) => corpusPath("documents", `${name}.pdf`)),
    ),
  );
  for (const expected of [
    "| Population | 273.879.750¹ | 83,190,556² | 8,935,112³ | 67,413,000 | 453 |",
    "First Name [Alice] Last Name [empty]\nBirthday [empty]\nGender:\n[ ] Female [ ] Male",
    "Bob]",
    "| SKU-9201 |  | 780 | 778 |  | OK |\n|  | C-15 |  |  | +15 |  |",
  ])
    expect(text).toContain(expected);
});

test("images reach the model upright, within the limits, as PNG or JPEG", async ({
  page,
  model,
}) => {
  await page.goto("/new");
  const small = await drawn(page, 30, 20, "image/png");
  const content = await deliver(page, model, [
    file("small.png", small),
    file("wide.png", await drawn(page, 4096, 64, "image/png")),
    file("heavy.png", await drawn(page, 1200, 1200, "image/png")),
    file("web.webp", await drawn(page, 30, 20, "image/webp")),
    file("photo.jpg", turned(await drawn(page, 30, 20, "image/jpeg"))),
  ]);
  const urls = content.flatMap((part) => part.image_url?.url ?? []);
  const facts = await page.evaluate(
    (urls) =>
      Promise.all(
        urls.map(async (url) => {
          const blob = await (await fetch(url)).blob();
          const { width, height } = await createImageBitmap(blob);
          return `${blob.type} ${width}×${height}`;
        }),
      ),
    urls,
  );
  expect(facts).toEqual([
    "image/png 30×20",
    "image/png 2048×32",
    "image/jpeg 1200×1200",
    "image/png 30×20",
    "image/jpeg 20×30",
  ]);
  const bytes = urls.map((url) => Buffer.from(url.split(",")[1], "base64"));
  expect(bytes[0]).toEqual(small);
  expect(bytes[2].length).toBeLessThan(3.5 * 2 ** 20);
  expect(bytes[4].includes("Exif")).toBe(false);
});

test("a file that cannot be read is refused by name, with its reason", async ({
  page,
  model,
}, info) => {
  await page.goto("/new");
  const refused = async (files, message) => {
    await attach(page, files);
    await expect(page.getByRole("alert").filter({ hasText: message })).toBeVisible();
  };

  await refused(
    file("secret.pdf", pdf([pageOf.lines("a")], { locked: true })),
    /secret.pdf.*password/,
  );
  await refused(file("torn.pdf", "%PDF-1.4\nnothing"), /torn.pdf.*damaged/);
  await refused(file("torn.png", Buffer.from("89504e470d0a1a0a0000", "hex")), /torn.png.*damaged/);

  await refused(file("empty.txt", ""), /empty.txt.*empty/);
  const huge = info.outputPath("huge.log");
  await writeFile(huge, "");
  await truncate(huge, 101 * 2 ** 20);
  await refused(huge, /huge.log.*limit of 100 MB/);

  expect(JSON.stringify(await deliver(page, model, [file("fine.txt", "Still works")]))).toContain(
    "Still works",
  );
});

test("a file whose reader cannot be fetched is refused, and no text of it is dropped in silence", async ({
  page,
}) => {
  await page.route(/\.bcmap$|assets\/documents-.*js$/, (route) => route.abort());
  await page.goto("/new");
  await attach(page, [
    file("mixed.pdf", pdf([pageOf.lines("Latin"), pageOf.shiftJis("93fa967b")])),
    file("plan.docx", docx(paragraph("Plan"))),
  ]);
  for (const name of ["mixed.pdf", "plan.docx"])
    await expect(page.getByRole("alert").filter({ hasText: name })).toContainText(
      `“${name}” could not be read, because its reader did not load`,
    );
});

test("a file that is being read shows its progress, and cancelling it leaves no worker", async ({
  page,
  model,
}) => {
  await page.goto("/new");
  // The font's table never arrives, so reading stops after the first page.
  await page.route("**/*.bcmap", () => undefined);
  const starting = page.waitForEvent("worker", (worker) => worker.url().includes("pdf"));
  await attach(page, file("slow.pdf", pdf([pageOf.lines("a"), pageOf.shiftJis("93fa")])));
  const worker = await starting;
  await expect(page.getByRole("progressbar")).toHaveJSProperty("value", 0.45);
  await button(page, "Cancel slow.pdf").click();
  await expect.poll(() => page.workers()).not.toContain(worker);
  await expect(page.getByRole("alert")).toHaveCount(0);
  expect(JSON.stringify(await deliver(page, model, [file("next.txt", "Next")]))).not.toContain(
    "slow.pdf",
  );
});
