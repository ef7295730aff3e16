import { sniffEncoding } from "../../lib";

const GUESSED = "is not UTF-8, and was read as Windows-1252. Check its accented letters.";
const DAMAGED = "has damaged characters, which appear as \ufffd.";

/**
 * The text of a stream of bytes, without holding it whole. `warn` hears of a guess or of damage, in
 * words that follow the file's name. Throws for a code page that cannot be told from others.
 */
export async function* textOfStream(
  chunks: AsyncIterable<Uint8Array>,
  warn: (words: string) => void,
): AsyncGenerator<string> {
  let strict: TextDecoder | undefined;
  /** Chosen at the first chunk that is not plain ASCII. */
  let decoder: TextDecoder | undefined;
  for await (const chunk of chunks) {
    if (chunk.length === 0) continue;
    strict ??= new TextDecoder(sniffEncoding(chunk), { fatal: true });
    const sound = decodeIfSound(strict, chunk);
    if (!decoder && sound?.length === chunk.length) {
      yield sound;
      continue;
    }
    if (!decoder) {
      const isLegacy = sound === undefined && strict.encoding === "utf-8" && !isMostlyUtf8(chunk);
      decoder = new TextDecoder(isLegacy ? "windows-1252" : strict.encoding);
    }
    const text = decoder.decode(chunk, { stream: true });
    if (decoder.encoding === "windows-1252") {
      if (!looksWestern(text))
        throw new Error("its text is in an old code page. Save it as UTF-8, or export it again");
      warn(GUESSED);
    } else if (sound === undefined) warn(DAMAGED);
    yield text;
  }
  if (decoder) yield decoder.decode();
}

/** Only a strict decoder can tell damage from a U+FFFD that the text really holds. */
function decodeIfSound(strict: TextDecoder, chunk: Uint8Array): string | undefined {
  try {
    return strict.decode(chunk, { stream: true });
  } catch {
    return undefined;
  }
}

/** Accented letters stand among plain ones. In Cyrillic and East Asian code pages they come in runs. */
function looksWestern(text: string): boolean {
  const runs = text.match(/\P{ASCII}+/gu) ?? [];
  return runs.join("").length <= runs.length * 2;
}

/** A stray byte in UTF-8 costs one character, whereas the wrong encoding garbles every accent. */
function isMostlyUtf8(chunk: Uint8Array): boolean {
  const text = new TextDecoder().decode(chunk, { stream: true });
  const others = text.replace(/\p{ASCII}+/gu, "");
  return others.replaceAll("\ufffd", "").length * 2 >= others.length;
}

/** Each line that is not blank, or undefined in place of one past the limit. */
export async function* linesOf(
  chunks: AsyncIterable<string>,
  limitChars: number,
): AsyncGenerator<string | undefined> {
  let line: string | undefined = "";
  for await (const chunk of chunks) {
    const pieces = chunk.split(/[\r\n]/);
    for (const [index, piece] of pieces.entries()) {
      if (line !== undefined)
        line = line.length + piece.length > limitChars ? undefined : line + piece;
      if (index === pieces.length - 1) break;
      if (line?.trim() !== "") yield line;
      line = "";
    }
  }
  if (line?.trim() !== "") yield line;
}
