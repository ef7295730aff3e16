import { documentTitle, type FilePart } from "../../domain";
import { documentsOfChat, storeFile } from "../../library";
import type { Documents } from "../../library/documents";
import type { Store } from "../../store";
import { withSection } from "../context/system-prompt";
import type { Extension } from "../loop/seams";

/** A model that cannot read files is given this much of its chat's documents with each request. */
const INLINE_CHARS = 24_000;
const MOST_LISTED = 50;

/** Yjs loads only for a chat that has a document. */
async function textOf(store: Store, id: string): Promise<string> {
  return (await import("../../library/documents/records")).readDocumentText(store.read, id);
}

/** The chat's documents as files of its workspace, with their present text. */
export async function documentFiles(store: Store, chatId: string): Promise<FilePart[]> {
  const files: FilePart[] = [];
  for (const { record, path } of await documentsOfChat(store.read, chatId)) {
    const text = await textOf(store, record.id);
    files.push(await storeFile(store, path, new Blob([text])));
  }
  return files;
}

/** Tells the model which documents its chat has, and turns a tool's writing of one into proposals. */
export function chatDocuments(documents: () => Promise<Documents>): Extension {
  return {
    async beforeRequest({ purpose, chat, request }, { store }) {
      if (purpose !== "answer" || !chat) return;
      const canRead = request.tools.some(({ name }) => name === "read_file");
      const note = await describeDocuments(store, chat.id, canRead);
      if (note) return { request: withSection(request, note) };
    },

    async afterCall({ chat, result }, { store }) {
      if (!result.files?.some(({ name }) => name.startsWith("documents/"))) return;
      let { text, files, views = [] } = result;
      for (const document of await documentsOfChat(store.read, chat.id)) {
        const written = files.find(({ name }) => name === document.path);
        const content =
          written?.textId && (await (await store.files.getLocal(written.textId))?.text());
        if (content === undefined) continue;
        const outcome = await (await documents()).proposeText(chat.id, document, content);
        text += `\n[${document.path} is a document. ${outcome.text}]`;
        if (outcome.ok) files = files.filter((file) => file !== written);
        views = [...views, ...(outcome.views ?? [])];
      }
      return { result: { ...result, text, files, views } };
    },
  };
}

async function describeDocuments(store: Store, chatId: string, canRead: boolean): Promise<string> {
  const all = (await documentsOfChat(store.read, chatId)).slice(-MOST_LISTED);
  if (all.length === 0) return "";
  const titleOf = ({ record }: (typeof all)[number]): string =>
    JSON.stringify(documentTitle(record));
  if (canRead)
    return [
      "This chat has these documents. The user edits them too, so read one before you quote or change it.",
      ...all.map((document) => `- ${titleOf(document)}: the file ${JSON.stringify(document.path)}`),
    ].join("\n");

  const share = Math.floor(INLINE_CHARS / all.length);
  const sections = ["This chat has these documents, which read like this now."];
  for (const document of all) {
    const text = await textOf(store, document.record.id);
    const cut = text.length > share ? "\n[Only its start is shown.]" : "";
    sections.push(
      `<document title=${titleOf(document)}>\n${text.slice(0, share)}${cut}\n</document>`,
    );
  }
  return sections.join("\n");
}
