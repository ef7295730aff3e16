import { keyOf, type Span, spansOf, textAt } from "./spans";
import { type Question, stemOf, weightOf, wordsOf } from "./words";

/** Of a longer text, only this much is ranked. */
export const RANKED_CHARS = 5_000_000;

/** BM25's usual constants: how soon a repeated word stops counting, and how much length matters. */
const SATURATION = 1.2;
const LENGTH_WEIGHT = 0.75;
/** A posting is one small integer: a passage's slot times this, plus how often it has the word. */
const SLOT_STEP = 16;
const MOST_COMPLETIONS = 20;

/** A span of a text. Its words are not kept, and are read again from where `owner` says. */
export interface Passage<Owner> extends Span {
  owner: Owner;
  key: number;
  /** Where its vector was last found, or -1. Looking each one up by its key would take most of a search's time. */
  vectorPlace: number;
}

export interface IndexedText<Owner> {
  owner: Owner;
  text: string;
  /** Words that count as part of each of its passages, such as a file's name. */
  label?: string;
}

/** An inverted index of passages, in memory. */
export interface PassageIndex<Owner> {
  /** By slot. One that was removed leaves a gap for a while. */
  readonly passages: readonly (Passage<Owner> | undefined)[];
  ids(): string[];
  has(id: string): boolean;
  /** Replaces the texts that are filed under `id`. With none, it only removes them. */
  set(id: string, texts: readonly IndexedText<Owner>[]): void;
  /**
   * Each slot's BM25 score, where 1 is that of a passage of average length with each word once.
   * `stems` are those that were looked for.
   */
  score(question: Question): { scores: Float32Array; stems: string[] };
}

export function createPassageIndex<Owner>(): PassageIndex<Owner> {
  const passages: (Passage<Owner> | undefined)[] = [];
  /** In words, by slot. Zero marks a gap. */
  let lengths: number[] = [];
  /** The passages of one id have consecutive slots. */
  const filed = new Map<string, { first: number; count: number }>();
  const byStem = new Map<string, number[]>();
  /** The same lists, which saves stemming a word each time that it is met. */
  const byWord = new Map<string, number[]>();
  const live = { passages: 0, words: 0 };

  function postingsOf(word: string): number[] {
    let postings = byWord.get(word);
    if (postings) return postings;
    // A slice of a string keeps all of that string in memory, and a copy does not.
    const own = Array.from(word).join("");
    const stem = stemOf(own);
    postings = byStem.get(stem) ?? [];
    byStem.set(stem, postings);
    byWord.set(own, postings);
    return postings;
  }

  function add({ owner, text, label = "" }: IndexedText<Owner>): void {
    const labelWords = wordsOf(label);
    const spans = spansOf(text.slice(0, RANKED_CHARS));
    for (const span of spans.length === 0 && label ? [{ start: 0, end: 0 }] : spans) {
      const said = textAt(text, span);
      const words = wordsOf(said).concat(labelWords);
      if (words.length === 0) continue;
      const base = passages.length * SLOT_STEP;
      for (const word of words) {
        const postings = postingsOf(word);
        const last = postings.length > 0 ? (postings[postings.length - 1] as number) : -1;
        if (last < base) postings.push(base + 1);
        else if (last < base + SLOT_STEP - 1) postings[postings.length - 1] = last + 1;
      }
      passages.push({ owner, start: span.start, end: span.end, key: keyOf(said), vectorPlace: -1 });
      lengths.push(words.length);
      live.passages++;
      live.words += words.length;
    }
  }

  function remove(id: string): void {
    const { first = 0, count = 0 } = filed.get(id) ?? {};
    filed.delete(id);
    for (let slot = first; slot < first + count; slot++) {
      live.passages--;
      live.words -= lengths[slot] ?? 0;
      passages[slot] = undefined;
      lengths[slot] = 0;
    }
    if (count > 0 && passages.length > 1.5 * live.passages) closeGaps();
  }

  function closeGaps(): void {
    let next = 0;
    const moved = lengths.map((length) => (length > 0 ? next++ : -1));
    for (const [stem, postings] of byStem) {
      let kept = 0;
      for (const posting of postings) {
        const slot = moved[Math.floor(posting / SLOT_STEP)] ?? -1;
        if (slot >= 0) postings[kept++] = slot * SLOT_STEP + (posting % SLOT_STEP);
      }
      postings.length = kept;
      if (kept === 0) byStem.delete(stem);
    }
    for (const [word, postings] of byWord) if (postings.length === 0) byWord.delete(word);
    for (const entry of filed.values()) entry.first = moved[entry.first] ?? 0;
    moved.forEach((slot, old) => slot >= 0 && (passages[slot] = passages[old]));
    passages.length = next;
    lengths = lengths.filter((length) => length > 0);
  }

  function holdersOf(stem: string): number {
    let count = 0;
    for (const posting of byStem.get(stem) ?? [])
      if (lengths[Math.floor(posting / SLOT_STEP)]) count++;
    return count;
  }

  /** The stems of the words that begin so, unless it is a word itself. */
  function completionsOf(start: string | undefined): string[] {
    if (start === undefined || holdersOf(stemOf(start)) > 0) return [];
    const words = [...byWord.keys()].filter((word) => word.startsWith(start));
    return [...new Set(words.slice(0, MOST_COMPLETIONS).map(stemOf))];
  }

  return {
    passages,
    ids: () => [...filed.keys()],
    has: (id) => filed.has(id),
    set(id, texts) {
      remove(id);
      const first = passages.length;
      texts.forEach(add);
      if (texts.length > 0) filed.set(id, { first, count: passages.length - first });
    },
    score({ stems, start }) {
      const scores = new Float32Array(passages.length);
      const weigh = (stem: string): { stem: string; rarity: number } => {
        const holders = holdersOf(stem);
        return {
          stem,
          rarity: weightOf(stem) * Math.log(1 + (live.passages - holders + 0.5) / (holders + 0.5)),
        };
      };
      const asked = stems.map(weigh);
      const whole = asked.reduce((sum, { rarity }) => sum + rarity, 0);
      const all = [
        ...asked,
        ...completionsOf(start)
          .filter((stem) => !stems.includes(stem))
          .map(weigh),
      ];
      const meanLength = live.words / live.passages;
      for (const { stem, rarity } of all)
        for (const posting of byStem.get(stem) ?? []) {
          const slot = Math.floor(posting / SLOT_STEP);
          const count = posting % SLOT_STEP;
          const damping =
            SATURATION * (1 - LENGTH_WEIGHT + (LENGTH_WEIGHT * (lengths[slot] ?? 0)) / meanLength);
          scores[slot] =
            (scores[slot] ?? 0) + ((rarity / whole) * count * (SATURATION + 1)) / (count + damping);
        }
      return { scores, stems: all.map(({ stem }) => stem) };
    },
  };
}
