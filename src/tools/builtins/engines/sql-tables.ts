import type { Database, SqlJsStatic } from "sql.js";
import type { Bytes } from "../../../lib";
import { EXACT_CSV, tableNameOf } from "../../../lib/tables";
import type { WhittleApi } from "../../sandbox/inside/api";
import type { FileInfo } from "../../sandbox/protocol";
import { readCsv, readExactCsv } from "./csv-table";
import { type DataTable, uniqueName } from "./data-table";
import { readJson } from "./json-table";

const SQLITE_MAGIC = "SQLite format 3\0";
/** The header's two version bytes: 2 in a file saved in WAL mode, which needs shared memory. */
const JOURNAL_BYTES = [18, 20];

const TABBED_LINES = 3;
const RECORDS_WITHIN_CHARS = 1000;

export const quote = (name: string): string => `"${name.replaceAll('"', '""')}"`;

export function select(db: Database, sql: string, ...values: string[]): string[][] {
  return (db.exec(sql, values)[0]?.values ?? []).map((row) => row.map(String));
}

function kindOf({ name, type }: FileInfo): "csv" | "json" | "sqlite" | "text" | undefined {
  if (/\.[ct]sv$/i.test(name) || /csv|tab-separated/.test(type)) return "csv";
  if (/\.(json|jsonl|ndjson)$/i.test(name)) return "json";
  if (/\.(sqlite3?|db3?|s3db)$/i.test(name) || type.includes("sqlite")) return "sqlite";
  return /\.(txt|tab)$/i.test(name) ? "text" : undefined;
}

/** Whether text is what a spreadsheet saves as "Text (Tab delimited)" or "Unicode Text". */
function isTabbed(text: string): boolean {
  const lines = text.split(/[\r\n]+/, TABBED_LINES).filter(Boolean);
  const widths = new Set(lines.map((line) => line.split("\t").length));
  return lines.length > 1 && widths.size === 1 && !widths.has(1) && !text.startsWith("\t");
}

/** Each table with its columns, a line each. `only` narrows it to a table or an attached database. */
export function describeTables(db: Database, only?: { schema: string; name?: string }): string {
  const tables = select(
    db,
    "SELECT schema, name FROM pragma_table_list WHERE name NOT LIKE 'sqlite\\_%' ESCAPE '\\' ORDER BY 1, 2",
  ).filter(([schema, name]) => !only || (schema === only.schema && name === (only.name ?? name)));
  const shown = (name: string): string => (/^[a-z_]\w*$/i.test(name) ? name : quote(name));
  const lines = tables.map(([schema = "", name = ""]) => {
    const columns = select(db, "SELECT name, type FROM pragma_table_info(?, ?)", name, schema);
    const list = columns.map(([column = "", type]) => `${shown(column)} ${type}`.trim()).join(", ");
    return `${schema === "main" ? "" : `${shown(schema)}.`}${shown(name)}(${list})`;
  });
  return (
    lines.join("\n") || "There are no tables. Attach a CSV, JSON or SQLite file, or create one."
  );
}

/** Makes the function that loads an attachment, and logs what it became. */
export function createLoader(
  sqlite: SqlJsStatic,
  db: Database,
  { files }: WhittleApi,
): (file: FileInfo) => Promise<void> {
  const namesOf = (source: string): Set<string> =>
    new Set(select(db, `SELECT lower(name) FROM ${source}`).flat());

  function attach(wanted: string, bytes: Bytes): string {
    if (new TextDecoder().decode(bytes.subarray(0, SQLITE_MAGIC.length)) !== SQLITE_MAGIC)
      throw new Error("it is not an SQLite database.");
    const schema = uniqueName(wanted, namesOf("pragma_database_list").add("temp"));
    // Opening the bytes is how sql.js puts them into its file system.
    const opened = new sqlite.Database(bytes.fill(1, ...JOURNAL_BYTES));
    const [path = ""] = select(opened, "SELECT file FROM pragma_database_list").flat();
    db.run(`ATTACH ? AS ${quote(schema)}`, [path]);
    return describeTables(db, { schema });
  }

  function create(wanted: string, { columns, rows, notes }: DataTable): string {
    const name = uniqueName(wanted, namesOf("sqlite_schema"));
    const definitions = columns.map((column) => `${quote(column.name)} ${column.type}`);
    db.run("SAVEPOINT loading");
    try {
      db.run(`CREATE TABLE ${quote(name)} (${definitions.join()})`);
      const insert = db.prepare(
        `INSERT INTO ${quote(name)} VALUES (${columns.map(() => "?").join()})`,
      );
      for (const row of rows) insert.run(row);
      insert.free();
    } catch (error) {
      db.run("ROLLBACK TO loading");
      throw error;
    } finally {
      db.run("RELEASE loading");
    }
    const count = `${rows.length} ${rows.length === 1 ? "row" : "rows"}`;
    return [`${describeTables(db, { schema: "main", name })}, ${count}.`, ...notes].join(" ");
  }

  async function load(file: FileInfo): Promise<string[]> {
    const kind = kindOf(file);
    if (!kind) return [];
    const name = tableNameOf(file.name);
    if (kind === "sqlite") return [attach(name, await files.read(file.name, "bytes"))];
    const text = await files.read(file.name);
    // A folder of code is full of settings in JSON, which are no data.
    const isSettings =
      /\/.*\.json$/i.test(file.name) && !/\[\s*\{/.test(text.slice(0, RECORDS_WITHIN_CHARS));
    if (isSettings) return [];
    if (kind === "json")
      return readJson(text).map(([key, table]) =>
        create(key ? tableNameOf(`${name}_${key}.`) : name, table),
      );
    if (file.type === EXACT_CSV) return [create(name, readExactCsv(text))];
    if (kind === "text" && !isTabbed(text)) return [];
    return readCsv(text).map((table) => create(name, table));
  }

  return async (file) => {
    const tables = await load(file);
    if (tables.length > 0) console.log(`[Loaded ${file.name} as ${tables.join("\n")}]`);
  };
}
