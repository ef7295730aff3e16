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

/** How like the question the passage with this key is, if it has a vector. */
export type Likeness = (key: number) => number | undefined;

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
  const meanings =
    likeness &&
    spread(passages.map((one) => (one && accepts(one.owner) ? likeness(one.key) : undefined)));

  let best: Scored<Owner>[] = [];
  let floor = 0;
  const cut = (): void =>
    void (best = best.sort((a, b) => b.score - a.score).slice(0, MOST_RANKED));
  for (let slot = 0; slot < passages.length; slot++) {
    const words = scores[slot] ?? 0;
    const meaning = meanings?.[slot];
    if (words === 0 && (meaning ?? 0) < LEAST_LIKENESS) continue;
    // One without a vector, as while the index is built, is judged by its words alone.
    const score =
      meaning === undefined ? words : MEANING_WEIGHT * meaning + (1 - MEANING_WEIGHT) * words;
    const passage = passages[slot];
    if (score <= floor || !passage || !accepts(passage.owner)) continue;
    if (best.push({ passage, score }) < 2 * MOST_RANKED) continue;
    cut();
    floor = best.at(-1)?.score ?? 0;
  }
  cut();
  return { best, stems };
}

/** The values from 0 for the least to 1 for the greatest, since each model has a range of its own. */
function spread(values: (number | undefined)[]): (number | undefined)[] {
  let [least, greatest] = [Infinity, -Infinity];
  for (const value of values) {
    if (value === undefined) continue;
    least = Math.min(least, value);
    greatest = Math.max(greatest, value);
  }
  return values.map((value) =>
    value === undefined ? undefined : greatest > least ? (value - least) / (greatest - least) : 1,
  );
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
