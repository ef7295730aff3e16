import { amongPeers } from "../store";

const LOCK = amongPeers("whittle-sync-leader");

/**
 * Calls `lead` whenever this tab becomes the one that runs sync, with a signal for when it no longer
 * is. A tab that comes into view takes over, as a browser may freeze a hidden one that holds the lock.
 */
export function contendForLead(lead: (deposed: AbortSignal) => void, stop: AbortSignal): void {
  let term = new AbortController();

  function request(steal: boolean): void {
    term.abort();
    const own = (term = new AbortController());
    const { signal } = own;
    const held = navigator.locks.request(LOCK, steal ? { steal } : { signal }, async () => {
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

  document.addEventListener("visibilitychange", () => !document.hidden && request(true), {
    signal: stop,
  });
  stop.addEventListener("abort", () => term.abort());
  request(!document.hidden);
}
