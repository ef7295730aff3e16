import { LIMITS } from "../../../domain";
import { formatBytes } from "../../../lib";
import type { FileInfo } from "../protocol";
import type { Ask } from "./asker";

export type FileContent = string | Blob | ArrayBuffer | ArrayBufferView;

/** Stores a file in the workspace. The app may give it another name. */
export async function writeFile(ask: Ask, name: string, content: unknown): Promise<FileInfo> {
  const given: unknown = content instanceof Response ? await content.blob() : content;
  const isContent =
    typeof given === "string" ||
    given instanceof Blob ||
    given instanceof ArrayBuffer ||
    ArrayBuffer.isView(given);
  if (!isContent)
    throw new TypeError(
      "A file's content is a string, bytes or a Blob. For data, use JSON.stringify().",
    );
  const blob = new Blob([given as BlobPart]);
  if (blob.size > LIMITS.writtenBytesPerCall)
    throw new RangeError(`One call can write at most ${formatBytes(LIMITS.writtenBytesPerCall)}.`);
  return (await ask({ op: "write", name, bytes: await blob.arrayBuffer() })) as FileInfo;
}
