/**
 * An immutable list that grows at its end. Items are held in groups, and a full group keeps its
 * identity for good, so a change at the end costs one group to store and to draw.
 */
export interface Sequence<T> {
  readonly full: readonly Group<T>[];
  readonly open: Group<T>;
}

export interface Group<T> {
  /** The position of the first item in the sequence. */
  readonly from: number;
  readonly items: readonly T[];
}

const GROUP_ITEMS = 24;

export const EMPTY: Sequence<never> = { full: [], open: { from: 0, items: [] } };

/** `apart` puts the item in a new group, for items so large that a full group would be slow. */
export function append<T>({ full, open }: Sequence<T>, item: T, apart = false): Sequence<T> {
  const { from, items } = open;
  if (items.length === 0 || (items.length < GROUP_ITEMS && !apart))
    return { full, open: { from, items: [...items, item] } };
  return { full: [...full, open], open: { from: from + items.length, items: [item] } };
}

export function lastOf<T>({ open }: Sequence<T>): T | undefined {
  return open.items.at(-1);
}

export function replaceLast<T>(sequence: Sequence<T>, item: T): Sequence<T> {
  if (item === lastOf(sequence)) return sequence;
  const { from, items } = sequence.open;
  return { full: sequence.full, open: { from, items: items.with(-1, item) } };
}

export function groupsOf<T>({ full, open }: Sequence<T>): Group<T>[] {
  return [...full, open];
}

export function itemsOf<T>(sequence: Sequence<T>): T[] {
  return groupsOf(sequence).flatMap((group) => group.items);
}
