import { type FilePart, workspacePath } from "../../domain";
import { fail, messageOf, ok, once, type Result } from "../../lib";
import type { Store } from "../../store";
import { Refusal } from "../contents";
import type { LinkedFolder } from "./links";

const SHOWN_IMAGE = /^image\/(?:png|jpeg|gif|webp)$/;
const NO_TEXT =
  /^(?:image\/(?!svg)|audio\/|video\/(?!mp2t|vnd\.dlna)|font\/)|^application\/(?:zip|x-zip-compressed)$/;

/** A linked folder as it was at one moment. Its files are read from the disk when they are asked for. */
export interface Listing {
  /** Named by their paths in the workspace. */
  files: FilePart[];
  /** By the path within the folder. */
  versions: ReadonlyMap<string, string>;
  /** Whether that path is one that tools neither see nor write. */
  leavesOut(path: string): boolean;
}

/** It is another once the file has changed. */
export const versionOf = ({ lastModified, size }: File): string => `${lastModified}-${size}`;

/** Lists the folder, and lends its files to the store, which copies none of them. */
export async function listLinked(
  store: Store,
  { projectId, handle, root }: LinkedFolder,
  signal: AbortSignal,
): Promise<Result<Listing>> {
  const [{ listFolder }, { createSieve, foldersAbove }] = await Promise.all([
    import("../tree/folder"),
    import("../tree/sieve"),
  ]);
  const sieve = createSieve();
  const listed = await listFolder(handle, signal, sieve).then(ok, (error: unknown) =>
    fail(whyUnread(error)),
  );
  if (!listed.ok) return fail(`The folder “${handle.name}” ${listed.error}`);

  const prefix = `disk:${projectId}:`;
  const readers = new Map<string, () => Promise<Blob | undefined>>();
  const found = listed.value.files.filter(({ path }) => workspacePath(root + path) === root + path);
  const files = found.map(({ path, file }): FilePart => {
    const fileId = `${prefix}${versionOf(file)}:${path}`;
    const textId = NO_TEXT.test(file.type) ? undefined : `${fileId}:text`;
    readers.set(fileId, () => Promise.resolve(file));
    if (textId)
      readers.set(
        textId,
        once(() => textOf(file)),
      );
    // A console gets the very bytes of a file with no type, so an edit there keeps its encoding and line ends.
    const mime = SHOWN_IMAGE.test(file.type) ? file.type : "application/octet-stream";
    return { type: "file", name: root + path, fileId, textId, mime, size: file.size };
  });

  const { lent } = store.files;
  for (const id of lent.keys()) if (id.startsWith(prefix) && !readers.has(id)) lent.delete(id);
  for (const [id, read] of readers) if (!lent.has(id)) lent.set(id, read);
  return ok({
    files,
    versions: new Map(found.map(({ path, file }) => [path, versionOf(file)])),
    leavesOut: (path) => [...foldersAbove(path).slice(1), path].some((one) => sieve.drops(one)),
  });
}

function whyUnread(error: unknown): string {
  if (error instanceof Refusal) return error.message;
  return error instanceof DOMException && error.name === "NotFoundError"
    ? "was moved or deleted. Unlink it, and link it again."
    : `could not be read: ${messageOf(error)}`;
}

/** Plain text is itself. Anything else is read as an attachment is. */
async function textOf(file: File): Promise<Blob> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  if (!/\.pdf$/i.test(file.name) && isPlainText(bytes)) return file;
  const read = await (await import("../read-attachment")).readContents(file);
  const text = read.ok ? read.value.text : undefined;
  return text
    ? (text.blob ?? file)
    : new Blob([read.ok ? "[It has no text. A console can read its bytes.]" : `[${read.error}]`]);
}

function isPlainText(bytes: Uint8Array): boolean {
  try {
    return !new TextDecoder("utf-8", { fatal: true }).decode(bytes).includes("\0");
  } catch {
    return false;
  }
}
