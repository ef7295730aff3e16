import { sniffEncoding } from "../../lib";
import { guessEncoding } from "./legacy-encoding";

interface Decoded {
  /** With its byte-order mark, if it has one. */
  text: string;
  encoding: string;
  /** Nothing in the file settles its encoding. */
  guessed?: boolean;
}

const SAMPLE_BYTES = 64 * 1024;
const DECLARATION_BYTES = 1024;
/** Random bytes are about a tenth control characters; a log with a stray one has far fewer. */
const MOST_CONTROL_SHARE = 0.02;
/** In XML, HTML, CSS, and the first lines of Python, Ruby and Emacs files. */
const DECLARATION =
  /^<\?xml[^>]*encoding=["']([\w-]+)|<meta[^>]*charset=["']?([\w-]+)|^@charset "([\w-]+)|^#.*coding[:=]\s*([\w-]+)/im;

/** Undefined if the bytes are not valid in the encoding, or it is not known. */
function strictly(bytes: Uint8Array, label: string): Decoded | undefined {
  try {
    const decoder = new TextDecoder(label, { fatal: true, ignoreBOM: true });
    return { text: decoder.decode(bytes), encoding: decoder.encoding };
  } catch {
    return undefined;
  }
}

function leniently(bytes: Uint8Array, encoding: string): Decoded {
  return { text: new TextDecoder(encoding, { ignoreBOM: true }).decode(bytes), encoding };
}

/** Browsers have no decoder for UTF-32. */
function fromUtf32(bytes: Uint8Array): Decoded | undefined {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (bytes.length < 4 || bytes.length % 4 !== 0) return undefined;
  const littleEndian = view.getUint32(0, true) === 0xfeff;
  if (!littleEndian && view.getUint32(0) !== 0xfeff) return undefined;
  let text = "";
  for (let at = 0; at < bytes.length; at += 4) {
    const code = view.getUint32(at, littleEndian);
    text += code <= 0x10ffff ? String.fromCodePoint(code) : "\ufffd";
  }
  return { text, encoding: "utf-32" };
}

function isBinary(text: string): boolean {
  const sample = text.slice(0, SAMPLE_BYTES);
  // eslint-disable-next-line no-control-regex -- All but those of layout, the bell and the escapes of a terminal.
  const controls = sample.match(/[\0-\x06\x0e-\x19\x1c-\x1f]/g)?.length ?? 0;
  return controls > 1 + sample.length * MOST_CONTROL_SHARE;
}

/** UTF-8 that was cut off or has a stray byte is still UTF-8. */
function isMostlyUtf8(text: string): boolean {
  let broken = 0;
  let sound = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === 0xfffd) broken++;
    else if (code > 0x7f) sound++;
  }
  return sound > broken * 2 || text.startsWith("\ufeff");
}

/** Reads each byte that fits no UTF-8 sequence as Windows-1252, as left by an editor of another age. */
function mendUtf8(bytes: Uint8Array): string {
  const [utf8, western] = [new TextDecoder("utf-8"), new TextDecoder("windows-1252")];
  let text = "";
  let from = 0;
  for (let at = 0; at < bytes.length; at++) {
    const lead = bytes[at] ?? 0;
    if (lead < 0x80) continue;
    const followers = lead < 0xe0 ? 1 : lead < 0xf0 ? 2 : 3;
    const rest = bytes.subarray(at + 1, at + 1 + followers);
    if (lead >= 0xc2 && lead <= 0xf4 && rest.every((byte) => byte >> 6 === 0b10)) at += followers;
    else {
      text += utf8.decode(bytes.subarray(from, at)) + western.decode(bytes.subarray(at, at + 1));
      from = at + 1;
    }
  }
  return text + utf8.decode(bytes.subarray(from));
}

function decode(bytes: Uint8Array, locales: readonly string[]): Decoded {
  const wide = sniffEncoding(bytes);
  const marked = fromUtf32(bytes) ?? (wide !== "utf-8" && leniently(bytes, wide));
  if (marked) return marked;

  const utf8 = strictly(bytes, "utf-8");
  // ISO-2022-JP has seven bits to a byte, so it is valid UTF-8 too.
  if (utf8) return (utf8.text.includes("\x1b$B") && strictly(bytes, "iso-2022-jp")) || utf8;
  const damaged = leniently(bytes, "utf-8");
  if (isBinary(damaged.text)) return damaged;
  if (isMostlyUtf8(damaged.text))
    return { text: mendUtf8(bytes), encoding: "utf-8", guessed: true };

  const label = DECLARATION.exec(damaged.text.slice(0, DECLARATION_BYTES))?.slice(1).find(Boolean);
  const declared = label && !/^utf/i.test(label) && strictly(bytes, label);
  return declared || { ...leniently(bytes, guessEncoding(bytes, locales)), guessed: true };
}

/** The text of a file in any common encoding, or undefined if it is not text. `locales` are the user's, and break ties. */
export function decodeAnyText(bytes: Uint8Array, locales: readonly string[]): Decoded | undefined {
  const decoded = decode(bytes, locales);
  return isBinary(decoded.text) ? undefined : decoded;
}
