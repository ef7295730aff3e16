import type { FilePart } from "../domain";
import { imageTypeOf, inertBlob } from "../lib";
import type { Store } from "../store";

const TYPES: Record<string, string> = {
  csv: "text/csv",
  tsv: "text/tab-separated-values",
  md: "text/markdown",
  html: "text/html",
  json: "application/json",
  xml: "application/xml",
  svg: "image/svg+xml",
  pdf: "application/pdf",
  zip: "application/zip",
  wav: "audio/wav",
  mp3: "audio/mpeg",
  sqlite: "application/vnd.sqlite3",
  docx: "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
  xlsx: "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
  pptx: "application/vnd.openxmlformats-officedocument.presentationml.presentation",
};

/** Stores the bytes as they are. Whether they are text or an image is told from the bytes, and not from the name. */
export async function storeFile(store: Store, name: string, content: Blob): Promise<FilePart> {
  const { data, file } = await describe(name, content);
  return file(await store.files.put(data));
}

/** The same for many, in one transaction. */
export async function storeFiles(
  store: Store,
  contents: readonly { name: string; content: Blob }[],
): Promise<FilePart[]> {
  const all = await Promise.all(contents.map(({ name, content }) => describe(name, content)));
  const ids = await store.files.putAll(all.map(({ data }) => ({ data, type: data.type })));
  return all.map(({ file }, index) => file(ids[index] ?? ""));
}

async function describe(
  name: string,
  content: Blob,
): Promise<{ data: Blob; file: (fileId: string) => FilePart }> {
  const bytes = new Uint8Array(await content.arrayBuffer());
  const named = Object.entries(TYPES).find(([end]) => name.toLowerCase().endsWith(`.${end}`))?.[1];
  const text = named === TYPES.pdf ? undefined : textIn(bytes);
  const mime =
    text === undefined
      ? (imageTypeOf(bytes.subarray(0, 16)) ??
        (named === TYPES.svg ? undefined : named) ??
        "application/octet-stream")
      : (named ?? "text/plain");
  const file = (fileId: string): FilePart => ({
    ...{ type: "file", fileId, name, mime, size: bytes.length },
    ...(text !== undefined && { textId: fileId, textChars: text.length }),
  });
  return { data: inertBlob(bytes, mime), file };
}

function textIn(bytes: Uint8Array): string | undefined {
  try {
    return bytes.includes(0) ? undefined : new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}
