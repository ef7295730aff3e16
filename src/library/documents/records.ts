import { type DocumentRecord, type Entry, LIMITS, withinLimit } from "../../domain";
import type { Result } from "../../lib";
import { firstUpdate, textOfBatches } from "../../lib/shared-text";
import type { Reader } from "../../store";

export interface NewDocument extends Pick<
  DocumentRecord,
  "id" | "createdAt" | "title" | "language" | "messageId" | "projectId"
> {
  text: string;
  chatId?: string;
}

/**
 * The records of a new document, its own last, or why the text cannot be one. The same input gives
 * the same records, so storing them again changes nothing, even after the document was edited.
 * Another text under the same id would be added to the first: derive the id from the text too.
 */
export function documentRecords({ text, chatId, ...fields }: NewDocument): Result<Entry[]> {
  const { id, createdAt } = fields;
  const times = { createdAt, updatedAt: createdAt };
  const entries: Entry[] = [
    {
      table: "documentUpdates",
      record: { id: `${id}-start`, ...times, documentId: id, updates: [firstUpdate(text)] },
    },
    {
      table: "documents",
      record: { ...fields, ...times, editedAt: createdAt, chatIds: chatId ? [chatId] : [] },
    },
  ];
  return withinLimit(entries, "The document", text, LIMITS.documentBytes);
}

/** The text as it is stored. A session may be a moment ahead of that. */
export async function readDocumentText(read: Reader, id: string): Promise<string> {
  return textOfBatches(await read.documentUpdates(id));
}
