import { analyse } from "chardet";

const SAMPLE_BYTES = 16 * 1024;
/** How much ASCII is kept on each side of other bytes, as the words that they are part of. */
const CONTEXT_BYTES = 40;
/** chardet will not judge a few CJK characters, so a short sample is repeated to this length. */
const SHORTEST_SAMPLE_BYTES = 1024;
/** What a reading in which every letter is out of place loses, on chardet's scale of 100. */
const ODDITY_WEIGHT = 300;

/** What an encoding gains from being the usual one for a language that the user reads. */
const OWN_LANGUAGE_POINTS = 20;

/** The head start favours the likelier of encodings that a short text cannot tell apart. */
const CANDIDATES: [encoding: string, headStart: number, languages?: string][] = [
  ["windows-1252", 16],
  ["windows-1251", 9, "ru uk bg be sr mk"],
  ["windows-1250", 5, "pl cs sk hu sl hr ro"],
  ["gb18030", 4, "zh-CN"],
  ["shift_jis", 3, "ja"],
  ["euc-kr", 3, "ko"],
  ["big5", 2, "zh-TW zh-HK"],
  ["euc-jp", 2, "ja"],
  ["iso-8859-2", 2, "pl cs sk hu sl hr ro"],
  ["windows-1254", 2, "tr"],
  ["windows-1253", 2, "el"],
  ["windows-1255", 2, "he"],
  ["windows-1256", 2, "ar fa"],
  ["koi8-r", 1, "ru"],
  ["windows-1257", 0, "lt lv et"],
  ["windows-874", 0, "th"],
  ["iso-8859-5", 0],
  ["iso-8859-7", 0],
  ["ibm866", 0],
  ["macintosh", 0],
];

/** chardet has one model for a family of code pages, and names it for only one of them. */
const FAMILIES = [
  ["windows-1250", "iso-8859-2"],
  ["windows-1253", "iso-8859-7"],
  ["windows-1255", "iso-8859-8"],
];

const ALPHABETS = String.raw`[\u0370-\u06ff\u0e00-\u0e7f]`;
const CJK = String.raw`[\u3040-\u9fff\uac00-\ud7af]`;
/** What people do not write, and a wrong decoder does. Each match is one character. */
const ODDITY = new RegExp(
  [
    String.raw`[\ufffd\x80-\x9f\ue000-\uf8ff\uff61-\uff9f\u2500-\u259f¤¦¨¯¸ˆ˜˘˙˛˝ˇ]`,
    String.raw`(?<=[A-Za-z])${ALPHABETS}|${ALPHABETS}(?=[A-Za-z])`,
    String.raw`(?<=[a-z])${CJK}(?!${CJK})|(?<!${CJK})${CJK}(?=[a-z])`,
    String.raw`(?<=[\xa1-\u024f]{2})[\xa1-\u024f]`,
    String.raw`(?<=\p{Ll})(?![A-Z])\p{Lu}|(?<=[^\P{Lu}A-Z]{2})\p{Lu}`,
    String.raw`(?<=\p{L})(?![’´·–—…\xa0\xad\u3000-\u303f\uff00-\uff60])[^\0-\x7f\p{L}\p{M}](?=\p{L})`,
  ].join("|"),
  "gu",
);

/** The accented letters of each language that is written in a Latin code page. */
const LATIN_ALPHABETS =
  "àâæçéèêëîïôœùûüÿ äöüßé áéíñóúü áâãàçéêíóôõúü àèéìíòóùú åäöæøé áðéíóúýþæö ąćęłńóśźż áčďéěíňóřšťúůýžäĺľôŕ áéíóöőúüű čćđšž ăâîşţ çğıöşüâ ąčęėįšųūžāēģīķļņ".split(
    " ",
  );
/** What a reading loses if none of its accented letters go together in one language. */
const MIXTURE_WEIGHT = 60;

function mixtureOf(text: string): number {
  const letters = text.toLowerCase().match(/(?=\p{L})[\xc0-\u024f]/gu) ?? [];
  const strangers = LATIN_ALPHABETS.map(
    (alphabet) => letters.filter((letter) => !alphabet.includes(letter)).length,
  );
  return Math.min(...strangers) / Math.max(1, letters.length);
}

/** The stretches that are not ASCII, wherever they are: code and CSV may have few, and late. */
function sampleOf(bytes: Uint8Array): Uint8Array {
  const sample: number[] = [];
  let taken = 0;
  let until = -1;
  for (let at = 0; at < bytes.length && (sample.length < SAMPLE_BYTES || at <= until); at++) {
    const byte = bytes[at] ?? 0;
    if (byte > 0x7f && sample.length < SAMPLE_BYTES) {
      sample.push(...bytes.subarray(Math.max(taken, at - CONTEXT_BYTES), at));
      until = at + CONTEXT_BYTES;
    }
    if (at > until) continue;
    sample.push(byte);
    taken = at + 1;
  }
  sample.push(0x0a);
  while (sample.length < SHORTEST_SAMPLE_BYTES) sample.push(...sample);
  return Uint8Array.from(sample);
}

function confidences(sample: Uint8Array): Map<string, number> {
  const found = new Map<string, number>();
  for (const { name, confidence } of analyse(sample)) {
    if (/^(UTF|ISO-2022)/.test(name)) continue;
    const { encoding } = new TextDecoder(name);
    for (const member of FAMILIES.find((family) => family.includes(encoding)) ?? [encoding])
      found.set(member, Math.max(confidence, found.get(member) ?? 0));
  }
  return found;
}

/**
 * The likeliest code page of text that is not Unicode. chardet knows each language's common
 * letters; on a short text it is often wrong, so readings that look unnatural are marked down.
 */
export function guessEncoding(bytes: Uint8Array, locales: readonly string[]): string {
  const sample = sampleOf(bytes);
  const confidence = confidences(sample);
  let best = { encoding: "windows-1252", score: -Infinity };
  // GBK takes nearly any bytes, but has only rare characters in this range, where Shift JIS has its common ones.
  const rareInGbk = sample.filter((byte) => byte > 0x7f && byte < 0xa1).length;
  for (const [encoding, headStart, languages] of CANDIDATES) {
    const text = new TextDecoder(encoding).decode(sample);
    const unusual = text.match(/[\x80-\uffff]/g)?.length ?? 1;
    const odd = (text.match(ODDITY)?.length ?? 0) + (encoding === "gb18030" ? rareInGbk / 4 : 0);
    const own = languages
      ?.split(" ")
      .some((tag) => locales.some((locale) => `${locale}-`.startsWith(`${tag}-`)));
    const prior = headStart + (own ? OWN_LANGUAGE_POINTS : 0);
    const score =
      (confidence.get(encoding) ?? 0) +
      prior -
      (odd / unusual) * ODDITY_WEIGHT -
      mixtureOf(text) * MIXTURE_WEIGHT;
    if (score > best.score) best = { encoding, score };
  }
  return best.encoding;
}
