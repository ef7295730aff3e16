import { Inflate } from "fflate";
import type { Bytes } from "../../lib";
import type { Member } from "./archive";

const HEADER_BYTES = 30;
const HEADER_MARK = 0x04034b50;
const DESCRIPTOR_MARK = 0x08074b50;
const SIZES_FOLLOW_FLAG = 8;
const SIZE_IN_ZIP64 = 0xffffffff;
const STORED = 0;
const SCAN_BYTES = 2 ** 20;

/** Small, because deflate can unpack a piece to a thousand times its size. */
const INFLATE_BYTES = 16 * 1024;

/**
 * The members of a ZIP that has lost its directory, as a download that broke off has, found by
 * walking their headers. The last one gives what is left of it and then throws.
 */
export async function salvageZip(blob: Blob): Promise<Member[]> {
  const members: Member[] = [];
  for (let at = 0; ;) {
    const header = await view(blob, at, HEADER_BYTES);
    if (header.byteLength < HEADER_BYTES || header.getUint32(0, true) !== HEADER_MARK) break;
    const nameEnd = at + HEADER_BYTES + header.getUint16(26, true);
    const start = nameEnd + header.getUint16(28, true);
    const stated = header.getUint32(18, true);
    const sizesFollow = (header.getUint16(6, true) & SIZES_FOLLOW_FLAG) !== 0;
    const end = sizesFollow
      ? await findDescriptor(blob, start)
      : stated === SIZE_IN_ZIP64
        ? Infinity
        : start + stated;

    const data = blob.slice(start, Math.min(end, blob.size));
    const stored = header.getUint16(8, true) === STORED;
    members.push({
      path: await blob.slice(at + HEADER_BYTES, nameEnd).text(),
      size: data.size,
      chunks: () => unpack(data, stored, end <= blob.size),
    });
    if (end >= blob.size) break;
    at = end;
    if (!sizesFollow) continue;
    // A descriptor has 16 bytes, or 24 with 64-bit sizes.
    const next = await view(blob, end + 16, 4);
    at += next.byteLength === 4 && next.getUint32(0, true) === HEADER_MARK ? 16 : 24;
  }
  return members;
}

async function view(blob: Blob, start: number, length: number): Promise<DataView<ArrayBuffer>> {
  return new DataView(await blob.slice(start, start + length).arrayBuffer());
}

/** Data may hold the mark by chance, but not followed by its own distance from the start. */
async function findDescriptor(blob: Blob, start: number): Promise<number> {
  for (let from = start; from < blob.size; from += SCAN_BYTES) {
    const bytes = await view(blob, from, SCAN_BYTES + 12);
    for (let index = 0; index + 12 <= bytes.byteLength; index++)
      if (
        bytes.getUint32(index, true) === DESCRIPTOR_MARK &&
        bytes.getUint32(index + 8, true) === from + index - start
      )
        return from + index;
  }
  return Infinity;
}

async function* unpack(data: Blob, stored: boolean, whole: boolean): AsyncGenerator<Bytes> {
  const unpacked: Bytes[] = [];
  const inflate = new Inflate((chunk) => unpacked.push(chunk));
  const step = stored ? SCAN_BYTES : INFLATE_BYTES;
  for (let start = 0; start < data.size; start += step) {
    const chunk = new Uint8Array(await data.slice(start, start + step).arrayBuffer());
    if (stored) yield chunk;
    else inflate.push(chunk, whole && start + step >= data.size);
    yield* unpacked.splice(0);
  }
  if (!whole) throw new Error("it breaks off before its end");
}
