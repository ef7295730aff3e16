import type { Part } from "../../domain";
import { createSignal, type JsonObject, type WritableSignal } from "../../lib";
import type { StreamEvent } from "../../providers";
import type { CallProgress, Question } from "../../tools";

/** An answer that this tab is writing, ahead of what is stored. */
export interface LiveAnswer {
  parts: WritableSignal<readonly Part[]>;
  /** Set while the request waits to be tried again, or for a model on this device. */
  wait: WritableSignal<Extract<StreamEvent, { type: "retrying" | "preparing" }> | undefined>;
}

/** What a call that runs in this tab is telling or asking the user. */
export interface LiveCall {
  progress?: CallProgress;
  asking?: { question: Question; answer: (answer: JsonObject) => void };
}

/** This tab's live answers, by message id, and its running calls, by `callKey`. */
export type Activity = WritableSignal<ReadonlyMap<string, LiveAnswer>> & {
  calls: WritableSignal<ReadonlyMap<string, LiveCall>>;
};

export function createActivity(): Activity {
  return {
    ...createSignal<ReadonlyMap<string, LiveAnswer>>(new Map()),
    calls: createSignal<ReadonlyMap<string, LiveCall>>(new Map()),
  };
}

export function callKey(messageId: string, callId: string): string {
  return `${messageId}/${callId}`;
}
