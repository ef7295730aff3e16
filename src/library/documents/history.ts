import type * as Y from "yjs";
import type { Phrase } from "../../domain";
import { keepVersion, type Store } from "../../store";

const QUIET_MS = 10 * 60_000;
/** A text up to this long is cheap to keep, however little changes. */
const SHORT_CHARS = 32_000;
/** A longer one is kept once this share of it has changed, or one sentence would cost a whole copy in sync. */
const CHANGED_SHARE = 1 / 50;
/** Removing so much at once always keeps a version. */
const LARGE_REMOVAL_CHARS = 1000;
const KEPT = { most: 50, least: 4, chars: 10_000_000 };

export interface Edit {
  removedChars: number;
  addedChars: number;
  /** Set for an edit that is not typing, which need not wait for a quiet time. */
  note?: Phrase;
}

/** Decides when a document's text is kept as a version. */
export interface History {
  /** Call it while the text is still as it was. */
  beforeEdit(edit: Edit): void;
  /** Keeps the present text, unless it is blank or kept already. */
  keep(note?: Phrase): Promise<void>;
}

export function createHistory(store: Store, ownerId: string, shared: Y.Text): History {
  let changedChars = 0;
  let keptAt = -Infinity;

  function keep(note?: Phrase): Promise<void> {
    const text = shared.toJSON();
    [changedChars, keptAt] = [0, store.now()];
    const most = Math.min(KEPT.most, Math.max(KEPT.least, Math.floor(KEPT.chars / text.length)));
    return store.write((tx) => keepVersion(tx, { ownerId, text, note }, most));
  }

  return {
    keep,
    beforeEdit({ removedChars, addedChars, note }) {
      const { length } = shared;
      changedChars += removedChars + addedChars;
      const isWorthIt = length < SHORT_CHARS || changedChars >= length * CHANGED_SHARE;
      const isDue = note !== undefined || store.now() - keptAt >= QUIET_MS;
      const isLarge =
        removedChars >= LARGE_REMOVAL_CHARS || (removedChars === length && length > 20);
      // The store tells the user of a failed write.
      if (isLarge || (isWorthIt && isDue)) keep(note).catch(() => undefined);
    },
  };
}
