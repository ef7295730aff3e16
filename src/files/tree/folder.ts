import { decodeText } from "../../lib";
import { createSieve, type Sieve } from "./sieve";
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

/** What the browser's two ways to a folder have in common. */
type Item = { name: string } & ({ list(): Promise<Item[]> } | { open(): Promise<File> });

function dropped(entry: FileSystemEntry): Item {
  const { name } = entry;
  return entry.isDirectory
    ? { name, list: async () => (await entriesOf(entry as FileSystemDirectoryEntry)).map(dropped) }
    : { name, open: () => fileOf(entry) };
}

function picked(handle: FileSystemHandle): Item {
  const { name } = handle;
  if (handle.kind === "file")
    return { name, open: () => (handle as FileSystemFileHandle).getFile() };
  return {
    name,
    async list() {
      const items: Item[] = [];
      for await (const child of (handle as FileSystemDirectoryHandle).values())
        items.push(picked(child));
      return items.sort((a, b) => (a.name < b.name ? -1 : 1));
    },
  };
}

/** Lists a folder, which only the page can do. It never goes into one that is left out. `sieve` learns its rules. */
export async function listFolder(
  root: FileSystemDirectoryEntry | FileSystemDirectoryHandle,
  signal: AbortSignal,
  sieve: Sieve = createSieve(),
): Promise<Folder> {
  const found: Folder = { files: [], skipped: [] };
  let bytes = 0;

  async function visit(folder: Item, prefix: string): Promise<void> {
    signal.throwIfAborted();
    const items = "list" in folder ? await folder.list() : [];
    const rules = items.find(({ name }) => name === ".gitignore");
    if (rules && "open" in rules)
      sieve.learn(prefix, decodeText(new Uint8Array(await (await rules.open()).arrayBuffer())));
    const kept = items.flatMap((item) => {
      const path = `${prefix}${item.name}${"list" in item ? "/" : ""}`;
      if (!sieve.drops(path)) return { item, path };
      found.skipped.push(path);
      return [];
    });
    checkSize(found.files.length + kept.filter(({ item }) => "open" in item).length, bytes);
    // A link to nothing is listed, and cannot be opened.
    const files = await Promise.all(
      kept.map(async ({ item }) =>
        "open" in item ? item.open().catch(() => undefined) : undefined,
      ),
    );
    for (const [at, { item, path }] of kept.entries()) {
      const file = files[at];
      if (file) checkSize(found.files.push({ path, file }), (bytes += file.size));
      else if ("list" in item) await visit(item, path);
      else found.skipped.push(path);
    }
  }

  await visit("kind" in root ? picked(root) : dropped(root), "");
  return found;
}
