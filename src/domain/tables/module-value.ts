import * as z from "zod/mini";
import { ok } from "../../lib";
import { type Infer, recordFields } from "./record";
import { laterCopy, noFiles, type Table } from "./table";

/** One value in a module's private storage. Its id is `moduleId/key`. */
export const moduleValueSchema = z.looseObject({
  ...recordFields,
  moduleId: z.string(),
  json: z.string(),
});

export type ModuleValue = Infer<typeof moduleValueSchema>;

export const moduleValues: Table<ModuleValue> = {
  schema: moduleValueSchema,
  indexes: ["moduleId"],
  goes: ["backup", "sync"],
  noun: null,
  files: noFiles,
  merge: { moduleId: "latest", json: "latest" },
  fromOutside: ok,
  restore: laterCopy,
  owns: [],
  trash: null,
  search: null,
};
