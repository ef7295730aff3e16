import {
  configure,
  type FileEntry,
  Uint8ArrayReader,
  Uint8ArrayWriter,
  ZipReader,
} from "@zip.js/zip.js/lib/zip-core-custom.js";
import { inflateSync } from "fflate";
import { type Bytes } from "../../lib";
import { DAMAGED, LOCKED, Refusal } from "../contents";
import { decodeAnyText } from "../text/encoding";
import { checkSize } from "./unpacked-limits";

// This already is a worker, and the page's policy forbids the library's own.
configure({ useWebWorkers: false });

export interface Entry {
  /** As the archive has it, so it may lead anywhere. */
  path: string;
  size: number;
  isLink?: boolean;
  read: () => Promise<Bytes>;
}

/** Setting up a stream takes longer than unpacking so few bytes, which can give 16 MB at most. */
const SMALL_BYTES = 16 * 1024;
const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) =>
  [...Array<0>(8)].reduce<number>((crc) => (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0), byte),
);

/** Undefined if the entry is not small, or anything is amiss with it. */
function unpackSmall(archive: Bytes, entry: FileEntry): Bytes | undefined {
  const { offset, compressedSize, compressionMethod, uncompressedSize, crc32 } = entry;
  if (compressedSize > SMALL_BYTES || entry.encrypted) return undefined;
  try {
    // The entry's header has 30 bytes, which end in the lengths of two more fields.
    const header = new DataView(archive.buffer, archive.byteOffset + offset, 30);
    const start = offset + 30 + header.getUint16(26, true) + header.getUint16(28, true);
    const packed = archive.slice(start, start + compressedSize);
    const bytes = (compressionMethod === 8 ? inflateSync(packed) : packed).slice();
    const crc = bytes.reduce((sum, byte) => (sum >>> 8) ^ (CRC_TABLE[(sum ^ byte) & 255] ?? 0), -1);
    return bytes.length === uncompressedSize && ~crc >>> 0 === crc32 ? bytes : undefined;
  } catch {
    return undefined;
  }
}

/** The library stops at the size that the entry declares, so a false one gains nothing. */
async function unpack(entry: FileEntry): Promise<Bytes> {
  if (entry.encrypted) throw new Refusal(LOCKED);
  return entry.getData(new Uint8ArrayWriter(), { checkSignature: true }).catch((error: unknown) => {
    const isRare = ![0, 8].includes(entry.compressionMethod);
    throw new Refusal(
      isRare
        ? "is compressed in a way that cannot be read. Unpack it, and drop its folder."
        : DAMAGED,
      { cause: error },
    );
  });
}

/** Windows writes names in its own code page, and does not say which. */
function pathsOf(files: readonly FileEntry[], locales: readonly string[]): string[] {
  const unmarked = files.filter(
    ({ filenameUTF8, rawFilename }) => !filenameUTF8 && rawFilename.some((byte) => byte > 127),
  );
  const sample = Uint8Array.from(unmarked.flatMap(({ rawFilename }) => [...rawFilename, 10]));
  const { encoding = "" } = decodeAnyText(sample, locales) ?? {};
  // For Latin letters the library's own choice, the code page of DOS, is the right one.
  const decoder =
    /^(?:utf-8|shift_jis|gb|big5|euc|ibm866)/.test(encoding) && new TextDecoder(encoding);
  const guessed = new Set(unmarked);
  return files.map((file) =>
    decoder && guessed.has(file) ? decoder.decode(file.rawFilename) : file.filename,
  );
}

/** The files in a ZIP. One past the limits is refused from its index alone, before anything is unpacked. */
export async function openZip(bytes: Bytes, locales: readonly string[]): Promise<Entry[]> {
  const reader = new ZipReader(new Uint8ArrayReader(bytes), { filenameValidation: "tolerant" });
  const files: FileEntry[] = [];
  let [folders, unpackedBytes] = [0, 0];
  try {
    for await (const entry of reader.getEntriesGenerator()) {
      if (entry.directory) folders++;
      else files.push(entry);
      checkSize(Math.max(files.length, folders), (unpackedBytes += entry.uncompressedSize));
    }
  } catch (error) {
    throw error instanceof Refusal ? error : new Refusal(DAMAGED, { cause: error });
  }
  const paths = pathsOf(files, locales);
  return files.map((file, index) => ({
    path: paths[index] ?? "",
    size: file.uncompressedSize,
    isLink: file.externalFileAttributes >>> 28 === 0xa,
    read: async () => unpackSmall(bytes, file) ?? unpack(file),
  }));
}
