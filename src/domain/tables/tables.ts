import * as z from "zod/mini";
import { type JsonObject, sameValue, stringifyWithBytes } from "../../lib";
import { allowances } from "./allowance";
import { chats } from "./chat";
import { documents, documentUpdates } from "./document";
import { drafts } from "./draft";
import { foreign } from "./foreign";
import { handlers } from "./handler-set";
import { mcpServers } from "./mcp-server";
import { memories } from "./memory";
import { messages } from "./message";
import { modules } from "./module";
import { moduleValues } from "./module-value";
import { projects } from "./project";
import { prompts } from "./prompt";
import { providers } from "./provider";
import { declaredFileIds } from "./record";
import { rooms } from "./room";
import { local, settings } from "./setting";
import { skills } from "./skill";
import type { Destination, FieldRule, Owned, Table } from "./table";
import { versions } from "./version";

/** Every table. Keys and secrets are not records: they leave the vault only on request, under a passphrase. */
export const TABLES = {
  chats,
  messages,
  allowances,
  modules,
  prompts,
  moduleValues,
  versions,
  projects,
  documents,
  documentUpdates,
  memories,
  skills,
  providers,
  mcpServers,
  handlers,
  settings,
  foreign,
  drafts,
  rooms,
  local,
};

export type TableName = keyof typeof TABLES;
export type Records = { [T in TableName]: z.infer<(typeof TABLES)[T]["schema"]> };

/** A record of any table, as code that names none sees it. */
export type AnyRecord = JsonObject & {
  id: string;
  createdAt: number;
  updatedAt: number;
  trashedAt?: number;
};

/** The tables whose records go to the trash. */
export type TrashTable = {
  [T in TableName]: "trashedAt" extends keyof Records[T] ? T : never;
}[TableName];

/** A record together with its table. */
export type Entry = { [T in TableName]: { table: T; record: Records[T] } }[TableName];

/** A record as it travels: not yet validated, and perhaps of a table that this version lacks. */
export interface RawEntry {
  table: string;
  record: unknown;
}

export function isTableName(name: string): name is TableName {
  return Object.hasOwn(TABLES, name);
}

export function descriptorOf(table: TableName): Table<AnyRecord> {
  return TABLES[table] as unknown as Table<AnyRecord>;
}

/** The names of the tables that pass the test, or of all. */
export function tablesWhere(test: (table: Table<AnyRecord>) => unknown = () => true): TableName[] {
  return (Object.keys(TABLES) as TableName[]).filter((name) => test(descriptorOf(name)));
}

export function tablesFor(destination: Destination): TableName[] {
  return tablesWhere(({ goes }) => goes.includes(destination));
}

export type FieldRules = Readonly<Record<string, FieldRule<AnyRecord>>>;

export function rulesOf(table: TableName): FieldRules {
  return descriptorOf(table).merge;
}

/** Whether the rule keeps texts that a user wrote as versions. */
export function isTextRule(rule: FieldRule<AnyRecord> | undefined): boolean {
  return rule === "version" || (typeof rule === "object" && "versionIf" in rule);
}

/** What goes with a record of the table, its versions included. */
export function ownedBy(table: TableName): Owned[] {
  const hasVersions = Object.values(rulesOf(table)).some(
    (rule) => rule === "label" || isTextRule(rule),
  );
  const { owns } = TABLES[table];
  return hasVersions
    ? [...owns, { table: "versions", by: "ownerId", onPurge: "purge" }]
    : [...owns];
}

/**
 * The files that a record keeps alive. A later version may name one in a field that this one does not
 * know, so one that the record lists stays for as long as anything in the record mentions it.
 */
export function fileIdsIn(table: TableName, record: AnyRecord): string[] {
  const known = new Set(
    descriptorOf(table)
      .files(record)
      .map(({ id }) => id),
  );
  const others = declaredFileIds(record).filter((id) => !known.has(id));
  return [...known, ...mentionedIn(record, others)];
}

/** Those of the files whose ids stand anywhere in the record but in its list of them. */
export function mentionedIn(record: JsonObject, fileIds: readonly string[]): string[] {
  if (fileIds.length === 0) return [];
  const json = stringifyWithBytes({ ...record, fileIds: undefined });
  return [...new Set(fileIds)].filter((id) => json.includes(`"${id}"`));
}

/** Whether the record was deleted for good, and only its shell is left. */
export function isEmptied(table: TableName, record: JsonObject): boolean {
  const emptied = descriptorOf(table).trash?.emptied;
  if (!emptied || record.trashedAt === undefined) return false;
  return Object.entries(emptied).every(([field, value]) => sameValue(record[field], value));
}
