import type { Passage, PassageIndex } from "./passage-index";
import { parseQuestion } from "./words";

/** The share of a hybrid score that comes from meaning. */
const MEANING_WEIGHT = 0.6;
/** Everything is a little like the question. With none of its words, a passage must be this far towards the likest. */
const LEAST_LIKENESS = 0.6;
const MOST_RANKED = 300;

export interface Scored<Owner> {
  passage: Passage<Owner>;
  score: number;
}

interface Ranking<Owner> {
  /** Best first. */
  best: Scored<Owner>[];
  stems: string[];
}

/** How like the question the passage is, if it has a vector. */
export type Likeness = (passage: Passage<unknown>) => number | undefined;

/**
 * Ranks by words and, given `likeness`, by meaning too. Scores are mixed, and not ranks, so that a
 * passage with one stray word of the question gains little, and one with all its rare words gains much.
 */
export function rankPassages<Owner>(
  index: PassageIndex<Owner>,
  query: string,
  accepts: (owner: Owner) => boolean,
  likeness?: Likeness,
): Ranking<Owner> {
  const { passages } = index;
  const { scores, stems } = index.score(parseQuestion(query));
  const meanings = likeness && spread(likenessesOf(passages, accepts, likeness));

  let best: Scored<Owner>[] = [];
  let floor = 0;
  const cut = (): void =>
    void (best = best.sort((a, b) => b.score - a.score).slice(0, MOST_RANKED));
  for (let slot = 0; slot < passages.length; slot++) {
    const words = scores[slot] ?? 0;
    const meaning = meanings?.[slot] ?? NaN;
    if (words === 0 && !(meaning >= LEAST_LIKENESS)) continue;
    // One without a vector, as while the index is built, is judged by its words alone.
    const score = Number.isNaN(meaning)
      ? words
      : MEANING_WEIGHT * meaning + (1 - MEANING_WEIGHT) * words;
    const passage = passages[slot];
    if (score <= floor || !passage || !accepts(passage.owner)) continue;
    if (best.push({ passage, score }) < 2 * MOST_RANKED) continue;
    cut();
    floor = best.at(-1)?.score ?? 0;
  }
  cut();
  return { best, stems };
}

/** By slot, with NaN where there is none. */
function likenessesOf<Owner>(
  passages: PassageIndex<Owner>["passages"],
  accepts: (owner: Owner) => boolean,
  likeness: Likeness,
): Float32Array {
  const values = new Float32Array(passages.length).fill(NaN);
  passages.forEach((passage, slot) => {
    if (passage && accepts(passage.owner)) values[slot] = likeness(passage) ?? NaN;
  });
  return values;
}

/** The values from 0 for the least to 1 for the greatest, since each model has a range of its own. */
function spread(values: Float32Array): Float32Array {
  let [least, greatest] = [Infinity, -Infinity];
  for (const value of values) {
    if (value < least) least = value;
    if (value > greatest) greatest = value;
  }
  const range = greatest - least;
  return values.map((value) => (range > 0 ? (value - least) / range : value - least + 1));
}

/** The list with at most so many of each group. */
export function fewOfEach<T>(list: readonly T[], most: number, groupOf: (item: T) => unknown): T[] {
  const counts = new Map<unknown, number>();
  return list.filter((item) => {
    const count = (counts.get(groupOf(item)) ?? 0) + 1;
    counts.set(groupOf(item), count);
    return count <= most;
  });
}
