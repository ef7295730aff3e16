import type { Bytes } from "../../lib";
import { SliceReader, ZipReader } from "../zip";
import { salvageZip } from "./zip-salvage";

const CHUNK_BYTES = 256 * 1024;

/** A file that the user picked, or one inside a ZIP. */
export interface Member {
  /** With the folders that it is in. */
  path: string;
  /** Unpacked, as far as that is known. */
  size: number;
  /** Throws where the bytes are damaged or break off. */
  chunks(): AsyncIterable<Bytes>;
}

export interface Archive {
  members: Member[];
  /** The ZIP has lost its end, and with it perhaps some members. */
  truncated: boolean;
}

export function baseName({ path }: Pick<Member, "path">): string {
  return path.slice(Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\")) + 1);
}

export function fileMember(path: string, blob: Blob): Member {
  return {
    path,
    size: blob.size,
    async *chunks() {
      for (let start = 0; start < blob.size; start += CHUNK_BYTES)
        yield new Uint8Array(await blob.slice(start, start + CHUNK_BYTES).arrayBuffer());
    },
  };
}

export async function isZip(blob: Blob): Promise<boolean> {
  const start = await blob.slice(0, 4).text();
  return start === "PK\x03\x04" || start === "PK\x05\x06";
}

/** The member's bytes. Undefined if they are damaged or past the limit. */
export async function blobOf(member: Member, limitBytes: number): Promise<Blob | undefined> {
  if (member.size > limitBytes) return undefined;
  const pieces: Blob[] = [];
  let size = 0;
  try {
    for await (const chunk of member.chunks()) {
      size += chunk.length;
      if (size > limitBytes) return undefined;
      pieces.push(new Blob([chunk]));
    }
  } catch {
    return undefined;
  }
  return new Blob(pieces);
}

/** Lists a ZIP without unpacking it. Throws for one that needs a password. */
export async function openZip(blob: Blob): Promise<Archive> {
  const reader = new ZipReader(new SliceReader(blob), { checkSignature: true });
  const entries = await reader.getEntries().catch(() => undefined);
  // A ZIP that was cut short can end in a stored ZIP, such as a .docx, whose directory is then found.
  if (!entries || (reader.prependedData?.length ?? 0) > 0)
    return { members: (await salvageZip(blob)).filter(isContent), truncated: true };
  if (entries.some((entry) => entry.encrypted))
    throw new Error("it is a ZIP with a password. Unpack it, then import the files inside");

  const files = entries.filter((entry) => !entry.directory);
  const members = files.map((entry): Member => ({
    path: entry.filename,
    size: entry.uncompressedSize,
    async *chunks() {
      const { readable, writable } = new TransformStream<Bytes, Bytes>();
      const stream = readable.getReader();
      const unpacking = entry.getData(writable);
      unpacking.catch(() => stream.cancel().catch(() => undefined));
      try {
        for (let next = await stream.read(); !next.done; next = await stream.read())
          yield next.value;
        await unpacking;
      } catch (cause) {
        throw new Error("its compressed data is damaged", { cause });
      } finally {
        await stream.cancel().catch(() => undefined);
      }
    },
  }));
  return { members: members.filter(isContent), truncated: false };
}

/** macOS adds a shadow of each file to the ZIPs that it makes. */
function isContent(member: Member): boolean {
  return !member.path.startsWith("__MACOSX/") && !baseName(member).startsWith("._");
}
