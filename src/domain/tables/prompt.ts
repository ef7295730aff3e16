import * as z from "zod/mini";
import { ok } from "../../lib";
import { type Infer, openEnum, trashableFields } from "./record";
import { laterCopy, noFiles, type Table } from "./table";

/** A saved `prompt` is text for the composer. A `toolkit` is a system prompt with tools and a model. */
export const promptSchema = z.looseObject({
  ...trashableFields,
  kind: openEnum(["prompt", "toolkit"]),
  name: z.string(),
  text: z.string(),
  tools: z.array(z.string()),
  model: z.optional(z.string()),
});

export type Prompt = Infer<typeof promptSchema>;

export const prompts: Table<Prompt> = {
  schema: promptSchema,
  indexes: [],
  goes: ["backup", "share", "sync"],
  noun: "prompt",
  files: noFiles,
  merge: {
    text: "version",
    name: "label",
    kind: "latest",
    tools: "latest",
    model: "latest",
    trashedAt: "latest",
  },
  fromOutside: ok,
  restore: laterCopy,
  owns: [],
  trash: {
    describe: ({ kind, name }) => ({ kind: kind === "toolkit" ? "Toolkit" : "Prompt", name }),
    emptied: null,
  },
  search: null,
};
