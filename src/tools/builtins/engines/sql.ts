import type { Database } from "sql.js";
import type * as Library from "../../../../build/engines/sql";
import { LIMITS } from "../../../domain";
import { counted, messageOf } from "../../../lib";
import type { EngineHost } from "../../sandbox/inside/api";
import { tooLarge } from "../../sandbox/inside/plain-data";
import { cellText, toCsv } from "../../table-text";
import { addStatistics } from "./sql-statistics";
import { describeTables } from "./sql-tables";
import { followInSql } from "./sql-workspace";

/** Lines at the start of a script for the sqlite3 shell, which only set how and where it prints. */
const SHELL_SETTINGS = /^(\s*\.(headers?|mode|width|once|output)\b.*)+/i;
const OUTPUT = /\.(?:once|output)[ \t]+(?!stdout\b)(.+)/i;
const SHELL_RESET = /^\.(output( stdout)?|quit|exit)\s*$/gim;
/** How that shell and other databases are asked for tables and columns. */
const LIST_TABLES = /^\s*(\.tables|\.schema|show tables|describe)(\s+[^\s;]+)?\s*;?\s*$/i;

interface Rows {
  columns: string[];
  rows: unknown[][];
}

/** sql.js can give exact 64-bit integers, which its typings do not say. */
interface ExactRow {
  get(parameters: null, options: { useBigInt: true }): unknown[];
}

export async function start(host: EngineHost): Promise<{ run(code: string): Promise<unknown> }> {
  const { initSqlJs } = (await host.importLibrary("library.js")) as typeof Library;
  const sqlite = await initSqlJs({
    wasmBinary: host.files["sql-wasm-browser.wasm"],
    useOldExtensionFunctions: false,
  });
  const db = new sqlite.Database();
  addStatistics(db);
  const workspace = followInSql(sqlite, db, host);
  const changes = (): number => Number(db.exec("SELECT total_changes()")[0]?.values[0]?.[0]);

  async function answer(script: string): Promise<unknown> {
    const settings = SHELL_SETTINGS.exec(script)?.[0] ?? "";
    const code = script.slice(settings.length).replace(SHELL_RESET, "");
    if (LIST_TABLES.test(code)) return describeTables(db);
    const output = OUTPUT.exec(settings)?.[1]
      ?.trim()
      .replace(/^(["'])(.*)\1$/, "$2");
    const before = changes();
    const results = execute(db, code, output ? LIMITS.writtenBytesPerCall : LIMITS.toolResultBytes);
    const last = results.at(-1);
    if (!last) return `Done. ${counted(changes() - before, "row")} changed.`;
    if (output) {
      await host.whittle.files.write(
        output,
        `${toCsv(
          [last.columns, ...last.rows].map((row) => row.map(cellText)),
          "\n",
        )}\n`,
      );
      return `Wrote ${counted(last.rows.length, "row")}.`;
    }
    const tables = results.map(({ rows, columns }) => host.whittle.table(rows, columns));
    return tables.length === 1 ? tables[0] : tables;
  }

  return {
    async run(script) {
      await workspace.pull();
      return answer(script).finally(() => workspace.push());
    },
  };
}

/** The rows of each statement that has columns. A query that never ends stops at the size limit. */
function execute(db: Database, code: string, mostChars: number): Rows[] {
  const results: Rows[] = [];
  let chars = 0;
  try {
    for (const statement of db.iterateStatements(code)) {
      const result: Rows = { columns: statement.getColumnNames(), rows: [] };
      while (statement.step()) {
        const row = (statement as unknown as ExactRow)
          .get(null, { useBigInt: true })
          .map((cell) => (cell instanceof Uint8Array ? `[${cell.length} bytes]` : cell));
        result.rows.push(row);
        chars += row.join().length + 3;
        if (chars <= mostChars) continue;
        statement.free();
        throw tooLarge();
      }
      if (result.columns.length > 0) results.push(result);
    }
  } catch (error) {
    const words = messageOf(error);
    const hint = /no such (table|column)/.test(words) ? `\n${describeTables(db)}` : "";
    throw new Error(words + hint, { cause: error });
  }
  return results;
}
