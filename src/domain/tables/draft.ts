import * as z from "zod/mini";
import { ok } from "../../lib";
import { filePartSchema, fileRefsOf } from "../part";
import { chatSchema } from "./chat";
import { type Infer, recordFields } from "./record";
import type { Table } from "./table";

/** Unsent work. Its id is a chat's id, `NEW_CHAT_DRAFT`, or an editor's own prefix and id. */
export const draftSchema = z.looseObject({
  ...recordFields,
  text: z.string(),
  files: z.array(filePartSchema),
  /** Text in it that was not typed here. Mentions in that do not count. */
  outside: z.optional(z.string()),
  /** The choices made for a chat that is not stored yet. */
  setup: z.optional(
    z.partial(
      z.pick(chatSchema, {
        systemPrompt: true,
        tools: true,
        standard: true,
        model: true,
        params: true,
        projectId: true,
      }),
    ),
  ),
  fileIds: z.optional(z.array(z.string())),
});

export type Draft = Infer<typeof draftSchema>;

export const NEW_CHAT_DRAFT = "new";

export const drafts: Table<Draft> = {
  schema: draftSchema,
  indexes: [],
  goes: ["backup"],
  noun: "draft",
  files: ({ files }) => fileRefsOf(files),
  // Drafts stay on their device, and a restore never replaces one.
  merge: { text: "latest", files: "latest", outside: "latest", setup: "latest", fileIds: "latest" },
  fromOutside: ({ setup, ...draft }) =>
    ok(draft.text.includes("@fn") ? { ...draft, outside: draft.text } : draft),
  // Two drafts under one id, such as the new chat's, need have nothing in common.
  restore: ({ stored, incoming }) => stored ?? incoming,
  owns: [],
  trash: null,
  search: null,
};
