import { expose, type Remote, wrap } from "comlink";
import { MISSING_PART } from "./missing-part";
import { fail, ok, type Result } from "./result";

export { proxy as callback, releaseProxy } from "comlink";

/** Time is counted in ticks, so that a pause of the page itself is not blamed on the worker. */
const TICK_MS = 100;

/** The worker did not load, crashed, or was stopped before it answered. */
export class WorkerError extends Error {
  override name = "WorkerError";
}

type Work<Api, T> = (api: Remote<Api>, worker: Worker) => Promise<T>;

/** A worker's functions. It starts at the first call, and again at the next after it has ended. */
export interface Background<Api> {
  /** Wrap a function in `callback` to pass it. Calls of it may arrive after the result. */
  call<T>(work: Work<Api, T>): Promise<T>;
  /**
   * For work that may never end: calls take turns, and one that passes the limit ends the worker.
   * The time that the worker takes to load does not count.
   */
  callWithin<T>(limitMs: number, work: Work<Api, T>): Promise<Result<T, "timeout">>;
  stop(): void;
}

/** The page's side. The worker's file passes the same functions to `serve`. */
export function inBackground<Api>(start: () => Worker): Background<Api> {
  let running: { worker: Worker; api: Remote<Api & Loading> } | undefined;
  const waiting = new Set<(error: WorkerError) => void>();
  let turn: Promise<unknown> = Promise.resolve();

  function end(reason: string): void {
    running?.worker.terminate();
    running = undefined;
    for (const reject of waiting) reject(new WorkerError(reason));
  }

  function call<T>(work: Work<Api & Loading, T>): Promise<T> {
    if (!running) {
      const worker = start();
      worker.addEventListener("error", (event) => {
        event.preventDefault();
        if (running?.worker === worker) end(event.message || MISSING_PART);
      });
      running = { worker, api: wrap(worker) };
    }
    const { api, worker } = running;
    let giveUp: (error: WorkerError) => void;
    return new Promise<T>((resolve, reject) => {
      waiting.add((giveUp = reject));
      work(api, worker).then(resolve, reject);
    }).finally(() => waiting.delete(giveUp));
  }

  async function timed<T>(limitMs: number, work: Work<Api, T>): Promise<Result<T, "timeout">> {
    await call((api) => (api as Remote<Loading>).loaded());
    let ticksLeft = limitMs / TICK_MS;
    const timer = setInterval(() => --ticksLeft <= 0 && end("It took too long."), TICK_MS);
    try {
      return ok(await call(work as Work<Api & Loading, T>));
    } catch (error) {
      if (ticksLeft <= 0) return fail("timeout");
      throw error;
    } finally {
      clearInterval(timer);
    }
  }

  return {
    call,
    callWithin(limitMs, work) {
      const result = turn.then(() => timed(limitMs, work));
      turn = result.catch(() => undefined);
      return result;
    },
    stop: () => end("It was stopped."),
  };
}

/** Starts a worker for one piece of work, and ends it when that is done or `signal` aborts. */
export async function callOnce<Api, T>(
  start: () => Worker,
  signal: AbortSignal | undefined,
  work: Work<Api, T>,
): Promise<T> {
  signal?.throwIfAborted();
  const background = inBackground<Api>(start);
  const stop = (): void => background.stop();
  signal?.addEventListener("abort", stop);
  try {
    return await background.call(work);
  } finally {
    signal?.removeEventListener("abort", stop);
    stop();
  }
}

interface Loading {
  loaded(): void;
}

export function serve(api: object): void {
  expose({ ...api, loaded: () => undefined });
}
