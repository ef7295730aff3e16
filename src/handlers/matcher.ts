import { inBackground } from "../lib";
import type { Author } from "./contract";
import { DEFAULT_HANDLER, type Handler } from "./handler";
import type { MatchWorker } from "./match-worker";

const LIMIT_MS = 1000;
/** A pattern that has been stopped before would otherwise cost a second on every keystroke. */
const LIMIT_AGAIN_MS = 300;

const DEFAULT_PATTERN = new RegExp(DEFAULT_HANDLER.pattern.source);

export interface Finding {
  /** One of the given handlers, or `DEFAULT_HANDLER`. */
  handler?: Handler;
  /** Those whose patterns were stopped, and so passed over. */
  tooSlow: Handler[];
}

interface Matcher {
  find(
    handlers: readonly Handler[],
    text: string,
    author: Author,
    signal?: AbortSignal,
  ): Promise<Finding>;
  dispose(): void;
}

/** Runs users' patterns in a worker, since only there can a regular expression be interrupted. */
export function createMatcher(): Matcher {
  const worker = inBackground<MatchWorker>(
    () => new Worker(new URL("./match-worker.ts", import.meta.url), { type: "module" }),
  );
  let queue: Promise<unknown> = Promise.resolve();
  const stoppedBefore = new Set<string | undefined>();

  async function search(handlers: Handler[], text: string, signal?: AbortSignal): Promise<Finding> {
    const tooSlow: Handler[] = [];
    let hasText = false;
    for (const handler of handlers) {
      if (signal?.aborted) break;
      const { pattern } = handler;
      if (!hasText) await worker.call((api) => api.take(text));
      const limitMs = stoppedBefore.has(pattern.source) ? LIMIT_AGAIN_MS : LIMIT_MS;
      const matches = await worker.callWithin(limitMs, (api) => api.test(pattern));
      if (matches.ok && matches.value) return { handler, tooSlow };
      hasText = matches.ok;
      if (matches.ok) continue;
      stoppedBefore.add(pattern.source);
      tooSlow.push(handler);
    }
    return { tooSlow };
  }

  return {
    async find(handlers, text, author, signal) {
      const wanted = handlers.filter((one) =>
        author === "user" ? one.userInput : one.modelOutput,
      );
      const turn = queue.then(() => search(wanted, text, signal));
      queue = turn.catch(() => undefined);
      const finding = await turn.catch((cause: unknown) => {
        throw new Error("The web handlers could not be checked. Reload the page and try again.", {
          cause,
        });
      });
      const useDefault = !finding.handler && author === "user" && DEFAULT_PATTERN.test(text);
      return useDefault ? { ...finding, handler: DEFAULT_HANDLER } : finding;
    },
    dispose() {
      void queue.then(() => worker.stop());
    },
  };
}
