import * as z from "zod/mini";
import { type Entry, LIMITS, withinLimit } from "../../domain";
import { fail, type Result } from "../../lib";
import { describeIssues } from "../../lib/zod";
import type { Store } from "../../store";

/** The first version of the format that can hold a document. Earlier apps ask for an update when they meet it. */
export const DOCUMENT_VERSION = 2;

/** A document travels as its present text. Its updates would also hold what was deleted from it. */
const sharedSchema = z.object({
  title: z.string(),
  language: z.optional(z.string().check(z.regex(/^[\w+#.-]{1,40}$/))),
  text: z.string(),
});
export type SharedDocument = z.infer<typeof sharedSchema>;

// The library is imported late, so that Yjs loads only for a share that is a document.

export async function gatherDocument(
  store: Store,
  id: string,
): Promise<SharedDocument | undefined> {
  const record = await store.read.get("documents", id);
  if (!record) return undefined;
  const { readDocumentText } = await import("../../library/documents/records");
  const text = await readDocumentText(store.read, id);
  return { title: record.title, language: record.language, text };
}

export function readSharedDocument(raw: unknown): Result<SharedDocument> {
  const parsed = sharedSchema.safeParse(raw);
  if (!parsed.success) return fail(describeIssues(parsed.error));
  return withinLimit(parsed.data, "The document", parsed.data.text, LIMITS.documentBytes);
}

/** The records that the reader is to keep, the document's own last. It is in no chat or project. */
export async function adoptDocument(document: SharedDocument, id: string): Promise<Entry[]> {
  const { documentRecords } = await import("../../library/documents/records");
  const records = documentRecords({ ...document, id, createdAt: Date.now() });
  if (!records.ok) throw new Error(records.error);
  return records.value;
}
