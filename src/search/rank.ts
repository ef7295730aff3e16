import { fold } from "./fold";

/**
 * The items whose folded text holds every word of the query, best first: those that start with the
 * query, then those where each word starts a word. Equally good ones keep their order.
 */
export function rank<T>(items: readonly T[], query: string, foldedText: (item: T) => string): T[] {
  const whole = fold(query).trim().replace(/\s+/g, " ");
  if (!whole) return [...items];
  const words = whole.split(" ");
  const tiers: [T[], T[], T[]] = [[], [], []];
  for (const item of items) {
    const text = foldedText(item);
    if (!words.every((word) => text.includes(word))) continue;
    const atWordStarts = words.every((word) => text.startsWith(word) || text.includes(` ${word}`));
    tiers[text.startsWith(whole) ? 0 : atWordStarts ? 1 : 2].push(item);
  }
  return tiers.flat();
}
