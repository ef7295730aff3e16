import { storageFailureOf, type Store } from "../../store";

const RETRY_MS = 2000;

/**
 * Tries a write again until the storage takes it, or another tab has taken the database away. It is
 * for work that exists only in memory and cannot be redone.
 */
export async function writePatiently<T>(store: Store, write: () => Promise<T>): Promise<T> {
  for (;;) {
    try {
      return await write();
    } catch (error) {
      if (!storageFailureOf(error) || store.closedBy.get()) throw error;
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    }
  }
}
