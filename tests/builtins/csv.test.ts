import fc from "fast-check";
import Papa from "papaparse";
import { expect, test } from "vitest";
import { readCsv } from "../../src/tools/builtins/engines/csv-table";

const tablesIn = (text) =>
  readCsv(text).map(({ columns, rows }) => [columns.map((column) => column.name), ...rows]);
const read = (text) => {
  const tables = tablesIn(text);
  expect(tables).toHaveLength(1);
  return tables[0];
};
const column = (...values) =>
  readCsv(`id\tvalue\n${values.map((value) => `a\t${value}`).join("\n")}`)[0].rows.map(
    (row) => row[1],
  );

test.each([
  ["commas", "city,sum\nOslo,1234.5\nBern,7.25\n"],
  ["semicolons and decimal commas", "city;sum\r\nOslo;1.234,50\r\nBern;7,25\r\n"],
  ["quoted decimal commas", 'city,sum\nOslo,"1234,5"\nBern,"7,25"\n'],
  ["tabs and old Mac line ends", "city\tsum\rOslo\t1,234.50\rBern\t7.25\r"],
  ["a sep= line", "sep=|\ncity|sum\nOslo|1234.5\nBern|7.25"],
  ["a padded title and empty rows", "Sales;\n;\ncity;sum\nOslo;1234,5\n;\nBern;7,25\n;\n\n"],
  ["a title with a comma", "Sales, 2024\n\ncity;sum\nOslo;1234,5\nBern;7,25\n"],
  ["empty columns", ",city,sum,,\n,Oslo,1234.5,,\n,Bern,7.25,,\n"],
  ["a comma after each row", "city,sum\nOslo,1234.5,\nBern,7.25,\n"],
  ["a form above it", "Account:,12\nMonth:,May\n\ncity,sum,\nOslo,1234.5,\nBern,7.25,\n"],
  ["its header on each page", "city,sum\nOslo,1234.5\n\ncity,sum\nBern,7.25\n"],
  ["a source below it", "city,sum\nOslo,1234.5\nBern,7.25\n\nSource: the census\n"],
  ["an empty line after each row", "city,sum\n\nOslo,1234.5\n\nBern,7.25\n\n"],
  ["spaces and currency", 'city, sum\nOslo, "$1,234.50"\nBern, $7.25\n'],
])("a file with %s reads like a clean one", (_name, text) => {
  expect(read(text)).toEqual([
    ["city", "sum"],
    ["Oslo", 1234.5],
    ["Bern", 7.25],
  ]);
});

test("one column of decimal commas stays one column", () => {
  expect(read("price\n1,5\n2,25\n")).toEqual([["price"], [1.5], [2.25]]);
});

test("blank and repeated headings get names, and a file with no header keeps its first row", () => {
  expect(read(",a,A\nx,1,2")[0]).toEqual(["column1", "a", "A_2"]);
  expect(read("1.5,2\n3,4")).toEqual([
    ["column1", "column2"],
    [1.5, 2],
    [3, 4],
  ]);
  expect(read("city,2023,2024\nOslo,1,2")[0]).toEqual(["city", "2023", "2024"]);
});

test("numbers are read as accountants write them, and codes are left as text", () => {
  expect(column("(1,200.50)", "−3", "4-", "1 000", "n/a", "1e3")).toEqual([
    -1200.5,
    -3,
    -4,
    1000,
    null,
    1000,
  ]);
  expect(column("01234", "80331")).toEqual(["01234", "80331"]);
  expect(column("12345678901234567890")).toEqual(["12345678901234567890"]);
  expect(column("+4712345678")).toEqual(["+4712345678"]);
  expect(column("$1", "€2")).toEqual(["$1", "€2"]);
});

test("dates become ISO only when their order is certain", () => {
  expect(column("13/01/2024", "1/2/2024 9:05")).toEqual(["2024-01-13", "2024-02-01 09:05"]);
  expect(column("1/13/2024", "1/2/2024")).toEqual(["2024-01-13", "2024-01-02"]);
  expect(column("31 Jan 2024", "March 5, 2024", "2024/1/2")).toEqual([
    "2024-01-31",
    "2024-03-05",
    "2024-01-02",
  ]);
  expect(column("01/02/2024")).toEqual(["01/02/2024"]);
});

test.each([
  ["a;b\nx;1.234\n", "In b, 1.234 was read as 1234."],
  ["a,b\nx,01/02/2024\n", "the order of day and month is unclear"],
  ["a,b\nx,1\ny,2\nz,about 3\n", '"about 3" in row 3 is no number'],
  ["a,b\nx,1.10\ny,1.1\n", "1.10 and 1.1 were read as the same number"],
  ["a,b\nx,1\ny,#DIV/0!\n", '"#DIV/0!" are NULL'],
  ["a,b\nx,45365\n", "45365 is 2024-03-14"],
  ["a,b\nx,14/03/24\n", "years have two digits"],
  ["a,b\nx,14/03/2024\ny,15/03/2024\nz,soon\n", '"soon" in row 3 is no date'],
  ["Sales of 2024\na,b\nx,1\n", "“Sales of 2024”"],
  ["a,b\nw,x\ny,z\n\nc,d\ne,f\n", "Row 3 follows an empty row"],
  ["a,b,,c\nx,1,,y\nz,2,,\n", "may be another table"],
  ['a\tb\n"5 inch\t1\n6"\t2\n', "check its quotes"],
  ["a,b\nx,1\nTotal,1\n", "looks like a total"],
  ["a,b\nx,1\ny,2,3\nz,4\n", "Row 2 has more values"],
])("a guess or a doubt is never silent: %j", (text, note) => {
  expect(readCsv(text)[0].notes.join(" ")).toContain(note);
});

