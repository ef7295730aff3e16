import { utils, write } from "@e965/xlsx";
import { expect, test } from "vitest";
import { readExactCsv } from "../../src/tools/builtins/engines/csv-table";
import { readAs, readFixture } from "./reading";

const SAVED = ["libreoffice.xlsx", "libreoffice.xls", "libreoffice.ods"];

function workbook(rows, more = {}) {
  const sheet = Object.assign(utils.aoa_to_sheet(rows), more);
  return write(utils.book_new(sheet, "S"), { type: "buffer" });
}

test.each(SAVED)(
  "%s gives each table under its merged header, with real dates and results",
  async (name) => {
    const { text, members } = await readFixture(name);
    expect(Object.keys(members)).toEqual(
      ["Sales 2024", "Kinds", "Kinds 2", "Rates"].map((sheet) => `libreoffice/${sheet}.csv`),
    );
    const { columns, rows, notes } = readExactCsv(members["libreoffice/Sales 2024.csv"]);
    expect([columns.map((column) => column.name), ...rows]).toEqual([
      ["Region", "Day", "Units Green", "Units Black", "Share", "Postcode", "Both"],
      ["Nord", "2024-03-14", 1.234, 20, 0.125, "01067", 21.234],
      ["Nord", "2024-01-02", 0.3, 1500, 0.5, "80331", 1500.3],
      ["Süd, 東京", "1999-12-31", -3, 7, 0.375, "00501", 4],
    ]);
    expect(notes).toEqual([]);
    for (const words of [
      "SQL table libreoffice_sales_2024",
      "Tea sales, by region",
      "Source: the shop's own till",
      "shows 0.125 as 12.5%",
      "Comment on D6: A wedding",
      "“Empty” has no cells",
      "2024-03-31 02:30:00,13:05:00,26:00:00,TRUE,$5.00,",
      "2024-10-27 23:59:59,00:00:00,00:01:00,FALSE,6.00 €,",
      "Staff\n\nName,Age\nAnn,41",
    ])
      expect(text).toContain(words);
  },
);

test("a power stays a power, and where it cannot, the user and the model are told", async () => {
  for (const name of ["openpyxl.xlsx", "libreoffice.xlsx", "libreoffice.ods"])
    expect((await readFixture(name)).text).toContain("$5.00,10⁶");
  const { text, notes } = await readFixture("libreoffice.xls");
  expect(text).toContain("raised or lowered, which is not marked");
  expect(notes).toMatch(/raised text.*Hidden sheets/);
});

test("a formula that was never calculated is shown as a formula, and never as zero", async () => {
  const { members, notes } = await readFixture("openpyxl.xlsx");
  expect(members["openpyxl/Sales 2024.csv"]).toContain("01067,=C5+D5\n");
  expect(notes).toMatch(/no result for 3 formulas/);
  const other = await readFixture("xlsxwriter.xlsx");
  expect(other.text).toContain(
    "2024-03-14,2024-03-15,21,=C2*2\n\nHidden columns of the sheet are included: C.",
  );
  expect(other.notes).toMatch(/no result for 1 formula.*1 picture/);
});

test("a number with a point stays one beside text with decimal commas", async () => {
  const { members } = await readAs(
    "a.xlsx",
    workbook([
      ["n", "text"],
      [1.234, "1,5"],
      [2.345, "2,25"],
    ]),
  );
  expect(readExactCsv(members["a/S.csv"]).rows).toEqual([
    [1.234, 1.5],
    [2.345, 2.25],
  ]);
});

test("a web page or tabbed text under the name of a workbook is read as what it is", async () => {
  const page = await readAs(
    "bank.xls",
    "<table><tr><td>Code<td>Sum</td></tr><tr><td>007</td><td>1,50</td></tr></table>",
  );
  expect(Object.values(page.members)).toEqual(['Code,Sum\n007,"1,50"\n']);
  expect(await readAs("bank.xls", "a\tb\n1\t2")).toMatchObject({ mime: "text/csv" });
});

test("text with a point between thousands is not taken for a number with a fraction", async () => {
  const { members } = await readAs(
    "a.xlsx",
    workbook([
      ["count", "sum"],
      ["1.200", "1,5"],
    ]),
  );
  const { rows, notes } = readExactCsv(members["a/S.csv"]);
  expect([rows, notes]).toEqual([[[1200, 1.5]], ["In count, 1.200 was read as 1200."]]);
});
