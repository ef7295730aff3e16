import * as z from "zod/mini";
import { decodeText, fail, messageOf, ok, type Result, sameValue } from "../../lib";
import { type Listing, versionOf } from "./listing";

/** Of a larger file the user is shown the sizes, and no lines. */
const SHOWN_BYTES = 2 * 1024 * 1024;
const CHANGED = "someone else changed it meanwhile";

/** One side of a change. It has no text if it is too large, or is not text. */
const sideSchema = z.optional(z.object({ size: z.number(), text: z.optional(z.string()) }));

/** What a running call asks before a folder is read, or changed. */
export const folderQuestionSchema = z.object({
  projectId: z.string(),
  /** A new file has no `before`, and a deleted one no `after`. */
  changes: z.array(z.object({ path: z.string(), before: sideSchema, after: sideSchema })),
});
export type FolderChange = z.infer<typeof folderQuestionSchema>["changes"][number];

/** What a tool wants a file to hold. With no content, it is to be deleted. */
export interface Write {
  path: string;
  content: Blob | undefined;
}

/** The change as the user is to see it, or undefined if the disk holds that already. A failure says why it cannot be made. */
export function describeWrite(
  folder: FileSystemDirectoryHandle,
  listing: Listing,
  { path, content }: Write,
): Promise<Result<FolderChange | undefined>> {
  if (listing.leavesOut(path)) return Promise.resolve(fail("tools may not touch that path"));
  return ifUnchanged(folder, listing, path, async (present) => {
    const change = { path, before: await sideOf(present), after: await sideOf(content) };
    const isSame = change.after?.text !== undefined && sameValue(change.before, change.after);
    return isSame || !(present ?? content) ? undefined : change;
  });
}

/** Makes the change, unless the file is no longer the one that the user was shown. */
export function makeWrite(
  folder: FileSystemDirectoryHandle,
  listing: Listing,
  { path, content }: Write,
): Promise<Result<void>> {
  return ifUnchanged(folder, listing, path, async () => {
    const { parent, name } = await locate(folder, path, content !== undefined);
    if (!content) return parent.removeEntry(name);
    // The browser writes to a temporary file, and swaps it in only when the stream closes.
    await content
      .stream()
      .pipeTo(await (await parent.getFileHandle(name, { create: true })).createWritable());
  });
}

async function ifUnchanged<T>(
  folder: FileSystemDirectoryHandle,
  { versions }: Listing,
  path: string,
  work: (present: File | undefined) => Promise<T>,
): Promise<Result<T>> {
  try {
    const present = await fileAt(folder, path);
    return (present && versionOf(present)) === versions.get(path)
      ? ok(await work(present))
      : fail(CHANGED);
  } catch (error) {
    return fail(messageOf(error).replace(/\.$/, ""));
  }
}

async function locate(
  folder: FileSystemDirectoryHandle,
  path: string,
  create: boolean,
): Promise<{ parent: FileSystemDirectoryHandle; name: string }> {
  const steps = path.split("/");
  let parent = folder;
  for (const step of steps.slice(0, -1)) parent = await parent.getDirectoryHandle(step, { create });
  return { parent, name: steps.at(-1) ?? "" };
}

async function fileAt(folder: FileSystemDirectoryHandle, path: string): Promise<File | undefined> {
  try {
    const { parent, name } = await locate(folder, path, false);
    return await (await parent.getFileHandle(name)).getFile();
  } catch (error) {
    if (error instanceof DOMException && error.name === "NotFoundError") return undefined;
    throw error;
  }
}

async function sideOf(blob: Blob | undefined): Promise<FolderChange["before"]> {
  if (!blob) return undefined;
  const text =
    blob.size > SHOWN_BYTES ? "\0" : decodeText(new Uint8Array(await blob.arrayBuffer()));
  return { size: blob.size, text: text.includes("\0") ? undefined : text };
}
