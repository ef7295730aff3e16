import * as z from "zod/mini";
import { ok } from "../../lib";
import { filePartSchema, fileRefsOf, textFilesOf } from "../part";
import { type Infer, trashableFields } from "./record";
import { laterCopy, type Table } from "./table";

/** A group of chats, with what they share. */
export const projectSchema = z.looseObject({
  ...trashableFields,
  name: z.string(),
  instructions: z.string(),
  /** `ToolRef`s. */
  tools: z.array(z.string()),
  files: z.array(filePartSchema),
  model: z.optional(z.string()),
  /** It makes each of its chats private, and keeps its files from the embedding model. */
  isPrivate: z.optional(z.boolean()),
  fileIds: z.optional(z.array(z.string())),
});
export type Project = Infer<typeof projectSchema>;

export const projects: Table<Project> = {
  schema: projectSchema,
  indexes: [],
  goes: ["backup", "sync"],
  noun: "project",
  files: ({ files }) => fileRefsOf(files),
  merge: {
    name: "label",
    instructions: "version",
    files: "set",
    fileIds: "latest",
    tools: "latest",
    model: "latest",
    isPrivate: "latest",
    trashedAt: "latest",
  },
  fromOutside: ok,
  restore: laterCopy,
  owns: [
    { table: "chats", by: "projectId", onPurge: "detach" },
    { table: "documents", by: "projectId", onPurge: "detach" },
    // Detached, a project's memory would join every chat.
    { table: "memories", by: "projectId", onPurge: "purge", revives: true },
  ],
  trash: { describe: ({ name }) => ({ kind: "Project", name }), emptied: null },
  search: ({ files }) =>
    files
      // A folder's or an archive's own text is only the list of its members.
      .flatMap((file) =>
        /^(inode\/directory|application\/zip)$/.test(file.mime)
          ? [file, ...(file.members ?? [])]
          : file,
      )
      .map((file) => ({ title: file.name, passages: [], files: textFilesOf([file]) })),
};
