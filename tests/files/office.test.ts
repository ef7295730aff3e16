import { expect, test } from "vitest";
import { docx, paragraph, run, zip } from "../support/documents";
import { readAs, readFixture } from "./reading";

const textOf = async (file) => (await readAs("a.docx", file)).text;

test("headings, lists and tables keep their structure", async () => {
  const listed = (id, level) =>
    `<w:numPr><w:ilvl w:val="${level}"/><w:numId w:val="${id}"/></w:numPr>`;
  const cell = (content) => `<w:tc>${content}</w:tc>`;
  const file = docx(
    paragraph("Plan", '<w:pStyle w:val="berschrift2"/>') +
      paragraph("Buy", listed(1, 0)) +
      paragraph("Tea", listed(1, 1)) +
      paragraph("Brew", listed(1, 0)) +
      `<w:tbl><w:tr>${cell(`<w:tcPr><w:gridSpan w:val="2"/></w:tcPr>${paragraph("Both")}`)}</w:tr>` +
      `<w:tr>${cell(paragraph("a|b"))}${cell(paragraph("c") + paragraph("d"))}</w:tr></w:tbl>`,
    {
      "styles.xml":
        '<w:styles><w:style w:styleId="berschrift2"><w:name w:val="heading 2"/></w:style></w:styles>',
      "numbering.xml":
        '<w:numbering><w:abstractNum w:abstractNumId="7"><w:lvl><w:start w:val="3"/><w:numFmt w:val="decimal"/></w:lvl>' +
        '<w:lvl><w:numFmt w:val="bullet"/></w:lvl></w:abstractNum><w:num w:numId="1"><w:abstractNumId w:val="7"/></w:num></w:numbering>',
    },
  );
  expect(await textOf(file)).toBe(
    "## Plan\n\n3. Buy\n\n   - Tea\n\n4. Brew\n\n| Both |  |\n| --- | --- |\n| a\\|b | c<br>d |",
  );
});

test("links, notes, headers and text boxes are read, and tracked deletions are not", async () => {
  const box = `<w:txbxContent>${paragraph("Boxed")}</w:txbxContent>`;
  const file = docx(
    `<w:p>${run("R&amp;D &#233;")}<w:r><w:tab/></w:r><w:del>${run("old")}</w:del><w:ins>${run("new ")}</w:ins>` +
      `<w:hyperlink r:id="rId1">${run("site")}</w:hyperlink><w:r><w:footnoteReference w:id="2"/></w:r></w:p>` +
      `<w:p><mc:Choice>${box}</mc:Choice><mc:Fallback>${box}</mc:Fallback></w:p>`,
    {
      "_rels/document.xml.rels":
        '<Relationships><Relationship Id="rId1" Target="https://a.test/?a&amp;b"/></Relationships>',
      "footnotes.xml": `<w:footnotes><w:footnote w:id="0"><w:p/></w:footnote><w:footnote w:id="2">${paragraph("Why")}</w:footnote></w:footnotes>`,
      "header1.xml": `<w:hdr>${paragraph("Draft")}</w:hdr>`,
      "header2.xml": `<w:hdr>${paragraph("Draft")}</w:hdr>`,
    },
  );
  expect(await textOf(file)).toBe(
    "Draft\n\nR&D é\tnew [site](https://a.test/?a&b)[^f2]\n\nBoxed\n\n[^f2]: Why",
  );
});

const TRIAL = [
  "Draft",
  "# Tea trial",
  "Add 10⁶ cells to H₂O, **never** ~~boiling~~ hot.",
  "1. Warm",
  "2. Pour",
  "- Milk",
  "| Tea | Grams | Minutes | Cups |\n| --- | --- | --- | --- |\n| Green |  | 2 | 4 |\n|  | 12 |  | 6 |",
].join("\n\n");

test.each([
  ["python-docx.docx", "Share: $\\frac{1}{2}$"],
  ["libreoffice.docx", "Share: $\\frac{1}{2}$"],
  ["libreoffice.odt", "Share: [Formula: {1} over {2}]"],
])("%s gives what a person reads in it", async (name, formula) => {
  const { text, notes } = await readFixture(name);
  expect(text).toContain(`${TRIAL}\n\n${formula}`);
  expect(text).toContain("]: Comment by Reviewer: With cake?");
  expect(notes).toBe("Not in its text: 1 picture.");
});

test.each(["python-pptx.pptx", "libreoffice.pptx", "libreoffice.odp"])(
  "%s gives its slides in the order shown, with tables, charts and notes",
  async (name) => {
    const { text } = await readFixture(name);
    expect(text).toMatch(
      /^## Slide 1\W+Figures[^]*## Slide 2\W+Plan\n\n- Grow 10⁶\n+ {3}- In Assam\n\nNotes: Speak slowly.$/,
    );
    expect(text).toContain("| Green | 12 |");
    expect(text).toContain("|  | Harvest |\n| --- | --- |\n| Spring | 1.5 |\n| Autumn | 4 |");
  },
);

test("a book that LibreOffice wrote keeps its powers", async () => {
  expect((await readFixture("libreoffice.epub")).text).toContain("Add 10⁶ cells to H₂O");
});

