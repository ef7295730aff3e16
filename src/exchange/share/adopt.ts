import { type Entry, fileIdsOf } from "../../domain";
import { newId } from "../../lib";
import { type Store, takeIn } from "../../store";
import type { Share } from "./bundle";
import { leftOut, withFilesOnly } from "./gather";
import { relabel } from "./relabel";
import { adoptDocument } from "./shared-document";

/**
 * The records that the reader is to keep. A message could name one of the reader's own files by its
 * hash, and so send it to a model, so a file that did not come with the share becomes a note.
 */
export function adopt(share: Share, nextId: () => string): Entry[] {
  const messages = share.messages.map((message) => ({
    ...message,
    parts: message.parts.map((part) => {
      const isShared = (id: string): boolean => share.files.has(id);
      if (part.type === "call") return withFilesOnly(part, isShared);
      return fileIdsOf([part]).every(isShared) ? part : leftOut(part);
    }),
  }));
  const now = Date.now();
  const chat = share.chat && { ...share.chat, activeAt: Math.min(now, share.chat.activeAt) };
  return relabel({ ...share, chat, messages }, nextId);
}

/** Stores a copy of the share under new ids, and resolves to the record that it is about. */
export async function keepShare(store: Store, share: Share): Promise<Entry> {
  const entries = share.document
    ? await adoptDocument(share.document, newId())
    : adopt(share, newId);
  const subject = entries.at(-1);
  if (!subject) throw new Error("The share holds no record");
  if (subject.table === "chats") subject.record.activeAt = Date.now();
  for (const blob of share.files.values()) await store.files.put(blob);
  await takeIn(store, entries, "missing");
  return subject;
}
