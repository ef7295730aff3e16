import type { ElicitResult } from "@modelcontextprotocol/client";
import { LIMITS } from "../../../domain";
import { isObject, type JsonObject } from "../../../lib";
import type { Caller, Elicitation } from "../contract";
import type { Watcher } from "./transport";

const SILENCE_MS = 60_000;

/** A request that waits for its result. Its time limits rest while the user is being asked. */
export interface Waiting extends Watcher {
  caller: Caller;
  /** Aborts when the request is stopped or passes a limit. */
  signal: AbortSignal;
  /** It has sent progress or a question, so the server is at work on it. */
  hasBegun: boolean;
  hasOverflowed: boolean;
  /** Its reply holds a question that has not been put yet. */
  isAsked: boolean;
  onProgress(progress: { progress: number; total?: number; message?: string }): void;
  /** Returns the function that starts its clocks again. */
  rest(): () => void;
  end(): void;
}

export function startWaiting(caller: Caller): Waiting {
  const control = new AbortController();
  let deadline = Date.now() + LIMITS.toolMaxTimeoutMs;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let rests = 0;
  function wind(): void {
    clearTimeout(timer);
    const left = Math.min(SILENCE_MS, deadline - Date.now());
    if (rests === 0) timer = setTimeout(() => control.abort(new Error("It timed out.")), left);
  }
  wind();

  const waiting: Waiting = {
    caller,
    signal: AbortSignal.any([caller.signal, control.signal]),
    hasBegun: false,
    hasOverflowed: false,
    isAsked: false,
    onOverflow() {
      waiting.hasOverflowed = true;
      control.abort();
    },
    onQuestion: () => void (waiting.isAsked = true),
    onProgress({ progress, total, message }) {
      waiting.hasBegun = true;
      wind();
      const steps = total ? `${Math.round((100 * progress) / total)}%` : `Step ${progress}`;
      caller.report?.({ text: message || steps, fraction: total ? progress / total : undefined });
    },
    rest() {
      waiting.hasBegun = true;
      rests++;
      wind();
      return () => {
        rests--;
        deadline = Date.now() + LIMITS.toolMaxTimeoutMs;
        wind();
      };
    },
    end() {
      rests = Infinity;
      wind();
    },
  };
  return waiting;
}

/**
 * Puts a server's question to the user. A session does not always say which of its requests asks, so
 * all of them rest, and the question moves on to another if the one that shows it ends.
 */
export async function elicit(
  candidates: readonly Waiting[],
  serverName: string,
  { message, requestedSchema, url }: JsonObject,
): Promise<ElicitResult> {
  const question: Elicitation = {
    kind: "mcp-elicitation",
    serverName,
    message: typeof message === "string" ? message : "",
    ...(typeof url === "string"
      ? { url }
      : { schema: isObject(requestedSchema) ? requestedSchema : {} }),
  };
  const likeliestFirst = candidates.toSorted((a, b) => Number(b.isAsked) - Number(a.isAsked));
  if (likeliestFirst[0]) likeliestFirst[0].isAsked = false;
  const wakers = candidates.map((waiting) => waiting.rest());
  try {
    for (const { caller } of likeliestFirst) {
      const answer = await caller.askUser?.(question);
      if (answer) return answer as ElicitResult;
    }
    return { action: "cancel" };
  } finally {
    for (const wake of wakers) wake();
  }
}
