import type { FilePart } from "../domain";
import { inertType } from "../lib";
import type { Store } from "../store";
import { type Member, type Progress, sizeOf } from "./contents";

/** What one transaction stores. A large tree would otherwise be in memory whole, or take minutes. */
const BATCH = { files: 500, bytes: 32 * 1024 * 1024 };

/** A converted image's name, with an extension that fits its new format. */
function renamed(name: string, mime: string): string {
  const [fitting, extension] = mime === "image/png" ? [/\.png$/i, "png"] : [/\.jpe?g$/i, "jpg"];
  return fitting.test(name) ? name : `${name.replace(/\.\w+$/, "")}.${extension}`;
}

async function storeBatch(store: Store, batch: readonly Member[]): Promise<FilePart[]> {
  const own = batch.map(({ data, contents }) => ({
    data: contents.converted ?? data,
    type: inertType(contents.mime),
  }));
  const texts = batch.flatMap(({ contents: { text } }) =>
    text?.blob ? { data: text.blob, type: "text/plain" } : [],
  );
  const ids = await store.files.putAll([...own, ...texts]);
  const textIds = ids.splice(own.length);
  return batch.map((member, at) => {
    const { path, contents } = member;
    const { mime, converted, text, note, remarks, reading, width, height } = contents;
    const fileId = ids[at] ?? "";
    return {
      type: "file",
      fileId,
      name: converted ? renamed(path, mime) : path,
      mime,
      size: converted?.size ?? sizeOf(member),
      ...(text && { textId: text.blob ? textIds.shift() : fileId, textChars: text.chars }),
      ...(note && { note }),
      ...(remarks?.[0] && { remarks }),
      ...(reading && { reading }),
      ...(width && { width, height }),
    };
  });
}

/** Stores a file with its text and its members. Undefined if `signal` aborts on the way. */
export async function keep(
  store: Store,
  file: Member,
  signal: AbortSignal,
  onProgress: Progress,
): Promise<FilePart | undefined> {
  const all = [file, ...(file.contents.members ?? [])];
  const parts: FilePart[] = [];
  while (parts.length < all.length && !signal.aborted) {
    let bytes = 0;
    const batch = all
      .slice(parts.length, parts.length + BATCH.files)
      .filter((member, at) => (bytes += sizeOf(member)) <= BATCH.bytes || at === 0);
    parts.push(...(await storeBatch(store, batch)));
    onProgress(parts.length / all.length);
  }
  const [part, ...members] = parts;
  if (!part || signal.aborted) return undefined;
  return members.length > 0 ? { ...part, members } : part;
}
