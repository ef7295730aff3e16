import { callback, fail, inBackground, messageOf, type Result } from "../lib";
import type { Search } from "./contract";
import type { SearchWorker } from "./search.worker";

/** The worker holds the text of every message, so it ends when it has been idle for this long. */
const IDLE_MS = 10 * 60_000;

/** Search in a worker, which starts when it is first needed. */
export function createSearch(): Search {
  const worker = inBackground<SearchWorker>(
    () => new Worker(new URL("./search.worker.ts", import.meta.url), { type: "module" }),
  );
  const watching = new Set<number>();
  let idleTimer: ReturnType<typeof setTimeout> | undefined;
  let lastId = 0;

  function watch(
    kind: keyof Search,
    request: unknown,
    listener: (result: Result<never>) => void,
  ): () => void {
    const id = ++lastId;
    const report = (result: Result<unknown>): void => {
      if (watching.has(id)) listener(result as Result<never>);
    };
    let stopInWorker = (): unknown => undefined;
    clearTimeout(idleTimer);
    watching.add(id);
    worker
      .call((api) => {
        stopInWorker = () => api.stop(id);
        return api.watch(id, kind, request, callback(report));
      })
      .catch((error: unknown) => report(fail(messageOf(error))));
    return () => {
      if (!watching.delete(id)) return;
      stopInWorker();
      if (watching.size === 0) idleTimer = setTimeout(() => worker.stop(), IDLE_MS);
    };
  }

  return {
    library: (request, listener) => watch("library", request, listener),
    chat: (request, listener) => watch("chat", request, listener),
  };
}
