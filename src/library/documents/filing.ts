import { type DocumentRecord, documentTitle, freePath } from "../../domain";
import type { Patch, Reader, Store } from "../../store";

export async function changeDocument(
  store: Store,
  id: string,
  patch: Patch<DocumentRecord>,
): Promise<void> {
  await store.write((tx) => tx.update("documents", id, patch));
}

/** Lets the chat's model read the document and propose changes to it, or ends that. */
export async function setInChat(
  store: Store,
  id: string,
  chatId: string,
  isIn: boolean,
): Promise<void> {
  await store.write((tx) =>
    tx.update("documents", id, ({ chatIds }) =>
      chatIds.includes(chatId) === isIn
        ? {}
        : { chatIds: isIn ? [...chatIds, chatId] : chatIds.filter((other) => other !== chatId) },
    ),
  );
}

/** Those that are not in the trash, the last edited first. */
export function listedDocuments(records: readonly DocumentRecord[]): DocumentRecord[] {
  return records
    .filter(({ trashedAt }) => trashedAt === undefined)
    .sort((a, b) => b.editedAt - a.editedAt);
}

/** Its title with an extension, as a file's name. */
export function documentFileName(
  record: Pick<DocumentRecord, "title" | "language">,
  extension = record.language ?? "md",
): string {
  const title = Array.from(documentTitle(record).replace(/[\\/\p{Cc}]+/gu, "-"))
    .slice(0, 80)
    .join("");
  return title.toLowerCase().endsWith(`.${extension}`) ? title : `${title}.${extension}`;
}

export interface ChatDocument {
  record: DocumentRecord;
  /** Where the chat's workspace has its text. */
  path: string;
}

/** A chat's own documents and its project's, oldest first, so that a new one changes no other's path. */
export async function documentsOfChat(read: Reader, chatId: string): Promise<ChatDocument[]> {
  const chat = await read.get("chats", chatId);
  const project = chat?.projectId ? await read.get("projects", chat.projectId) : undefined;
  const projectId = project?.trashedAt === undefined ? project?.id : undefined;
  const records = listedDocuments(await read.documents({ chatId, projectId }));
  const taken = new Set<string>();
  return records
    .sort((a, b) => a.createdAt - b.createdAt || (a.id < b.id ? -1 : 1))
    .map((record) => {
      const path = freePath(`documents/${documentFileName(record)}`, (each) => taken.has(each));
      taken.add(path);
      return { record, path };
    });
}

/** The language that was stated, or that the title's extension or the text's start shows. Unset for Markdown. */
export function languageOfText(title: string, text: string, stated = ""): string | undefined {
  const language =
    /^[\w+#-]{1,40}$/.exec(stated.trim())?.[0] ??
    /^[\w./-]+\.([a-z]{1,4})$/.exec(title)?.[1] ??
    (/^\s*<(!doctype html|html)\b/i.test(text) ? "html" : "md");
  return /^(md|markdown|te?xt|docx?|pdf)$/i.test(language) ? undefined : language.toLowerCase();
}
