import type Dexie from "dexie";
import { type TableName, TABLES, tablesWhere } from "../../domain";
import type { JsonObject } from "../../lib";
import { STOWED } from "./stowed-calls";

/**
 * The version that the tables' descriptors describe. Before the first change to their indexes after a
 * release, write its stores out below as those of version 1 are, and raise this.
 */
const SCHEMA_VERSION = 2;

/** Every version of the database, oldest first. A released one is frozen, and an upgrade imports no live code. */
export function declareVersions(db: Dexie): void {
  db.version(1).stores({
    chats: "id, activeAt, projectId, pinnedAt, archivedAt, trashedAt",
    messages: "id, [chatId+depth], status, createdAt, trashedAt, *fileIds",
    modules: "id",
    moduleValues: "id, moduleId",
    versions: "id, ownerId",
    projects: "id, *fileIds",
    prompts: "id",
    providers: "id",
    mcpServers: "id",
    handlers: "id",
    settings: "id",
    drafts: "id, *fileIds",
    local: "id",
    foreign: "id",
    files: "id, storedAt",
    secrets: "id",
    log: "[table+key], unsent",
  });

  db.version(SCHEMA_VERSION)
    .stores({
      ...Object.fromEntries(tablesWhere().map((table) => [table, indexesOf(table).join(", ")])),
      [STOWED]: "id",
    })
    // Version 1 did not note where a record of an unknown table came from, nor index its files.
    .upgrade((transaction) =>
      transaction
        .table<JsonObject>("foreign")
        .toCollection()
        .modify((row) => {
          const record = { ...(row.record as JsonObject), unvetted: "backup" } as JsonObject;
          Object.assign(
            row,
            { record },
            Array.isArray(record.fileIds) && { fileIds: record.fileIds },
          );
        }),
    );
}

/** A later version may give files to a table that has none yet, so each that travels has their index. */
function indexesOf(table: TableName): string[] {
  const { indexes, trash, goes } = TABLES[table];
  return [
    "id",
    ...indexes,
    ...(trash ? ["trashedAt"] : []),
    ...(goes.length > 0 ? ["*fileIds"] : []),
  ];
}

/** The name of a lock or channel for the tabs that can use this version's database. One on an older version may hold its own for ever. */
export function amongPeers(name: string): string {
  return `${name}@${SCHEMA_VERSION}`;
}
