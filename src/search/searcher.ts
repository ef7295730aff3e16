import type { Change } from "../domain";
import type { Store } from "../store";
import type { Searcher } from "./contract";
import { findInBranch } from "./find-in-branch";
import { describeMatches, type Snippets } from "./hits";
import { findMatches } from "./matches";
import { coalesce, report } from "./reporting";
import { parseQuery } from "./terms";
import { createTextCache, searchedTables, type TextCache } from "./text-cache";

/** While the library is being read, results are sent at pauses that double from this, as each costs a scan. */
const PROGRESS_MS = 300;

interface Library {
  cache: TextCache;
  state: "starting" | "reading" | "complete" | { error: unknown };
}

/** Search in this thread. The library is read when it is first searched, and then kept in step. */
export function createSearcher(store: Store): Searcher {
  const refreshers = new Set<() => void>();
  let library: Library | undefined;

  function openLibrary(): Library {
    const opened: Library = { cache: createTextCache(store), state: "starting" };
    const refresh = (): void => refreshers.forEach((refresher) => refresher());
    const giveUp = (error: unknown): void => {
      unsubscribe();
      opened.state = { error };
      if (library === opened) library = undefined;
      refresh();
    };

    const searched: Change["table"][] = [...searchedTables(), "documentUpdates", "files"];
    let pending: Change[] = [];
    const catchUp = coalesce(async () => {
      const changes = pending;
      pending = [];
      await opened.cache.apply(changes).then(refresh, giveUp);
    });
    const unsubscribe = store.onChange((changes) => {
      pending = pending.concat(changes.filter(({ table }) => searched.includes(table)));
      if (pending.length > 0) catchUp();
    });

    let dueMs = 0;
    let pauseMs = PROGRESS_MS;
    const advance = (state: "reading" | "complete"): void => {
      if (typeof opened.state === "object") return;
      opened.state = state;
      if (state === "reading" && performance.now() < dueMs) return;
      dueMs = performance.now() + pauseMs;
      pauseMs *= 2;
      refresh();
    };
    opened.cache.load(() => advance("reading")).then(() => advance("complete"), giveUp);
    return opened;
  }

  return {
    library(request, onResult) {
      const opened = (library ??= openLibrary());
      const snippets: Snippets = new WeakMap();
      const { refresh, stop } = report(request.query, onResult, async () => {
        const { cache, state } = opened;
        if (typeof state === "object") throw state.error;
        await cache.readDocuments();
        const terms = parseQuery(request.query);
        const matches = findMatches(cache, terms, request);
        const shown = matches.slice(0, request.limit);
        return {
          total: matches.length,
          complete: state === "complete",
          models: [...cache.models].sort(),
          hits: await describeMatches(store, cache, shown, terms, snippets),
        };
      });
      refreshers.add(refresh);
      if (opened.state !== "starting") refresh();
      return () => {
        refreshers.delete(refresh);
        stop();
      };
    },
    chat(request, onResult) {
      const { refresh, stop } = report(request.text, onResult, () => findInBranch(store, request));
      const unsubscribe = store.onChange((changes) => {
        if (changes.some(({ key, chatId = key }) => chatId === request.chatId)) refresh();
      });
      refresh();
      return () => {
        unsubscribe();
        stop();
      };
    },
  };
}
