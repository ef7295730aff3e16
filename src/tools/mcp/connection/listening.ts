import { pause } from "../../../lib";

/** A server is listened to for this long after its last request. */
const LINGER_MS = 30_000;
/** Some servers send no headers before their first event. */
const OPENING_MS = 1000;
/** Over HTTP/1.1 a browser has six connections to an origin, and requests need some of them. */
const MOST_STREAMS_PER_ORIGIN = 2;

/** The streams that are open, oldest first. The limit is the browser's, so all servers share this. */
const streams = new Map<AbortController, string>();

export interface Listening {
  /** Listens during the work and for a while after it. `hasMissed` says that changes may have gone unheard. */
  during<T>(work: (hasMissed: boolean) => Promise<T>): Promise<T>;
  stop(): void;
}

/** `open` rejects if the server has no such stream. */
export function createListening(
  origin: string,
  open: (signal: AbortSignal) => Promise<{ ended: Promise<unknown> }>,
): Listening {
  let stream: { control: AbortController; opened: Promise<unknown> } | undefined;
  let users = 0;
  let timer: ReturnType<typeof setTimeout> | undefined;

  function start(): NonNullable<typeof stream> {
    const others = [...streams].filter(([, other]) => other === origin);
    if (others.length >= MOST_STREAMS_PER_ORIGIN) others[0]?.[0].abort();
    const control = new AbortController();
    streams.set(control, origin);
    control.signal.addEventListener("abort", () => streams.delete(control));
    const opened = open(control.signal).then(
      ({ ended }) => void ended.then(() => control.abort()),
      () => streams.delete(control),
    );
    return { control, opened: Promise.race([opened, pause(OPENING_MS, control.signal)]) };
  }

  function stop(): void {
    clearTimeout(timer);
    stream?.control.abort();
  }

  return {
    async during(work) {
      clearTimeout(timer);
      users++;
      const hasMissed = stream?.control.signal.aborted ?? true;
      if (hasMissed) stream = start();
      try {
        await stream?.opened;
        return await work(hasMissed);
      } finally {
        if (--users === 0) timer = setTimeout(stop, LINGER_MS);
      }
    },
    stop,
  };
}
