import { LIMITS } from "../../domain";
import { fail, formatBytes, ok, type Result } from "../../lib";
import { languageOfText } from "../../library";
import type { Documents } from "../../library/documents";

/** These are text, but their text is not what a person reads in them. */
const CONVERTED = /\.(rtf|eml|pdf|ipynb)$/i;

/** Makes a document of a file, and resolves to its id. A refusal names the file and the cause. */
export async function importDocument(
  documents: Documents,
  file: File,
  projectId?: string,
): Promise<Result<string>> {
  const own = CONVERTED.test(file.name) ? undefined : await asUtf8(file);
  const read =
    own === undefined ? await convertedText(documents, file) : ok({ text: own, isSource: true });
  if (!read.ok) return read;
  const { text, isSource } = read.value;
  const extension = /\.(\w+)$/.exec(file.name)?.[1];
  const language = isSource ? languageOfText("", text, extension) : undefined;
  const title = language ? file.name : file.name.replace(/(?<=.)\.\w+$/, "");
  const made = await documents.create({ title, text, language, projectId });
  return made.ok
    ? made
    : fail(
        `“${file.name}” has more text than the limit of ${formatBytes(LIMITS.documentBytes)} for a document. Import a part of it.`,
      );
}

/** The text with its line ends as they are, if the file is UTF-8 and could be a document. */
async function asUtf8(file: File): Promise<string | undefined> {
  // So much past the limit is enough to be refused, so a huge file is not read whole.
  const start = new Uint8Array(await file.slice(0, LIMITS.documentBytes + 8).arrayBuffer());
  try {
    const stream = file.size > start.length;
    return start.includes(0)
      ? undefined
      : new TextDecoder("utf-8", { fatal: true }).decode(start, { stream });
  } catch {
    return undefined;
  }
}

/** What the reader of attachments makes of a Word file, or of text in another encoding. */
async function convertedText(
  { store }: Documents,
  file: File,
): Promise<Result<{ text: string; isSource: boolean }>> {
  const { readAttachment } = await import("../../files/read-attachment");
  const part = await readAttachment(store, file);
  if (!part.ok) return part;
  const { textId, mime } = part.value;
  const text = textId && (await (await store.files.getLocal(textId))?.text());
  if (!text) return fail(`“${file.name}” has no text to make a document of.`);
  return ok({
    text,
    isSource: /^text\/|json$/.test(mime) && !CONVERTED.test(file.name) && !/html/.test(mime),
  });
}
