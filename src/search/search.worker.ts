import { fail, messageOf, once, releaseProxy, type Result, serve } from "../lib";
import { openStore } from "../store";
import type { Search } from "./contract";
import { createSearcher } from "./searcher";

const searcher = once(async () => createSearcher(await openStore()));
const ends = new Map<number, () => void>();

type Listener = ((result: Result<unknown>) => void) & { [releaseProxy]?: () => void };

const api = {
  /** Reports until `stop` is called with the same id, and resolves then. */
  async watch(id: number, kind: keyof Search, request: unknown, onResult: Listener): Promise<void> {
    const ended = new Promise<void>((resolve) => ends.set(id, resolve));
    try {
      const stop = (await searcher())[kind](request as never, (result) => onResult(result));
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
};
export type SearchWorker = typeof api;

serve(api);
