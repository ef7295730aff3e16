/** Why the browser's storage failed, as opposed to a bug or a refused record. */
export type StorageFailure = "full" | "closed" | "broken";

const FAILURES: Record<string, StorageFailure | undefined> = {
  QuotaExceededError: "full",
  DatabaseClosedError: "closed",
  AbortError: "broken",
  UnknownError: "broken",
  DataError: "broken",
};

/** Dexie wraps the browser's error, which says more, in one of its own. */
export function storageFailureOf(error: unknown): StorageFailure | undefined {
  if (!(error instanceof Error)) return undefined;
  return ("inner" in error ? storageFailureOf(error.inner) : undefined) ?? FAILURES[error.name];
}

/** The database could not be opened. Nothing in it was changed. */
export class OpenError extends Error {
  constructor(
    readonly reason: "blocked" | "newer" | "upgrade" | "full" | "unknown",
    cause?: unknown,
  ) {
    super(cause instanceof Error ? cause.message : `The database could not be opened (${reason})`, {
      cause,
    });
    this.name = "OpenError";
  }
}
