import { toHex } from "../lib";

export type FileKind =
  | { kind: "zip" | "compound" | "other" }
  | { kind: "pdf" | "image" | "sqlite" | "audio" | "opaque"; mime: string };

/** PDF readers accept this much before the header. */
export const HEAD_BYTES = 1024;

type Signatures = [signature: RegExp, mime: string][];

const IMAGES: Signatures = [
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

const AUDIO: Signatures = [
  [/^(?:4944330[234]|fff[23ab]|ffe[23])/, "audio/mpeg"],
  [/^fff[19]/, "audio/aac"],
  [/^52494646.{8}57415645/, "audio/wav"],
  [/^4f67675300/, "audio/ogg"],
  [/^664c6143[08]0/, "audio/flac"],
  [/^464f524d.{8}414946/, "audio/aiff"],
  [/^00.{6}667479704d344[12]/, "audio/mp4"],
];

/** These hold sound or moving pictures, which their first bytes do not tell apart. */
const MEDIA: Signatures = [
  [/^00.{6}66747970/, "mp4"],
  [/^1a45dfa3/, "webm"],
];

/** Goes by the first bytes, since names and the types that browsers derive from them often lie. */
export function kindOf(bytes: Uint8Array, name: string): FileKind {
  const hex = toHex(bytes.subarray(0, 16));
  const letters = String.fromCharCode(...bytes.subarray(0, HEAD_BYTES));
  const header = letters.indexOf("%PDF-");
  if (header === 0 || (header > 0 && /\.pdf$/i.test(name)))
    return { kind: "pdf", mime: "application/pdf" };
  if (letters.startsWith("SQLite format 3\0"))
    return { kind: "sqlite", mime: "application/vnd.sqlite3" };
  if (/^504b(?:0304|0506)/.test(hex)) return { kind: "zip" };
  if (hex.startsWith("d0cf11e0a1b11ae1")) return { kind: "compound" };

  const [image, audio, media] = [IMAGES, AUDIO, MEDIA].map(
    (signatures) => signatures.find(([signature]) => signature.test(hex))?.[1],
  );
  if (image) return { kind: "image", mime: image };
  if (audio) return { kind: "audio", mime: audio };
  if (!media) return { kind: "other" };
  const namesOnlySound = /A_(?:OPUS|VORBIS)/.test(letters) && !/V_(?:VP|AV1|MPEG)/.test(letters);
  return namesOnlySound || /\.(?:m4[ab]|weba)$/i.test(name)
    ? { kind: "audio", mime: `audio/${media}` }
    : { kind: "opaque", mime: `video/${media}` };
}
