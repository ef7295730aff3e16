import Dexie, { liveQuery, type ObservabilitySet, RangeSet } from "dexie";

/** The tables that gain keys with every message. */
const GROWING = /\/(?:chats|messages|drafts|files|moduleValues|log)\/[^/]*$/;

/**
 * A live query keeps every key that was written since it last ran, so one that seldom runs again
 * would grow for as long as the tab is open. A change that covers the whole table is one range.
 */
export function widenMutations(
  transaction: IDBTransaction & { mutatedParts?: ObservabilitySet },
): void {
  const parts = transaction.mutatedParts ?? {};
  for (const part of Object.keys(parts))
    if (GROWING.test(part)) parts[part] = new RangeSet(Dexie.minKey, Dexie.maxKey);
}

/**
 * Reports the query's result now, and again whenever any tab changes what it read: for chats and
 * messages, any of them. Returns the function that stops it.
 */
export function live<T>(
  query: () => Promise<T>,
  onValue: (value: T) => void,
  onError: (error: unknown) => void,
): () => void {
  const subscription = liveQuery(query).subscribe({ next: onValue, error: onError });
  return () => subscription.unsubscribe();
}