test("a quote that is never closed, or an empty file, is refused with the cause", () => {
  expect(() => readCsv('a,b\n1,2\n3,"x\n5,6\n')).toThrow("a quote on line 3 is not closed");
  expect(() => readCsv("\n\n")).toThrow("empty");
});

test("any table of words and numbers comes back, whatever the delimiter", () => {
  const word = fc.string({ unit: fc.constantFrom(...'ab ,;|"\n') }).map((text) => `x${text}x`);
  const rows = fc.array(fc.tuple(word, fc.integer(), word), { minLength: 1 });
  fc.assert(
    fc.property(rows, fc.constantFrom(",", ";", "\t"), (data, delimiter) => {
      const table = [["one", "two", "three"], ...data];
      expect(read(Papa.unparse(table, { delimiter }))).toEqual(table);
    }),
    { seed: 1, numRuns: 500 },
  );
});

test("a comma after each row does not cost a file of words its header", () => {
  expect(read("name,city\nAnn,Paris,\nBob,Rome,")).toEqual([
    ["name", "city"],
    ["Ann", "Paris"],
    ["Bob", "Rome"],
  ]);
});

test.each([
  ["a bank's statement", "14/03/2024,-12.50,SHOP\n15/03/2024,8,REFUND\n"],
  ["words and years", "Ann,1984\nBob,1990\n"],
  ["addresses", "Ann,ann@a.test\nBob,bob@a.test\n"],
  ["a category that recurs", "Oslo,north\nBergen,north\n"],
])("%s without a header keeps every row", (_, text) => {
  expect(readCsv(text)[0]).toMatchObject({
    rows: { length: 2 },
    notes: expect.arrayContaining(["It has no header."]),
  });
});

test("dates and counts can be headings, and a header can have two rows", () => {
  expect(read("tea,2024-01-31,2024-02-29\nGreen,1,2")[0]).toEqual([
    "tea",
    "2024-01-31",
    "2024-02-29",
  ]);
  expect(read("tea,1,2,3\nGreen,7,8,9")[0]).toEqual(["tea", "1", "2", "3"]);
  expect(read("City,2023,,2024,\n,Q1,Q2,Q1,Q2\nOslo,1,2,3,4")).toEqual([
    ["City", "2023 Q1", "2023 Q2", "2024 Q1", "2024 Q2"],
    ["Oslo", 1, 2, 3, 4],
  ]);
});

test.each([
  [
    "a wider one",
    "\nitem,count,price\nPen,2,1.5\nInk,1,4\nPad,3,2\n",
    ["item", "count", "price"],
    3,
  ],
  ["one of the same width", "\nitem,count\nPen,2\n", ["item", "count"], 1],
  ["one of words", "\ncode,country\nNO,Norway\n", ["code", "country"], 1],
  ["the same one under a title", "\nLast year\ncity,sum\nOslo,3\n", ["city", "sum"], 1],
])("a table followed by %s gives both", (_, second, header, count) => {
  const [first, other] = tablesIn(`city,sum\nOslo,1\nBern,2\n${second}`);
  expect(first).toEqual([
    ["city", "sum"],
    ["Oslo", 1],
    ["Bern", 2],
  ]);
  expect([other[0], other.length - 1]).toEqual([header, count]);
});

test("codes that look like numbers stay apart", () => {
  expect(read("version\n1.10\n1.1\n")).toEqual([["version"], ["1.10"], ["1.1"]]);
  expect(column("12E3", "4711")).toEqual(["12E3", "4711"]);
  expect(column("1.2E+04")).toEqual([12000]);
});

test("times of the 12-hour clock sort as times", () => {
  expect(column("3/14/2024 1:05 PM", "3/2/2024 12:10:30 am", "n/a")).toEqual([
    "2024-03-14 13:05",
    "2024-03-02 00:10:30",
    null,
  ]);
  expect(column("12:00 PM", "9:05 AM")).toEqual(["12:00", "09:05"]);
  expect(column("2024-03-14T09:05:00")).toEqual(["2024-03-14T09:05:00"]);
});

test("quotes that are part of a value stay in it", () => {
  expect(column('"Big Jo" Smith', '"a\tb"', '"open')).toEqual(['"Big Jo" Smith', "a\tb", '"open']);
  expect(read('name,age\n"Big Jo" Smith,5')[1]).toEqual(['"Big Jo" Smith', 5]);
});

test("no cell is lost in silence, however a file is laid out", () => {
  const cell = fc.constantFrom("", "", "word", "number");
  const grid = fc.array(fc.array(cell, { minLength: 3, maxLength: 3 }), {
    minLength: 1,
    maxLength: 12,
  });
  fc.assert(
    fc.property(grid, (kinds) => {
      let count = 100;
      const rows = kinds.map((row) =>
        row.map((kind) => kind && `${kind === "word" ? "w" : ""}${count++}`),
      );
      fc.pre(count > 100);
      const all = JSON.stringify(readCsv(`sep=,\n${rows.join("\n")}`));
      for (const text of rows.flat()) expect(all).toContain(text);
    }),
    { seed: 1, numRuns: 1000 },
  );
});
