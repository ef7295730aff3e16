import { isMissingPart, MISSING_PART } from "./missing-part";

/** The outcome of work that is expected to fail at times. Bugs are thrown instead. */
export type Result<T, E = string> = { ok: true; value: T } | { ok: false; error: E };

export function ok<T>(value: T): Result<T, never> {
  return { ok: true, value };
}

export function fail<E>(error: E): Result<never, E> {
  return { ok: false, error };
}

/** The words of whatever was thrown. */
export function messageOf(thrown: unknown): string {
  if (isMissingPart(thrown)) return MISSING_PART;
  return thrown instanceof Error ? thrown.message || thrown.name : String(thrown);
}
