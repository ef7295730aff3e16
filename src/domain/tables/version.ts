import * as z from "zod/mini";
import { ok } from "../../lib";
import { phraseSchema } from "../phrases/phrase";
import { idSchema, type Infer, recordFields } from "./record";
import { noFiles, type Table } from "./table";

/** An earlier text of a record, or one that lost to another in a merge. It goes with its owner. */
const versionSchema = z.looseObject({
  ...recordFields,
  ownerId: idSchema,
  /** The field that held it. Unset for the owner's main text. */
  field: z.optional(z.string()),
  text: z.string(),
  /** Why it was kept, when not by an ordinary save. */
  note: z.optional(phraseSchema),
});
export type Version = Infer<typeof versionSchema>;

export const versions: Table<Version> = {
  schema: versionSchema,
  indexes: ["ownerId"],
  goes: ["backup", "sync"],
  noun: null,
  files: noFiles,
  // A version is written once.
  merge: { ownerId: "latest", field: "latest", text: "latest", note: "latest" },
  fromOutside: ok,
  restore: ({ stored, incoming }) => stored ?? incoming,
  owns: [],
  trash: null,
  search: null,
};
