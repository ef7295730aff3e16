/** Browsers open six connections to a host. */
const MOST_IN_FLIGHT = 4;

/** Yields each item with its result, in order, while the next few are already loading. */
export async function* loadAhead<T, R>(
  items: readonly T[],
  load: (item: T) => Promise<R>,
): AsyncGenerator<[T, R]> {
  const loading: Promise<[T, R]>[] = [];
  try {
    for (const item of items) {
      const result = load(item).then((value): [T, R] => [item, value]);
      // A failure is thrown when its turn comes, and is not unhandled until then.
      result.catch(() => undefined);
      loading.push(result);
      const next = loading.length >= MOST_IN_FLIGHT && loading.shift();
      if (next) yield await next;
    }
    for (const next of loading) yield await next;
  } finally {
    await Promise.allSettled(loading);
  }
}

/** Runs `work` for a few items at a time. */
export async function mapAhead<T, R>(
  items: readonly T[],
  work: (item: T) => Promise<R>,
): Promise<R[]> {
  const results: R[] = [];
  for await (const [, result] of loadAhead(items, work)) results.push(result);
  return results;
}
