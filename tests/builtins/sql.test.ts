import { readFileSync } from "node:fs";
import initSqlJs from "sql.js";
import { beforeEach, expect, test, vi } from "vitest";
import { start } from "../../src/tools/builtins/engines/sql";

let printed;
beforeEach(() => {
  printed = [];
  for (const level of ["log", "warn"])
    vi.spyOn(console, level).mockImplementation((text) => printed.push(text));
});

/** The real engine, over attachments given as `{ name: content }`. A query resolves to its rows. */
async function openConsole(attachments) {
  const idOf = (name) => String(attachments[name]);
  const engine = await start({
    files: { "sql-wasm-browser.wasm": readFileSync("node_modules/sql.js/dist/sql-wasm.wasm") },
    importLibrary: async () => ({ initSqlJs }),
    async request({ name, bytes }) {
      attachments[name] = new Uint8Array(bytes);
      return { id: idOf(name) };
    },
    whittle: {
      table: (rows) => rows,
      files: {
        list: async () =>
          Object.keys(attachments).map((name) => ({ name, id: idOf(name), type: "" })),
        read: async (name) => attachments[name].slice(),
        write: async (name, text) => void (attachments[name] = text),
        delete: async (name) => void delete attachments[name],
      },
    },
  });
  return engine.run;
}

test("CSV, JSON, JSON Lines and SQLite attachments are tables that one query can join", async () => {
  const db = new (await initSqlJs()).Database();
  db.run("CREATE TABLE staff (city, head); INSERT INTO staff VALUES ('Oslo', 'Kari')");
  const savedInWalMode = db.export().fill(2, 18, 20);
  const run = await openConsole({
    "2024 Sales.csv": "city;sum\nOslo;1,5\n",
    "cities.json": '{"count":1,"items":[{"city":"Oslo","geo":{"lat":59.9}}]}',
    "log.jsonl": '{"city":"Oslo","up":true}\n{"city":"Bern"}\n',
    "hr.sqlite": savedInWalMode,
    "notes.txt": "not a table",
  });
  const query = `SELECT sum, geo ->> 'lat', up, head FROM t_2024_sales
    JOIN cities USING (city) JOIN log USING (city) JOIN staff USING (city)`;
  expect(await run(query)).toEqual([[1.5, 59.9, 1n, "Kari"]]);
  expect(printed).toHaveLength(4);
  expect(printed).toContain("[Loaded hr.sqlite as hr.staff(city, head)]");
});

test("changes last, and a file attached later is loaded without undoing them", async () => {
  const attachments = { "a.csv": "n\n1\n2\n9\n" };
  const run = await openConsole(attachments);
  expect(await run("UPDATE a SET n = n + 1")).toBe("Done. 3 rows changed.");
  attachments["A.json"] = "[5]";
  expect(await run("SELECT median(n) FROM a; SELECT value FROM a_2")).toEqual([[[3]], [[5n]]]);
});

test("JSON may hold Python's NaN, and numbers that it writes as text are pointed out", async () => {
  const run = await openConsole({
    "a.json": '[{"n": NaN, "word": "a \\" NaN", "price": "9.5"},\n{"n": 2, "price": "10"}]',
  });
  expect(await run("SELECT sum(n), max(word) FROM a")).toEqual([[2n, 'a " NaN']]);
  expect(printed[0]).toMatch(/2 rows\. In price, numbers are written as text[^.]*\.\]$/);
});

test("a spreadsheet's tab-delimited text is a table, and prose is not", async () => {
  const run = await openConsole({ "a.txt": "n\tm\r\n1\t2\r\n", "b.txt": "Dear Ann,\n\tHello" });
  for (const command of [".tables", ".schema a", "DESCRIBE a;"])
    expect(await run(command)).toBe("a(n INTEGER, m INTEGER)");
  expect(await run(".headers on\n.mode column\nSELECT m FROM a")).toEqual([[2n]]);
});

test("a broken file is named, and a wrong name is answered with the tables that exist", async () => {
  const run = await openConsole({
    "bad.json": "[1,]",
    "bad.db": new Uint8Array(20),
    "ok.csv": "a b\nx",
  });
  await expect(run("SELECT * FROM bad")).rejects.toThrow('no such table: bad\nok("a b" TEXT)');
  expect(printed[0]).toContain("bad.json was not loaded");
  expect(printed[1]).toContain("not an SQLite database");
});

test("a query with endless rows stops at the size limit, and the console still works", async () => {
  const run = await openConsole({});
  const endless =
    "WITH RECURSIVE c(x) AS (SELECT 1 UNION ALL SELECT x FROM c) SELECT hex(zeroblob(9999)) FROM c";
  await expect(run(endless)).rejects.toThrow("the limit is 10 MB");
  expect(await run("SELECT stdev(column1) FROM (VALUES (1), (2), (3))")).toEqual([[1]]);
});

test("a long id in JSON is not rounded", async () => {
  const run = await openConsole({ "a.json": '[{"id": 1234567890123456789, "n": 1.5}]' });
  expect(await run("SELECT id, n FROM a")).toEqual([["1234567890123456789", 1.5]]);
});

test("of the JSON in a folder, records are tables and settings are not", async () => {
  const run = await openConsole({
    "app/tsconfig.json": "{ /* strict */ }",
    "app/days.json": '[{"day": "31/01/2024"}]',
  });
  expect(await run(".tables")).toBe("app_days(day TEXT)");
  expect(printed).toEqual([expect.stringContaining("as written, and sort as text")]);
});

test(".once writes the rows to a file, whole numbers exactly, and a changed file replaces its table", async () => {
  const files = { "a.csv": "n\n1\n" };
  const run = await openConsole(files);
  expect(
    await run(
      ".mode csv\n.once 'out/b c.csv'\nSELECT 9007199254740993 AS id, 'x,y' AS s, NULL AS z;\n.output stdout",
    ),
  ).toBe("Wrote 1 row.");
  expect(files["out/b c.csv"]).toBe('id,s,z\n9007199254740993,"x,y",\n');
  files["a.csv"] = "n\n2\n";
  expect(await run("SELECT n FROM a")).toEqual([[2n]]);
});

test("what a script creates is kept in a file, from which a new console gets it back", async () => {
  const files = { "a.csv": "n\n1\n2\n" };
  const first = await openConsole(files);
  await first("SELECT * FROM a");
  expect(Object.keys(files)).toEqual(["a.csv"]);
  await first(`CREATE TABLE t (id INTEGER PRIMARY KEY AUTOINCREMENT, n UNIQUE, twice AS (n * 2));
    INSERT INTO t (n) SELECT n FROM a; CREATE INDEX by_twice ON t (twice);
    CREATE VIEW joined AS SELECT twice FROM t JOIN a USING (n)`);

  const second = await openConsole(files);
  expect(await second("SELECT sum(twice) FROM joined")).toEqual([[6n]]);
  await expect(second("INSERT INTO t (n) VALUES (1)")).rejects.toThrow("UNIQUE");
  await second("DROP VIEW joined; DROP TABLE t");
  expect(Object.keys(files)).toEqual(["a.csv"]);
  await expect(first("SELECT * FROM t")).rejects.toThrow("no such table");
  expect(printed.filter((line) => line.includes("not "))).toEqual([]);
});
