import { decodeText } from "../../lib";
import { createSieve } from "./sieve";
import { checkSize } from "./unpacked-limits";

export interface Folder {
  files: { path: string; file: File }[];
  /** The files and folders that were not even opened. */
  skipped: string[];
}

async function entriesOf(folder: FileSystemDirectoryEntry): Promise<FileSystemEntry[]> {
  const reader = folder.createReader();
  const entries: FileSystemEntry[] = [];
  // They come a hundred at a time.
  for (;;) {
    const next = await new Promise<FileSystemEntry[]>((resolve, reject) =>
      reader.readEntries(resolve, reject),
    );
    if (next.length === 0) return entries;
    entries.push(...next);
  }
}

function fileOf(entry: FileSystemEntry): Promise<File> {
  return new Promise((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
}

/** Lists a dropped folder, which only the page can do. It never goes into one that is left out. */
export async function listFolder(
  root: FileSystemDirectoryEntry,
  signal: AbortSignal,
): Promise<Folder> {
  const sieve = createSieve();
  const found: Folder = { files: [], skipped: [] };
  let bytes = 0;

  async function visit(folder: FileSystemDirectoryEntry, prefix: string): Promise<void> {
    signal.throwIfAborted();
    const entries = await entriesOf(folder);
    const rules = entries.find(({ name, isFile }) => isFile && name === ".gitignore");
    if (rules)
      sieve.learn(prefix, decodeText(new Uint8Array(await (await fileOf(rules)).arrayBuffer())));
    for (const entry of entries) {
      const path = `${prefix}${entry.name}${entry.isDirectory ? "/" : ""}`;
      if (sieve.drops(path)) found.skipped.push(path);
      else if (entry.isDirectory) await visit(entry as FileSystemDirectoryEntry, path);
      else {
        // A link to nothing is listed, and cannot be opened.
        const file = await fileOf(entry).catch(() => undefined);
        if (file) checkSize(found.files.push({ path, file }), (bytes += file.size));
        else found.skipped.push(path);
      }
    }
  }

  await visit(root, "");
  return found;
}
