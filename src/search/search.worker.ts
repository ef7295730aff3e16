import type { ChatQuestion, FileQuestion, FileReader, OnProgress } from "../domain";
import { fail, messageOf, once, releaseProxy, type Result, serve } from "../lib";
import { openStore } from "../store";
import type { Embedder } from "./contract";
import { createRanker } from "./ranking/ranker";
import { createSearcher } from "./searcher";

const TURN_WAIT_MS = 10_000;

export type WatchKind = "library" | "chat" | "ranked" | "index";
export type PageEmbedder = Omit<Embedder, "inTurn">;

/** Keys and models are the page's, so it does the embedding. It says how before it asks for anything. */
let page: PageEmbedder;

/** Taking turns only saves work, so a tab that is frozen with the lock is not waited for. */
async function inTurn<T>(work: () => Promise<T>): Promise<T> {
  const signal = AbortSignal.timeout(TURN_WAIT_MS);
  try {
    return await navigator.locks.request("whittle-embedding", { signal }, work);
  } catch (error) {
    if (error !== signal.reason) throw error;
    return work();
  }
}

const search = once(async () => {
  const store = await openStore();
  const ranker = createRanker(store, {
    model: () => page.model(),
    embed: (...job) => page.embed(...job),
    inTurn,
  });
  return { ...createSearcher(store), ...ranker };
});
const ends = new Map<number, () => void>();

type Lent<T> = T & { [releaseProxy]?: () => void };

const api = {
  use: (embedder: PageEmbedder): void => void (page = embedder),
  /** Reports until `stop` is called with the same id, and resolves then. */
  async watch(
    id: number,
    kind: WatchKind,
    request: unknown,
    onResult: Lent<(result: Result<unknown>) => void>,
  ): Promise<void> {
    const ended = new Promise<void>((resolve) => ends.set(id, resolve));
    try {
      const stop = (await search())[kind](
        request as never,
        (result) => ends.has(id) && onResult(result),
      );
      await ended;
      stop();
    } catch (error) {
      onResult(fail(`The chats could not be opened for searching: ${messageOf(error)}`));
      await ended;
    }
    ends.delete(id);
    onResult[releaseProxy]?.();
  },
  stop: (id: number): void => ends.get(id)?.(),
  inChats: async (question: ChatQuestion, onProgress: Lent<OnProgress>) =>
    (await search()).inChats(question, onProgress).finally(() => onProgress[releaseProxy]?.()),
  inFiles: async (question: FileQuestion, reader: Lent<FileReader>) =>
    (await search()).inFiles(question, reader).finally(() => reader[releaseProxy]?.()),
};
export type SearchWorker = typeof api;

serve(api);
