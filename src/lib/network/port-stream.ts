// Bytes over a MessagePort, since Safari cannot transfer a stream. The reader asks for each chunk.
import type { Bytes } from "../encoding/bytes";
import { messageOf } from "../result";

type Wish = "next" | "cancel";
type Piece = { chunk?: Bytes } | { error: string };

/** Serves a `readFromPort` at the other end. The signal aborts once that has cancelled. Resolves when all is over. */
export function writeToPort(
  port: MessagePort,
  open: (signal: AbortSignal) => AsyncIterator<Bytes>,
): Promise<void> {
  const cancelled = new AbortController();
  const chunks = open(cancelled.signal);
  return new Promise((resolve) => {
    const end = (last: Piece): void => {
      port.postMessage(last);
      port.close();
      cancelled.abort();
      resolve();
    };
    port.onmessage = ({ data }: MessageEvent<Wish>) => {
      if (data !== "next") return end({});
      chunks.next().then(
        (next) => (next.done ? end({}) : port.postMessage({ chunk: next.value } satisfies Piece)),
        (error: unknown) => end({ error: messageOf(error) }),
      );
    };
  });
}

export function readFromPort(port: MessagePort, signal: AbortSignal): ReadableStream<Bytes> {
  const wish = (what: Wish): void => port.postMessage(what);
  const over = new AbortController();
  const end = (): void => {
    wish("cancel");
    port.close();
    over.abort();
  };
  return new ReadableStream({
    start(controller) {
      const abort = (): void => {
        controller.error(signal.reason);
        end();
      };
      if (signal.aborted) abort();
      signal.addEventListener("abort", abort, { signal: over.signal });
    },
    pull: (controller) =>
      new Promise((resolve) => {
        port.onmessage = ({ data }: MessageEvent<Piece>) => {
          if ("error" in data) controller.error(new TypeError(data.error));
          else if (data.chunk) return resolve(controller.enqueue(data.chunk));
          else controller.close();
          resolve(end());
        };
        wish("next");
      }),
    cancel: end,
  });
}
