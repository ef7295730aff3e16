import { useRef, useState } from "react";
import { attempt } from "./layout/toast";

/**
 * Runs one piece of work at a time for an event handler, and says whether it is under way. A start
 * during a run is ignored, and a failure is shown to the user.
 */
export function useTask(): [busy: boolean, start: (work: () => unknown) => void] {
  const [busy, setBusy] = useState(false);
  // State would let two events through before the next render.
  const running = useRef(false);

  async function run(work: () => unknown): Promise<void> {
    running.current = true;
    setBusy(true);
    try {
      await work();
    } finally {
      running.current = false;
      setBusy(false);
    }
  }
  return [busy, (work) => void (running.current || attempt(run(work)))];
}
