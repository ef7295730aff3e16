const PING_MS = 1000;
/** Pings are counted, not timed, so a waiter that was itself frozen draws no conclusion. */
const UNANSWERED_PINGS = 5;

/** Why `lost` aborted. */
export const LOCK_LOST = new DOMException("Another tab took over the work", "AbortError");

/**
 * Runs `work` once no other tab holds the named lock. A system that freezes a tab leaves its locks
 * held, so a visible tab takes the lock from a holder that has stopped answering. When that one
 * thaws, `lost` aborts, and it must write no more. `signal` ends the wait.
 */
export function withTabLock<T>(
  name: string,
  work: (lost: AbortSignal) => Promise<T>,
  signal?: AbortSignal,
): Promise<T> {
  const channel = new BroadcastChannel(`lock ${name}`);
  const lost = new AbortController();
  const waiting = new AbortController();
  let working: Promise<T> | undefined;
  let unanswered = 0;
  let takeOver = (): void => undefined;
  const pinger = setInterval(() => {
    if (document.hidden) unanswered = 0;
    else if (unanswered++ < UNANSWERED_PINGS) channel.postMessage("ping");
    else takeOver();
  }, PING_MS);
  channel.onmessage = ({ data }: MessageEvent<"ping" | "pong">) => {
    if (data === "pong") unanswered = 0;
    else if (working && !lost.signal.aborted) channel.postMessage("pong");
  };

  const hold = (): Promise<T> => {
    clearInterval(pinger);
    return (working ??= work(lost.signal));
  };
  return new Promise<T>((resolve, reject) => {
    const refused = (error: Error): void => {
      if (!working) return reject(error);
      lost.abort(LOCK_LOST);
      resolve(working);
    };
    takeOver = () => {
      clearInterval(pinger);
      waiting.abort();
      navigator.locks.request(name, { steal: true }, hold).then(resolve, refused);
    };
    const either = AbortSignal.any(signal ? [signal, waiting.signal] : [waiting.signal]);
    navigator.locks
      .request(name, { signal: either }, hold)
      .then(resolve, (error: Error) => waiting.signal.aborted || refused(error));
  }).finally(() => {
    clearInterval(pinger);
    channel.close();
  });
}
