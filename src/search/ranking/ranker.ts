import { ok } from "../../lib";
import type { Store } from "../../store";
import { type Embedder, QUERY_CHARS, type Ranker } from "../contract";
import { report, unreadable } from "../reporting";
import { createFileRanker } from "./file-ranker";
import { type Indexer, startIndexer } from "./indexer";
import { chatPassages, rankedHits } from "./library-results";
import { createMeanings } from "./meanings";

/** While the library is being read, results are sent each time that this much more of it is done. */
const PROGRESS_STEP = 0.25;

/** Ranked search in this thread. The library is read when it is first searched, and then kept in step. */
export function createRanker(store: Store, embedder: Embedder): Ranker & { close(): void } {
  const meanings = createMeanings(store, embedder);
  const files = createFileRanker(meanings);
  const refreshers = new Set<() => void>();
  let indexer: Indexer | undefined;

  function open(): Indexer {
    if (indexer) return indexer;
    const started = startIndexer(
      store,
      meanings,
      () => files.keys(),
      () => refreshers.forEach((refresh) => refresh()),
    );
    started.loaded.catch(() => (indexer = undefined));
    return (indexer = started);
  }

  return {
    ranked(request, onResult) {
      const { library, status, loaded } = open();
      const { refresh, stop } = report(request.query, onResult, async () => {
        const complete = status.get().stage !== "reading";
        if (complete) await library.catchUp();
        const likeness =
          complete && request.query.trim()
            ? await meanings.likenessTo(request.query, request.projectId)
            : ok(undefined);
        const found = await rankedHits(library, request, likeness.ok ? likeness.value : undefined);
        const models = [...library.models].sort();
        return { ...found, complete, models, failure: likeness.ok ? undefined : likeness.error };
      });
      let shown = -PROGRESS_STEP;
      const stopFollowing = status.subscribe(() => {
        const { stage, fraction } = status.get();
        const read = stage === "reading" ? fraction : Infinity;
        if (read <= shown + PROGRESS_STEP) return;
        shown = read;
        refresh();
      });
      if (status.get().stage !== "reading") shown = Infinity;
      refreshers.add(refresh);
      loaded.catch((error: unknown) => onResult(unreadable(error)));
      refresh();
      return () => {
        refreshers.delete(refresh);
        stopFollowing();
        stop();
      };
    },

    index(_, onResult) {
      let stop = (): void => undefined;
      let isWatched = true;
      async function follow(): Promise<void> {
        if (!(await meanings.isOn()))
          return onResult(ok({ stage: "ready", fraction: 1, passages: 0 }));
        const opened = open();
        if (!isWatched) return;
        stop = opened.status.subscribe(() => onResult(ok(opened.status.get())));
        opened.wake();
        if (opened.status.get().stage === "reading") onResult(ok(opened.status.get()));
        await opened.loaded;
      }
      follow().catch((error: unknown) => onResult(unreadable(error)));
      return () => {
        isWatched = false;
        stop();
      };
    },

    async inChats(question, onProgress) {
      const { library, status, loaded } = open();
      const stopReporting = status.subscribe(() => onProgress("reading", status.get().fraction));
      await loaded.finally(stopReporting);
      const query = question.query.slice(0, QUERY_CHARS);
      const likeness = await meanings.likenessTo(query, question.projectId);
      await library.catchUp();
      const found = await chatPassages(
        store,
        library,
        { ...question, query },
        likeness.ok ? likeness.value : undefined,
      );
      return { found, failure: likeness.ok ? undefined : likeness.error, unread: 0 };
    },

    inFiles: (question, reader) =>
      files.search({ ...question, query: question.query.slice(0, QUERY_CHARS) }, reader),
    close: () => indexer?.stop(),
  };
}
