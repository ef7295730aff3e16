import type { Failure, Part } from "../../domain";
import { createSignal, type WritableSignal } from "../../lib";

/** An answer that this tab is writing, ahead of what is stored. */
export interface LiveAnswer {
  parts: WritableSignal<readonly Part[]>;
  /** Set while the request waits to be tried again. */
  retry: WritableSignal<{ failure: Failure; atMs: number } | undefined>;
}

/** This tab's live answers, by message id. */
export type Activity = WritableSignal<ReadonlyMap<string, LiveAnswer>>;

export function createActivity(): Activity {
  return createSignal<ReadonlyMap<string, LiveAnswer>>(new Map());
}
