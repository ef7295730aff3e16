import { filePartSchema, partSchema, TABLES, tablesWhere } from "../../src/domain";
import { bytesSchema } from "../../src/domain/tables/record";

/**
 * The text fields that hold a choice, an address or the app's own bookkeeping, where the later value
 * may replace the other. Every other text field, of any table, is taken for a user's writing.
 */
const NOT_WRITING = {
  chats: "leafId model projectId source live",
  messages:
    "parentId deviceId model finish kind outside handlerUrl sourceId forceTool compareId author postId",
  modules: "origin",
  prompts: "model",
  moduleValues: "json",
  versions: "ownerId field",
  projects: "model",
  documents: "language messageId projectId",
  documentUpdates: "deviceId",
  memories: "projectId origin",
  skills: "name description origin",
  providers: "name preset baseUrl",
  mcpServers: "name url instructions clientId",
  settings: "offered",
  local: "offered",
  drafts: "outside",
};

const shapeOf = (schema) => schema.def.shape;
const unwrapped = (schema) => (schema.def.innerType ? unwrapped(schema.def.innerType) : schema);

/** The table whose id a field holds, if its records go with those of that table. */
export function ownerOf(table, field) {
  return tablesWhere().find((owner) =>
    TABLES[owner].owns.some(
      (owned) => owned.table === table && owned.by === field && owned.onPurge === "purge",
    ),
  );
}

/** What a user can put into each field of the table: `text`, `files`, `bytes` or `updates`. */
export function workFields(table) {
  const exempt = ["id", ...(NOT_WRITING[table]?.split(" ") ?? [])];
  return Object.entries(shapeOf(TABLES[table].schema)).flatMap(([field, wrapped]) => {
    const schema = unwrapped(wrapped);
    if (exempt.includes(field) || ownerOf(table, field)) return [];
    if (schema === bytesSchema) return [[field, "bytes"]];
    if (schema.def.element === bytesSchema) return [[field, "updates"]];
    if ([filePartSchema, partSchema].includes(schema.def.element)) return [[field, "files"]];
    return ["string", "unknown"].includes(schema.def.type) ? [[field, "text"]] : [];
  });
}

/** The plainest value that the schema takes. */
export function blankOf(schema) {
  const { type, options, entries } = schema.def;
  if (type === "union") return blankOf(options[0]);
  if (type === "enum") return Object.values(entries)[0];
  if (type === "object")
    return Object.fromEntries(
      Object.entries(shapeOf(schema))
        .map(([field, inner]) => [field, blankOf(inner)])
        .filter(([, value]) => value !== undefined),
    );
  return { string: "x", number: 0, boolean: false, array: [], record: {}, nullable: null }[type];
}
