/**
 * Calls `lead` whenever this tab becomes the one to do a lasting job, with a signal for when it no
 * longer is. A tab in view starts by taking the job over, and the function that is returned does so again.
 */
export function contendForLock(
  name: string,
  lead: (deposed: AbortSignal) => void,
  stop: AbortSignal,
): () => void {
  let term = new AbortController();

  function request(steal: boolean): void {
    term.abort();
    const own = (term = new AbortController());
    const { signal } = own;
    const held = navigator.locks.request(name, steal ? { steal } : { signal }, async () => {
      if (signal.aborted) return;
      lead(signal);
      await new Promise((resolve) => signal.addEventListener("abort", resolve));
    });
    // It rejects when another tab steals the lock, and this one then waits its turn.
    held.catch((error: unknown) => {
      const wasStolen = error instanceof DOMException && error.name === "AbortError";
      if (wasStolen && !signal.aborted) request(false);
    });
  }

  stop.addEventListener("abort", () => term.abort());
  request(!document.hidden);
  return () => request(true);
}
