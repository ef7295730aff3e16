import type { Database } from "sql.js";
import type * as Library from "../../../../build/engines/sql";
import { LIMITS } from "../../../domain";
import { messageOf } from "../../../lib";
import type { EngineHost } from "../../sandbox/inside/api";
import { tooLarge } from "../../sandbox/inside/plain-data";
import { followAttachments } from "./attachments";
import { addStatistics } from "./sql-statistics";
import { createLoader, describeTables } from "./sql-tables";

/** Lines at the start of a script for the sqlite3 shell, which only set how it prints. */
const SHELL_SETTINGS = /^(\s*\.(headers?|mode|width)\b.*)+/i;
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
  const takeAttachments = followAttachments(host.whittle, createLoader(sqlite, db, host.whittle));

  return {
    async run(script) {
      await takeAttachments();
      const code = script.replace(SHELL_SETTINGS, "");
      if (LIST_TABLES.test(code)) return describeTables(db);
      const changes = (): number => Number(db.exec("SELECT total_changes()")[0]?.values[0]?.[0]);
      const before = changes();
      const results = execute(db, code);
      if (results.length > 0)
        return results.map(({ rows, columns }) => host.whittle.table(rows, columns));
      const changed = changes() - before;
      return `Done. ${changed} ${changed === 1 ? "row" : "rows"} changed.`;
    },
  };
}

/** The rows of each statement that has columns. A query that never ends stops at the size limit. */
function execute(db: Database, code: string): Rows[] {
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
        if (chars <= LIMITS.toolResultBytes) continue;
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
