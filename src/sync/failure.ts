import { messageOf } from "../lib";
import { VaultLockedError } from "../store";

export type SyncFailureKind =
  | "offline"
  | "unreachable"
  | "cors"
  | "address"
  | "denied"
  | "server"
  | "passphrase"
  | "damaged"
  | "arriving"
  | "permission"
  | "newer"
  | "replaced"
  | "locked"
  | "other";

/** Why sync could not do its work. The message says what happened and what to do. */
export interface SyncFailure {
  kind: SyncFailureKind;
  message: string;
}

/** Carries a failure from wherever it arises to the end of the pass or the set-up step. */
export class SyncError extends Error {
  readonly kind: SyncFailureKind;

  constructor(kind: SyncFailureKind, message: string, cause?: unknown) {
    super(message, { cause });
    this.kind = kind;
  }
}

export function syncFailureOf(thrown: unknown): SyncFailure {
  if (thrown instanceof SyncError) return { kind: thrown.kind, message: thrown.message };
  if (thrown instanceof VaultLockedError)
    return {
      kind: "locked",
      message: "Your keys are locked, and sync needs its own. Unlock them to go on.",
    };
  return { kind: "other", message: `Sync stopped: ${messageOf(thrown)}` };
}
