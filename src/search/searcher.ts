import type { Change } from "../domain";
import { fail, messageOf, ok, type Result } from "../lib";
import type { Store } from "../store";
import { QUERY_CHARS, type Search } from "./contract";
import { findInBranch } from "./find-in-branch";
import { describeMatches, type Snippets } from "./hits";
import { findMatches } from "./matches";
import { parseQuery } from "./terms";
import { createTextCache, searchedTables, type TextCache } from "./text-cache";

/** While the library is being read, results are sent at pauses that double from this, as each costs a scan. */
const PROGRESS_MS = 300;

interface Library {
  cache: TextCache;
  state: "starting" | "reading" | "complete" | { error: unknown };
}

/** Search in this thread. The library is read when it is first searched, and then kept in step. */
export function createSearcher(store: Store): Search {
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

/** Hands on what `compute` gives at each `refresh`, until `stop`. */
function report<T>(
  query: string,
  onResult: (result: Result<T>) => void,
  compute: () => Promise<T>,
): { refresh: () => void; stop: () => void } {
  let stopped = false;
  const limit = QUERY_CHARS.toLocaleString("en");
  const refresh = coalesce(async () => {
    if (stopped) return;
    const result =
      query.length > QUERY_CHARS
        ? fail(`A search can be ${limit} characters long. Shorten it to its rarest words.`)
        : await compute().then(ok, (error: unknown) =>
            fail(`The chats could not be read: ${messageOf(error)}`),
          );
    if (!stopped) onResult(result);
  });
  return { refresh, stop: () => (stopped = true) };
}

/**
 * Runs `work` soon after a call, and once more if calls come while it runs. The pause lets waiting
 * messages in first, so that a query which has been typed over is never run.
 */
function coalesce(work: () => Promise<void>): () => void {
  let running = false;
  let wanted = false;
  async function run(): Promise<void> {
    running = true;
    while (wanted) {
      await new Promise((resolve) => setTimeout(resolve));
      wanted = false;
      await work();
    }
    running = false;
  }
  return () => {
    wanted = true;
    if (!running) void run();
  };
}
