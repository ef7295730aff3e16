import { type Background, callback, fail, inBackground, messageOf, type Result } from "../lib";
import type { Search } from "./contract";
import type { PageEmbedder, SearchWorker, WatchKind } from "./search.worker";

/** The worker holds the text of every message, so it ends when it has been idle for this long. */
const IDLE_MS = 10 * 60_000;

/** Search in a worker, which starts when it is first needed. */
export function createSearch(embedder: PageEmbedder): Search {
  const worker = inBackground<SearchWorker>(
    () => new Worker(new URL("./search.worker.ts", import.meta.url), { type: "module" }),
  );
  const prepared = new WeakSet<Worker>();
  const watching = new Set<number>();
  let idleTimer: ReturnType<typeof setTimeout> | undefined;
  let calls = 0;
  let lastId = 0;

  const call: Background<SearchWorker>["call"] = (work) => {
    clearTimeout(idleTimer);
    calls++;
    return worker
      .call((api, running) => {
        if (!prepared.has(running)) void api.use(callback(embedder));
        prepared.add(running);
        return work(api, running);
      })
      .finally(() => {
        if (--calls === 0) idleTimer = setTimeout(() => worker.stop(), IDLE_MS);
      });
  };

  function watch(
    kind: WatchKind,
    request: unknown,
    listener: (result: Result<never>) => void,
  ): () => void {
    const id = ++lastId;
    const report = (result: Result<unknown>): void => {
      if (watching.has(id)) listener(result as Result<never>);
    };
    let stopInWorker = (): unknown => undefined;
    watching.add(id);
    call((api) => {
      stopInWorker = () => api.stop(id);
      return api.watch(id, kind, request, callback(report));
    }).catch((error: unknown) => report(fail(messageOf(error))));
    return () => void (watching.delete(id) && stopInWorker());
  }

  return {
    library: (request, listener) => watch("library", request, listener),
    chat: (request, listener) => watch("chat", request, listener),
    ranked: (request, listener) => watch("ranked", request, listener),
    index: (request, listener) => watch("index", request, listener),
    inChats: (question, onProgress) => call((api) => api.inChats(question, callback(onProgress))),
    inFiles: (question, reader) => call((api) => api.inFiles(question, callback(reader))),
  };
}
