import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { describe, expect, test } from "vitest";
import { findNativePackages } from "../../scripts/wheels.js";
import {
  providersOf,
  readLock,
  withDependencies,
} from "../../src/tools/builtins/python/package-index";

const source = findNativePackages();
const lock = readLock(readFileSync("node_modules/pyodide/pyodide-lock.json"));
const packages = Object.fromEntries(
  Object.keys(lock.packages).map((name) => [
    name,
    withDependencies(lock, [name]).flatMap((key) => lock.packages[key].imports),
  ]),
);

/** Runs the cells in one console, and gives each one's outcome under its name. */
function runCells(cells, canBlock = true) {
  const cwd = mkdtempSync(join(tmpdir(), "whittle-python-"));
  const job = {
    source,
    packages,
    providers: providersOf(lock),
    cells: Object.values(cells),
    canBlock,
  };
  try {
    const script = resolve("tests/python/native-console.py");
    const env = { ...process.env, MPLCONFIGDIR: join(source, ".matplotlib") };
    const options = { cwd, env, input: JSON.stringify(job), maxBuffer: 2 ** 26 };
    const outcomes = JSON.parse(execFileSync("python3", ["-I", "-S", "-B", script], options));
    return Object.fromEntries(Object.keys(cells).map((name, at) => [name, outcomes[at]]));
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

const FRAME = `import pandas as pd
df = pd.DataFrame({"city": ["Oslo", "Lima", "Oslo"], "sales": [1.5, None, 4]})`;
const figure = (alt) =>
  expect.objectContaining({
    kind: "image",
    alt,
    url: expect.stringMatching(/^data:image\/png;base64,iVBOR/),
  });

describe.skipIf(!source)(
  "with pandas and matplotlib in the system's Python",
  { timeout: 120_000 },
  () => {
    let ran;
    const cell = (name) =>
      (ran ??= runCells({
        frame: `${FRAME}\ndf`,
        work: `df.to_csv("a.csv"); pd.read_csv("a.csv").merge(df).describe().to_json(); print(df)`,
        grouped: `df.groupby("city").agg({"sales": ["sum", "count"]})`,
        series: `display(df.city.value_counts(), "plain"); 7`,
        kinds: `pd.DataFrame({"day": pd.to_datetime(["2024-03-01", None]), "f": pd.array([0.1, float("inf")], "float32"),
        "n": pd.array([2**60, None], "Int64"), "b": [True, False], "o": [[1], "x" * 2000]})`,
        long: `pd.DataFrame({"n": range(30_000)})`,
        // The names are hidden, so that only the library's own import can load what it needs.
        excel: `getattr(df, "to_" + "excel")("a.xlsx"); float(getattr(pd, "read_" + "excel")("a.xlsx").sales.sum())`,
        plot: `getattr(df, "pl" + "ot")(title="Sales")`,
        shown: `import matplotlib.pyplot as plt
plt.plot([1, 2]); plt.title("One"); plt.show()
display(df)
plt.bar(["a"], [2]); plt.title("Two")`,
        failed: `plt.plot([1]); 1 / 0`,
        after: `1`,
        agg: `import matplotlib; matplotlib.use("Agg")\nplt.plot([1]); plt.show()`,
        many: `for n in range(14): plt.figure(figsize=(1, 1)).text(0, 0, "x")`,
        late: `import openpyxl, openpyxl.drawing.image
plt.plot([1]); plt.savefig("a.png"); plt.close()
book = openpyxl.Workbook(); book.active.add_image(openpyxl.drawing.image.Image("a.png")); book.save("b.xlsx")`,
        seaborn: `import seaborn as sns\nsns.barplot(df, x="city", y="sales")`,
        office: `import docx, pptx, pypdf
from fpdf import FPDF
from reportlab.pdfgen.canvas import Canvas
word = docx.Document(); word.add_paragraph("Word"); word.save("a.docx"); pptx.Presentation().save("a.pptx")
page = Canvas("a.pdf"); page.drawString(9, 9, "Lab"); page.save()
pdf = FPDF(); pdf.add_page(); pdf.set_font("helvetica"); pdf.cell(text="Free"); pdf.output("b.pdf")
[docx.Document("a.docx").paragraphs[0].text, *(pypdf.PdfReader(f).pages[0].extract_text().strip() for f in ["a.pdf", "b.pdf"])]`,
      }))[name];

    test("pandas loads nothing that it only looks for", () => {
      expect(cell("frame").installed).toEqual(["pandas"]);
      expect(cell("work")).toMatchObject({ ok: true, installed: [], views: [] });
    });

    test("a DataFrame or a Series is a table, with its index if that says anything", () => {
      const table = (columns, ...rows) => [{ kind: "table", columns, rows }];
      expect(cell("frame").views).toEqual(
        table(["city", "sales"], ["Oslo", 1.5], ["Lima", null], ["Oslo", 4]),
      );
      expect(cell("grouped").views).toEqual(
        table(["city", "sales sum", "sales count"], ["Lima", 0, 0], ["Oslo", 5.5, 2]),
      );
      expect(cell("series")).toMatchObject({
        text: "7",
        views: table(["city", "count"], ["Oslo", 2], ["Lima", 1]),
      });
      expect(cell("kinds").views[0].rows).toEqual([
        ["2024-03-01", 0.1, "1152921504606846976", true, "[1]"],
        [null, "inf", null, false, `${"x".repeat(1000)}…`],
      ]);
      expect(cell("long").views).toMatchObject([
        { rows: { length: 100 } },
        { text: "*The first 100 of 30,000 rows.*" },
      ]);
    });

    test("what pandas imports for a call is loaded in the middle of it", () => {
      expect(cell("excel")).toMatchObject({ text: "5.5", installed: ["openpyxl"] });
      expect(cell("plot")).toMatchObject({
        text: "",
        installed: ["matplotlib"],
        views: [figure("Sales")],
      });
    });

    test("each figure shows once and in order, with plt.show() or without", () => {
      expect(cell("shown")).toMatchObject({
        text: "",
        views: [figure("One"), { kind: "table" }, figure("Two")],
      });
      expect(cell("agg")).toMatchObject({ printed: "", views: [figure("A figure")] });
      expect(cell("failed").ok).toBe(false);
      expect(cell("after").views).toEqual([]);
      expect(cell("many").views.map(({ kind }) => kind)).toEqual([
        ...Array(12).fill("image"),
        "markdown",
      ]);
    });

    test("the pinned wheels work with the dependencies that they are given", () => {
      expect(cell("late")).toMatchObject({ ok: true, text: "" });
      expect(cell("seaborn")).toMatchObject({
        installed: ["seaborn"],
        views: [figure("A figure")],
      });
      expect(cell("office").text).toBe("['Word', 'Lab', 'Free']");
    });

    test("where an import cannot wait, the usual needs load ahead, and others for a second try", () => {
      const hidden = `getattr(df, "to_" + "markdown")()[:9]`;
      const { excel, first, second } = runCells(
        { excel: `${FRAME}\ndf.to_excel("a.xlsx")`, first: hidden, second: hidden },
        false,
      );
      expect(excel).toMatchObject({ ok: true, installed: ["openpyxl", "pandas"] });
      expect(first.text).toMatch(/ImportError.*\ntabulate has been loaded now. Run again/s);
      expect(second).toMatchObject({ ok: true, installed: [] });
    });
  },
);
