import { contendForLock } from "../lib";
import { amongPeers } from "../store";

const LOCK = amongPeers("whittle-sync-leader");

/**
 * Calls `lead` whenever this tab becomes the one that runs sync, with a signal for when it no longer
 * is. A tab that comes into view takes over, as a browser may freeze a hidden one that holds the lock.
 */
export function contendForLead(lead: (deposed: AbortSignal) => void, stop: AbortSignal): void {
  const takeOver = contendForLock(LOCK, lead, stop);
  document.addEventListener("visibilitychange", () => !document.hidden && takeOver(), {
    signal: stop,
  });
}
