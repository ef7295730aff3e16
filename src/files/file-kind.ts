import { toHex } from "../lib";

export type FileKind =
  | { kind: "pdf" | "zip" | "sqlite" | "other" }
  | { kind: "image"; mime: string }
  | { kind: "unreadable"; reason: string };

/** PDF readers accept this much before the header. */
const HEAD_BYTES = 1024;

const IMAGES: [signature: RegExp, mime: string][] = [
  [/^89504e470d0a1a0a/, "image/png"],
  [/^ffd8ff/, "image/jpeg"],
  [/^474946383[79]61/, "image/gif"],
  [/^52494646.{8}57454250/, "image/webp"],
  [/^424d.{8}00000000/, "image/bmp"],
  [/^00000100..00/, "image/x-icon"],
  [/^(?:49492a00|4d4d002a)/, "image/tiff"],
  [/^.{8}66747970617669/, "image/avif"],
  [/^.{8}66747970(?:6865|6d6966|6d7366)/, "image/heic"],
];

const UNREADABLE: [signature: RegExp, reason: string][] = [
  [
    /^d0cf11e0a1b11ae1/,
    "is an Office file in an old format, or is locked with a password. Save it as DOCX, PDF or CSV without a password.",
  ],
  [
    /^(?:1f8b08|377abcaf271c|526172211a07|fd377a585a00|28b52ffd)/,
    "is an archive. Unpack it and attach the files that you need.",
  ],
  [
    /^(?:4944330[234]|4f67675300|664c6143[08]0|1a45dfa3|52494646.{8}(?:57415645|41564920)|00.{6}66747970)/,
    "is audio or video, which cannot be attached. Attach a transcript or a still image.",
  ],
];

/** Goes by the first bytes, since names and the types that browsers derive from them often lie. */
export async function kindOf(file: File): Promise<FileKind> {
  const head = new Uint8Array(await file.slice(0, HEAD_BYTES).arrayBuffer());
  const hex = toHex(head.subarray(0, 16));
  const letters = String.fromCharCode(...head);
  const header = letters.indexOf("%PDF-");
  if (header === 0 || (header > 0 && /\.pdf$/i.test(file.name))) return { kind: "pdf" };
  if (letters.startsWith("SQLite format 3\0")) return { kind: "sqlite" };
  if (/^504b(?:0304|0506)/.test(hex)) return { kind: "zip" };
  const mime = IMAGES.find(([signature]) => signature.test(hex))?.[1];
  if (mime) return { kind: "image", mime };
  const reason = UNREADABLE.find(([signature]) => signature.test(hex))?.[1];
  return reason ? { kind: "unreadable", reason } : { kind: "other" };
}
