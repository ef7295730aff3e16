import { fail, messageOf, ok, type Result } from "../lib";
import { QUERY_CHARS } from "./contract";

export const unreadable = (error: unknown): Result<never> =>
  fail(`The chats could not be read: ${messageOf(error)}`);

/** Hands on what `compute` gives at each `refresh`, until `stop`. */
export function report<T>(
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
        : await compute().then(ok, unreadable);
    if (!stopped) onResult(result);
  });
  return { refresh, stop: () => (stopped = true) };
}

/**
 * Runs `work` soon after a call, and once more if calls come while it runs. The pause lets waiting
 * messages in first, so that a query which has been typed over is never run.
 */
export function coalesce(work: () => Promise<void>): () => void {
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