test("a book's chapters follow its spine, and one under DRM is refused", async () => {
  const files = {
    mimetype: "application/epub+zip",
    "META-INF/container.xml": '<container><rootfile full-path="o/b.opf"/></container>',
    "o/b.opf":
      '<package><title>Tea</title><item id="a" href="a%20b.html"/><item id="z" href="../z.html"/><itemref idref="z"/><itemref idref="a"/></package>',
    "o/a b.html": "<html><head><title/></head><body>Second</body></html>",
    "z.html": "First",
  };
  expect((await readAs("a.epub", zip(files))).text).toBe("# Tea\n\nFirst\n\nSecond");
  files["META-INF/encryption.xml"] = '<e><CipherReference URI="z.html"/></e>';
  expect((await readAs("a.epub", zip(files))).error).toMatch(/DRM/);
});

test("clauses keep the numbers that Word shows", async () => {
  const level = (format, text) =>
    `<w:lvl><w:numFmt w:val="${format}"/><w:lvlText w:val="${text}"/></w:lvl>`;
  const item = (id, depth) =>
    paragraph("x", `<w:numPr><w:ilvl w:val="${depth}"/><w:numId w:val="${id}"/></w:numPr>`);
  const list = (id, more = "") =>
    `<w:num w:numId="${id}"><w:abstractNumId w:val="0"/>${more}</w:num>`;
  const file = docx(
    item(1, 0) + item(1, 1) + item(1, 2) + item(2, 0) + item(2, 1) + item(3, 0) + item(3, 0),
    {
      "numbering.xml":
        `<n><w:abstractNum w:abstractNumId="0">${level("upperRoman", "Article %1")}${level("decimal", "%1.%2")}${level("lowerLetter", "(%3)")}</w:abstractNum>` +
        `${list(1)}${list(2)}${list(3, '<w:lvlOverride w:ilvl="0"><w:startOverride w:val="9"/></w:lvlOverride>')}</n>`,
    },
  );
  expect((await textOf(file)).match(/(?<=- ).*(?= x)/g)).toEqual([
    "Article I",
    "I.1",
    "(a)",
    "Article II",
    "II.1",
    "Article IX",
    "Article X",
  ]);
});

const styledRun = (text, look) => `<w:r><w:rPr>${look}</w:rPr><w:t>${text}</w:t></w:r>`;
const field = (type) => `<w:r><w:fldChar w:fldCharType="${type}"/></w:r>`;
const math = (name, text) => `<m:${name}><m:r><m:t>${text}</m:t></m:r></m:${name}>`;

test.each([
  [
    "the Symbol font",
    `${run("5 ")}<w:r><w:sym w:font="Symbol" w:char="F06D"/></w:r>${run("g ")}${styledRun("³", '<w:rFonts w:ascii="Symbol"/>')}`,
    "5 μg ≥",
  ],
  [
    "a raised letter",
    run("2") + styledRun("n", '<w:vertAlign w:val="superscript"/>'),
    "2<sup>n</sup>",
  ],
  ["a bold digit", run("10") + styledRun("6", "<w:b/>"), "106"],
  ["a strike that is switched off", styledRun("kept", '<w:strike w:val="0"/>'), "kept"],
  ["hidden text", run("shown") + styledRun("hidden", "<w:vanish/>"), "shown"],
  [
    "a link as a field",
    `${field("begin")}<w:r><w:instrText>HYPERLINK "https://a.test"</w:instrText></w:r>${field("separate")}${run("site")}${field("end")}`,
    "[site](https://a.test)",
  ],
  [
    "a ticked box",
    "<w:r><w:fldChar><w:ffData><w:checkBox><w:checked/></w:checkBox></w:ffData></w:fldChar></w:r>",
    "☒",
  ],
  ["a description with a bracket", '<w:r><wp:docPr descr="a > b"/></w:r>', "[Picture: a > b]"],
  [
    "a root and a sum",
    `<m:oMath><m:rad>${math("deg", 3)}${math("e", "x")}</m:rad><m:nary><m:naryPr><m:chr m:val="∑"/></m:naryPr>${math("sub", "i")}${math("e", "i")}</m:nary></m:oMath>`,
    "$\\sqrt[3]{x}\\sum_{i}{i}$",
  ],
])("%s keeps its meaning", async (_, runs, text) => {
  expect(await textOf(docx(`<w:p>${runs}</w:p>`))).toBe(text);
});

test("tracked changes are owned up to, and a document with no text is kept for tools", async () => {
  expect((await readAs("a.docx", docx(`<w:p><w:ins>${run("a")}</w:ins></w:p>`))).notes).toMatch(
    /count as accepted/,
  );
  expect(await readAs("a.docx", docx("<w:p/>"))).toMatchObject({
    text: undefined,
    notes: expect.stringMatching(/cannot read/),
  });
});

test.each([
  ["a document that was cut off", docx(paragraph("a")).subarray(0, 60), /is damaged/],
  ["endless nesting", docx("<w:p>".repeat(5000)), /is damaged/],
  [
    "a password",
    Buffer.concat([
      Buffer.from("d0cf11e0a1b11ae1", "hex"),
      Buffer.from("EncryptedPackage\0", "utf16le"),
    ]),
    /password/,
  ],
])("%s is refused with its reason", async (_, file, reason) => {
  expect((await readAs("a.docx", file)).error).toMatch(reason);
});
