import type { Remote } from "comlink";
import { inBackground } from "../../lib";

/** After this long without work, a model gives its memory back. */
const IDLE_MS = 15 * 60_000;
/** How long work that was stopped may take to end by itself, which keeps the model loaded. */
const GRACE_MS = 20_000;

/** A worker that holds a model in memory. */
export interface ResidentWorker<Api> {
  /**
   * Runs `work` when no tab has other work under way. The worker is kept for the next call with the
   * same `key`, unless `work` throws.
   */
  use<T>(key: string, signal: AbortSignal, work: (api: Remote<Api>) => Promise<T>): Promise<T>;
}

const turnLock = (name: string): string => `whittle-model-turn ${name}`;
const memoryLock = (name: string): string => `whittle-model-memory ${name}`;

/**
 * All tabs together have at most one worker of each name. A tab keeps its worker for as long as it holds
 * the memory lock. Only the tab whose turn it is takes that lock away, so the loser is always idle.
 */
export function residentWorker<Api extends { stop(): void }>(
  name: string,
  url: string,
): ResidentWorker<Api> {
  const worker = inBackground<Api>(() => new Worker(url, { type: "module", name }));
  let held: { key: string; release: () => void } | undefined;
  let idle: ReturnType<typeof setTimeout> | undefined;

  function unload(): void {
    worker.stop();
    held?.release();
    held = undefined;
  }

  function hold(key: string): Promise<void> {
    return new Promise((granted) => {
      let own: typeof held;
      const keep = (): Promise<void> =>
        new Promise((release) => {
          held = own = { key, release };
          granted();
        });
      navigator.locks.request(memoryLock(name), { steal: true }, keep).catch(() => {
        if (held === own) unload();
      });
    });
  }

  async function run<T>(signal: AbortSignal, work: (api: Remote<Api>) => Promise<T>): Promise<T> {
    let grace: ReturnType<typeof setTimeout> | undefined;
    const stop = (): void => {
      grace = setTimeout(unload, GRACE_MS);
      worker.call((api) => (api as Remote<{ stop(): void }>).stop()).catch(() => undefined);
    };
    signal.addEventListener("abort", stop);
    try {
      return await worker.call(work);
    } catch (error) {
      unload();
      throw error;
    } finally {
      signal.removeEventListener("abort", stop);
      clearTimeout(grace);
      idle = setTimeout(unload, IDLE_MS);
    }
  }

  return {
    use: (key, signal, work) =>
      navigator.locks.request(turnLock(name), { signal }, async () => {
        clearTimeout(idle);
        if (held?.key !== key) {
          unload();
          await hold(key);
        }
        signal.throwIfAborted();
        return run(signal, work);
      }),
  };
}

/** Ends the worker of this name, in whichever tab has it, once it is idle. */
export async function unloadEverywhere(name: string): Promise<void> {
  await navigator.locks.request(turnLock(name), () =>
    navigator.locks.request(memoryLock(name), { steal: true }, () => undefined),
  );
}
