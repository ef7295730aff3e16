import { useEffect, useState } from "react";
import type { DraftSession } from "../../chat";

const IDLE_MS = 1500;

/**
 * Whether it is time to load what sending needs: once the user types, `loadFirst` has settled, or
 * the first screen has had a moment to itself. It stays true from then on.
 */
export function useWarmUp(draft: DraftSession, loadFirst?: () => Promise<unknown>): boolean {
  const [warm, setWarm] = useState(false);
  useEffect(() => {
    if (warm) return;
    const begin = (): void => setWarm(true);
    const timer = setTimeout(begin, IDLE_MS);
    const stop = draft.content.subscribe(() => draft.content.get().text && begin());
    loadFirst?.().then(begin, begin);
    return () => {
      clearTimeout(timer);
      stop();
    };
  }, [draft, warm, loadFirst]);
  return warm;
}
