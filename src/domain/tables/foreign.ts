import * as z from "zod/mini";
import { isObject, type JsonObject, ok } from "../../lib";
import { declaredFileIds, type Infer, jsonObjectSchema, recordFields } from "./record";
import { laterCopy, type Table } from "./table";

/** A record of a table that a later version added, kept for that version. Its id is `table/id`. */
const foreignSchema = z.looseObject({
  ...recordFields,
  table: z.string(),
  record: jsonObjectSchema,
  fileIds: z.optional(z.array(z.string())),
});
export type ForeignRecord = Infer<typeof foreignSchema>;

/**
 * The field that marks a record which came from outside to a version that did not know its table,
 * and so could not take its rights. It is in the record itself, so it travels through sync, and the
 * first version that knows the table takes the rights and removes it.
 */
export const UNVETTED = "unvetted";

export const foreign: Table<ForeignRecord> = {
  schema: foreignSchema,
  indexes: ["table"],
  goes: ["backup", "sync"],
  noun: null,
  files: ({ record }) => declaredFileIds(record).map((id) => ({ id, mime: "" })),
  // It travels and merges as the record that it wraps.
  merge: { table: "latest", record: "latest", fileIds: "latest" },
  fromOutside: (wrapper, via) => ok({ ...wrapper, record: { ...wrapper.record, [UNVETTED]: via } }),
  restore: laterCopy,
  owns: [],
  trash: null,
  search: null,
};

export function wrapForeign(table: string, record: unknown): JsonObject {
  const fields = isObject(record) ? record : {};
  const time = (value: unknown): number => (typeof value === "number" ? value : 0);
  return {
    id: typeof fields.id === "string" ? `${table}/${fields.id}` : undefined,
    createdAt: time(fields.createdAt),
    updatedAt: time(fields.updatedAt),
    table,
    record,
  };
}
