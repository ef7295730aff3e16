/** An answer is saved twice a second, so an upload waits for a pause in the changes, up to a limit. */
const QUIET_MS = 1500;
const MOST_UNSENT_MS = 30_000;
const POLL_MS = { visible: 30_000, hidden: 5 * 60_000 };
const FIRST_RETRY_MS = 4000;
const LAST_RETRY_MS = 5 * 60_000;

/** Decides when the next pass is due. */
export interface Schedule {
  /** There is something new to upload. */
  changed(): void;
  /** A pass has ended, whoever began it. */
  finished(succeeded: boolean): void;
  stop(): void;
}

/** Calls `run` once for each due pass, and never again before `finished`. */
export function createSchedule(run: () => void, isVisible: () => boolean): Schedule {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let failures = 0;
  let unsentSince: number | undefined;
  let isRunning = false;

  function plan(delayMs: number): void {
    clearTimeout(timer);
    timer = setTimeout(() => {
      isRunning = true;
      unsentSince = undefined;
      run();
    }, delayMs);
  }

  function planUpload(since: number): void {
    plan(Math.min(QUIET_MS, since + MOST_UNSENT_MS - performance.now()));
  }

  return {
    changed() {
      unsentSince ??= performance.now();
      if (!isRunning && failures === 0) planUpload(unsentSince);
    },
    finished(succeeded) {
      isRunning = false;
      failures = succeeded ? 0 : failures + 1;
      const backoffMs = Math.min(LAST_RETRY_MS, FIRST_RETRY_MS * 2 ** (failures - 1));
      // The jitter keeps devices that failed together from retrying together.
      if (failures > 0) plan(backoffMs * (0.5 + Math.random() / 2));
      else if (unsentSince !== undefined) planUpload(unsentSince);
      else plan(POLL_MS[isVisible() ? "visible" : "hidden"]);
    },
    stop: () => clearTimeout(timer),
  };
}
