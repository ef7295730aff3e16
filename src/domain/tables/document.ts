import * as z from "zod/mini";
import { type Bytes, ok } from "../../lib";
import {
  bytesSchema,
  idSchema,
  type Infer,
  isInFuture,
  recordFields,
  timeSchema,
  trashableFields,
} from "./record";
import { laterCopy, noFiles, type Table } from "./table";

/** What is known of a document without its text, which is in its batches of updates. */
const documentSchema = z.looseObject({
  ...trashableFields,
  title: z.string(),
  /** As a code fence names it. Unset for Markdown. */
  language: z.optional(z.string()),
  /** When the text last changed. Lists sort by it. */
  editedAt: timeSchema,
  /** The chats whose models may read it and propose changes. */
  chatIds: z.array(idSchema),
  /** The message that it came from. */
  messageId: z.optional(idSchema),
  projectId: z.optional(idSchema),
});
export type DocumentRecord = Infer<typeof documentSchema>;

export const documents: Table<DocumentRecord> = {
  schema: documentSchema,
  indexes: ["*chatIds", "projectId"],
  goes: ["backup", "sync"],
  noun: "document",
  files: noFiles,
  merge: {
    title: "label",
    editedAt: { join: Math.max },
    chatIds: "set",
    language: "latest",
    messageId: "latest",
    projectId: "latest",
    trashedAt: "latest",
  },
  fromOutside: (record) => ok(isInFuture(record.editedAt) ? { ...record, editedAt: 0 } : record),
  restore: (copies) => (copies.policy === "missing" && copies.stored) || laterCopy(copies),
  owns: [{ table: "documentUpdates", by: "documentId", onPurge: "purge", revives: true }],
  trash: {
    describe: (record) => ({ kind: "Document", name: documentTitle(record) }),
    emptied: null,
  },
  search: (record) => [
    { title: documentTitle(record), passages: [], files: [], documentId: record.id },
  ],
};

export function documentTitle({ title }: Pick<DocumentRecord, "title">): string {
  return title || "Untitled document";
}

/**
 * Some of a document's Yjs updates. A record travels whole, so typing goes into a small one. Two
 * copies of it are joined as sets, and only those who read the text need Yjs.
 */
const updateBatchSchema = z.looseObject({
  ...recordFields,
  documentId: idSchema,
  updates: z.array(bytesSchema),
  /** The device that adds its typing to this batch until it is full. */
  deviceId: z.optional(z.string()),
});
export type UpdateBatch = Infer<typeof updateBatchSchema>;

export const documentUpdates: Table<UpdateBatch> = {
  schema: updateBatchSchema,
  indexes: ["documentId"],
  goes: ["backup", "sync"],
  noun: null,
  files: noFiles,
  merge: {
    updates: {
      join: (a, b) =>
        [...a, ...b]
          .sort(compareBytes)
          .filter(
            (update, index, all) => index === 0 || compareBytes(update, all[index - 1] as Bytes),
          ),
    },
    documentId: "latest",
    deviceId: "latest",
  },
  fromOutside: ok,
  restore: ({ stored, incoming }) => stored ?? incoming,
  owns: [],
  trash: null,
  search: null,
};

function compareBytes(a: Bytes, b: Bytes): number {
  if (a.length !== b.length) return a.length - b.length;
  const at = a.findIndex((byte, index) => byte !== b[index]);
  return (a[at] ?? 0) - (b[at] ?? 0);
}
