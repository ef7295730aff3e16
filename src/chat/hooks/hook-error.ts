import type { Failure } from "../../domain";

/** A module's `before` hook failed, so what it comes before must not happen. */
export class HookError extends Error {
  constructor(readonly failure: Failure) {
    super(failure.detail);
  }
}
