import {
  configure,
  type FileEntry,
  Uint8ArrayReader,
  Uint8ArrayWriter,
  ZipReader,
} from "@zip.js/zip.js/lib/zip-core-custom.js";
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
  read(): Promise<Bytes>;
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
    read: () => unpack(file),
  }));
}
