import { stemmer } from "stemmer";
import { fold } from "../fold";
import type { Term } from "../terms";

/** Scripts that put no space between words, and Korean, whose words carry their particles. */
const UNSPACED =
  "\\p{scx=Han}\\p{scx=Hira}\\p{scx=Kana}\\p{sc=Hang}\\p{sc=Thai}\\p{sc=Laoo}\\p{sc=Khmr}\\p{sc=Mymr}";
const HAS_UNSPACED = new RegExp(`[${UNSPACED}]`, "u");
const UNSPACED_RUN = new RegExp(`([${UNSPACED}]+)`, "u");
const IDEOGRAPH = /\p{sc=Han}/u;
const WORD = /[\p{L}\p{N}\p{M}]+/gu;
/** A longer run is an encoding of something, and its start tells it from others. */
const WORD_CHARS = 40;

/** What an English question is made of, whatever it is about. In a few texts, rarity cannot show that. */
const FILLERS = new Set(
  `a about an and any are as at be been but by can could did do does for from had has have he her him
  his how i if in is it its me my of on or our s she should so t that the their them there they this to
  us was we were what when where which who whom why will with would you your`.split(/\s+/),
);

/** Stems that say that something came up before, and not what it was: "what did we decide about the roof?" */
const FRAMING = new Set(
  "agree ask choose chose decide discuss mention recommend remind said say suggest talk tell told"
    .split(" ")
    .map(stemmer),
);
const FRAMING_WEIGHT = 0.3;

/** How much a stem of a question counts, whatever its rarity. */
export const weightOf = (stem: string): number => (FRAMING.has(stem) ? FRAMING_WEIGHT : 1);

/** The folded words of a text, in order. Where a script has no spaces, each pair of characters is a word, and so is each ideograph. */
export function wordsOf(text: string): string[] {
  const folded = fold(text);
  const words: string[] = [];
  const mayBeUnspaced = /[\u0e00-\uffff]/.test(folded);
  for (const word of folded.match(WORD) ?? []) {
    if (mayBeUnspaced && HAS_UNSPACED.test(word)) addMixed(word, words);
    else words.push(word.slice(0, WORD_CHARS));
  }
  return words;
}

function addMixed(word: string, words: string[]): void {
  word.split(UNSPACED_RUN).forEach((run, index) => {
    if (index % 2 === 0) return void (run && words.push(run.slice(0, WORD_CHARS)));
    const characters = Array.from(run);
    characters.forEach((character, at) => {
      if (at > 0) words.push(`${characters[at - 1]}${character}`);
      if (characters.length === 1 || IDEOGRAPH.test(character)) words.push(character);
    });
  });
}

/** What the English forms of a word share. */
export function stemOf(word: string): string {
  return /^[a-z]+$/.test(word) ? stemmer(word) : word;
}

export interface Question {
  stems: string[];
  /** The last word, if it may not be finished. */
  start?: string;
}

export function parseQuestion(query: string): Question {
  const words = wordsOf(query);
  const telling = words.filter((word) => !FILLERS.has(word));
  return {
    stems: [...new Set((telling.length > 0 ? telling : words).map(stemOf))],
    start: /\p{L}{3}$/u.test(query) ? telling.at(-1) : undefined,
  };
}

/** The text's own forms of these stems, to be marked in it. The longest comes first. */
export function formsIn(text: string, stems: readonly string[]): Term[] {
  return [...new Set(wordsOf(text))]
    .filter((word) => stems.includes(stemOf(word)))
    .sort((a, b) => b.length - a.length)
    .map((word) => new RegExp(HAS_UNSPACED.test(word) ? word : `(?<![a-z0-9])${word}(?![a-z0-9])`));
}
