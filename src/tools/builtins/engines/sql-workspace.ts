import type { Database, SqlJsStatic } from "sql.js";
import { messageOf } from "../../../lib";
import type { EngineHost } from "../../sandbox/inside/api";
import { writeFile } from "../../sandbox/inside/file-content";
import type { FileInfo } from "../../sandbox/protocol";
import { createLoader, quote, select } from "./sql-tables";

/** The workspace file that keeps what scripts create. */
const SAVED = "tables.sqlite";
const SAVED_SCHEMA = "whittle_saved";

/** What a file became: tables, or an attached database. */
interface Loaded {
  id: string;
  tables: string[];
  schemas: string[];
}

export interface SqlWorkspace {
  /** Makes the database match the workspace. Tables of unchanged files keep their edits. */
  pull(): Promise<void>;
  /** Saves the tables and views that came from no file, if they have changed. */
  push(): Promise<void>;
}

export function followInSql(sqlite: SqlJsStatic, db: Database, host: EngineHost): SqlWorkspace {
  const { whittle, request } = host;
  const load = createLoader(sqlite, db, whittle);
  const loaded = new Map<string, Loaded>();
  let saved: { id?: string; revision?: string } = {};

  const schemas = (): string[] => select(db, "SELECT name FROM pragma_database_list").flat();
  /** As `[type, name, sql]`, tables first. */
  const objects = (schema = "main"): string[][] =>
    select(
      db,
      `SELECT type, name, sql, tbl_name FROM ${schema}.sqlite_schema WHERE sql NOT NULL AND name NOT LIKE 'sqlite\\_%' ESCAPE '\\' ORDER BY type <> 'table', rowid`,
    );
  const tableNames = (): string[] =>
    objects().flatMap(([type, name = ""]) => (type === "table" ? name : []));
  function ownObjects(): string[][] {
    const fromFiles = new Set([...loaded.values()].flatMap(({ tables }) => tables));
    return objects().filter(([, , , table = ""]) => !fromFiles.has(table));
  }
  const revision = (): string =>
    select(db, "SELECT total_changes(), schema_version FROM pragma_schema_version").join();

  /** Runs `work` with another database attached, which shares sql.js's file system. */
  function beside(other: Database, work: () => void): void {
    db.run(
      `ATTACH ? AS ${SAVED_SCHEMA}`,
      select(other, "SELECT file FROM pragma_database_list").flat(),
    );
    try {
      work();
    } finally {
      db.run(`DETACH ${SAVED_SCHEMA}`);
    }
  }
  function copyRows(name: string, from: string, to: string): void {
    const columns = select(db, "SELECT name FROM pragma_table_info(?, ?)", name, from)
      .flat()
      .map(quote)
      .join();
    db.run(
      `INSERT INTO ${to}.${quote(name)} (${columns}) SELECT ${columns} FROM ${from}.${quote(name)}`,
    );
  }

  async function restore(file: FileInfo | undefined): Promise<void> {
    for (const [type = "", name = ""] of ownObjects())
      if (type === "table" || type === "view") db.run(`DROP ${type} IF EXISTS ${quote(name)}`);
    if (!file) return;
    const other = new sqlite.Database(await whittle.files.read(SAVED, "bytes"));
    beside(other, () => {
      const taken = tableNames();
      for (const [type, name = "", sql = "", table = ""] of objects(SAVED_SCHEMA)) {
        if (taken.includes(table)) continue;
        db.run(sql);
        if (type === "table") copyRows(name, SAVED_SCHEMA, "main");
      }
    });
    other.close();
  }

  async function take(file: FileInfo): Promise<void> {
    const [tables, attached] = [tableNames(), schemas()];
    await load(file);
    loaded.set(file.name, {
      id: file.id,
      tables: tableNames().filter((name) => !tables.includes(name)),
      schemas: schemas().filter((name) => !attached.includes(name)),
    });
  }

  return {
    async pull() {
      const files = new Map((await whittle.files.list()).map((file) => [file.name, file]));
      const attempt = (name: string, work: Promise<void>): Promise<void> =>
        work.catch((error: unknown) =>
          console.warn(`[${name} was not loaded: ${messageOf(error)}]`),
        );
      for (const [name, { id, tables, schemas: attached }] of loaded) {
        if (files.get(name)?.id === id) continue;
        for (const table of tables) db.run(`DROP TABLE IF EXISTS ${quote(table)}`);
        for (const schema of attached.filter((one) => schemas().includes(one)))
          db.run(`DETACH ${quote(schema)}`);
        loaded.delete(name);
      }
      const own = files.get(SAVED);
      if (own?.id !== saved.id) await attempt(SAVED, restore(own));
      for (const file of files.values())
        if (file !== own && !loaded.has(file.name)) await attempt(file.name, take(file));
      saved = { id: own?.id, revision: revision() };
    },
    async push() {
      const own = ownObjects();
      if (revision() === saved.revision || (own.length === 0 && !saved.id)) return;
      if (own.length === 0) {
        saved = {};
        return whittle.files.delete(SAVED);
      }
      const other = new sqlite.Database();
      try {
        const tables = own.filter(([type]) => type === "table");
        for (const [, , sql = ""] of tables) other.run(sql);
        beside(other, () =>
          tables.forEach(([, name = ""]) => copyRows(name, "main", SAVED_SCHEMA)),
        );
        for (const [, , sql = ""] of own.slice(tables.length)) other.run(sql);
        saved = { id: (await writeFile(request, SAVED, other.export())).id };
      } catch (error) {
        console.warn(`[The tables were not saved to ${SAVED}: ${messageOf(error)}]`);
      } finally {
        other.close();
      }
    },
  };
}
