import { zipSync } from "fflate";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { docx, paragraph, zip } from "../support/documents";
import { readAs } from "./reading";

const CENTRAL = "PK\x01\x02";
const filesNamed = (...paths) => Object.fromEntries(paths.map((path) => [path, "x"]));
const pathsIn = async (files) => Object.keys((await readAs("a.zip", zip(files))).members).sort();

test("an archive is a folder of its name, whose documents are read, and the model gets a list", async () => {
  const { text, members } = await readAs(
    "work.zip",
    zip({
      "work-main/src/a.py": "print(1)\r\n",
      "work-main/src/__init__.py": "",
      "work-main/plan.docx": docx(paragraph("Brew")),
      "work-main/torn.docx": docx(paragraph("Brew")).subarray(0, 60),
      "work-main/b.xlsx": readFileSync("tests/fixtures/documents/xlsxwriter.xlsx"),
      "work-main/inner.zip": zip({ "deep.txt": "x" }),
    }),
  );
  expect(members).toEqual({
    "work/src/a.py": "print(1)\n",
    "work/src/__init__.py": "",
    "work/plan.docx": "Brew",
    "work/torn.docx": undefined,
    "work/b.xlsx": expect.stringContaining("SQL table work_b_sheet1"),
    "work/b/Sheet1.csv": expect.stringContaining("2024-03-14"),
    "work/inner.zip": undefined,
  });
  expect(text).toMatch(/^7 files in the folder "work\/"[^]*\nwork\/src\/a.py \(10 B\)$/);
});

test("what .gitignore or common sense leaves out is left out, and named", async () => {
  const files = {
    ".gitignore": "\ufeff*.log\r\n/dist/\r\n",
    "lib/.gitignore": "!keep.log\nlocal",
    ...filesNamed(
      "a.log",
      "dist/a.js",
      "lib/dist/a.js",
      "lib/keep.log",
      "lib/b.log",
      "lib/local/a",
      "local",
    ),
    ...filesNamed(".git/HEAD", "lib/node_modules/a/b.js", "__MACOSX/._a", ".env", ".env.example"),
  };
  expect(await pathsIn(files)).toEqual(
    [".env.example", ".gitignore", "lib/.gitignore", "lib/dist/a.js", "lib/keep.log", "local"].map(
      (path) => `a/${path}`,
    ),
  );
  const { text, notes } = await readAs("a.zip", zip(files));
  for (const words of [text, notes])
    expect(words).toMatch(/a.log, dist\/, .*lib\/node_modules\/.*\.env\./);
  expect((await readAs("a.zip", zip(filesNamed(".git/HEAD")))).error).toMatch(
    /only what is left out: .git/,
  );
});

test("no entry leaves its folder", async () => {
  const outside = ["../up", "b/../../up", "..\\up", "/etc/up", "C:\\up", "né\nline"];
  const files = filesNamed(...outside, "win\\dows.txt", "./dot", "dot/under");
  expect(await pathsIn(files)).toEqual(["a/dot", "a/win/dows.txt"]);
  expect((await readAs("a.zip", zip(files))).notes).toMatch(
    /outside the folder: \.\.\/up, .*dot\/under/,
  );
  const link = zipSync({
    link: [Buffer.from("../up"), { os: 3, attrs: 0o120777 * 2 ** 16 }],
    kept: Buffer.from("x"),
  });
  expect((await readAs("a.zip", link)).members).toEqual({ "a/kept": "x" });
});

test("names that Windows wrote in its own code page are read", async () => {
  const file = zip({ "12345678.txt": "x" });
  for (const at of [file.indexOf("12345678"), file.lastIndexOf("12345678")])
    file.write("8e52936391be9859", at, "hex");
  expect((await readAs("a.zip", file, { locales: ["ja"] })).members).toEqual({
    "a/山田太郎.txt": "x",
  });
});

test.each([
  ["a.zip", zip({ a: "x" })],
  ["a.docx", docx(paragraph("a"))],
  ["a.xlsx", zip({ "xl/workbook.xml": "" })],
])("%s that would unpack past the limit is refused from its index", async (name, file) => {
  file.writeUInt32LE(501 * 2 ** 20, file.indexOf(CENTRAL) + 24);
  expect((await readAs(name, file)).error).toMatch(/limit of 500 MB/);
});

test("an archive is refused if it has too many files, understates a size, or has a password", async () => {
  const many = zipSync(
    Object.fromEntries(Array.from({ length: 20_001 }, (_, at) => [`f${at}`, new Uint8Array()])),
    { level: 0 },
  );
  expect((await readAs("a.zip", many)).error).toMatch(/limit of 20,000 files/);
  const lying = zip({ a: Buffer.alloc(2 ** 20) });
  for (const at of [22, lying.indexOf(CENTRAL) + 24]) lying.writeUInt32LE(10, at);
  expect((await readAs("a.zip", lying)).error).toMatch(/is damaged/);
  const locked = zip({ a: "x" });
  locked.writeUInt16LE(1, locked.indexOf(CENTRAL) + 8);
  expect((await readAs("a.zip", locked)).error).toMatch(/password/);
});

test("a byte that changed on the way is noticed", async () => {
  const file = Buffer.from(zipSync({ a: Buffer.from("Pay 100") }, { level: 0 }));
  file.write("9", file.indexOf("100"));
  expect((await readAs("a.zip", file)).error).toMatch(/is damaged/);
});
