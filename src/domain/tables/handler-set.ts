import * as z from "zod/mini";
import { LIMITS } from "../limits";
import { type Infer, recordFields } from "./record";
import { laterCopy, noFiles, type Table, withinLimit } from "./table";

/** A YAML text of web handlers. */
export const handlerSetSchema = z.looseObject({
  ...recordFields,
  yaml: z.string(),
  enabled: z.boolean(),
});

export type HandlerSet = Infer<typeof handlerSetSchema>;

export const handlers: Table<HandlerSet> = {
  schema: handlerSetSchema,
  indexes: [],
  goes: ["backup", "sync"],
  noun: "handler list",
  files: noFiles,
  merge: { yaml: "version", enabled: { grantedFor: "yaml" } },
  fromOutside: (set) =>
    withinLimit({ ...set, enabled: false }, "the YAML", set.yaml, LIMITS.handlerYamlBytes),
  restore: laterCopy,
  owns: [],
  trash: null,
  search: null,
};
