import { createLanes, fail, type Result } from "../../../lib";
import { isWait, PARALLEL_REQUESTS, type Request } from "../protocol";

export type Ask = (request: Request) => Promise<unknown>;

interface Asker {
  ask: Ask;
  onReply(id: number, reply: Result<unknown>): void;
  /** Settles when the requests so far have, if any is unanswered. A call waits for writes that it did not await. */
  pending(): Promise<unknown> | undefined;
}

/** Sends the app only a few requests at a time, so that a flood of them waits in here. */
export function createAsker(
  send: (id: number, request: Request) => void,
  inCall: () => boolean,
): Asker {
  const inLane = createLanes();
  const waiting = new Map<number, (reply: Result<unknown>) => void>();
  const unanswered = new Set<Promise<unknown>>();
  let count = 0;

  async function enqueue(request: Request): Promise<Result<unknown>> {
    if (!inCall()) return fail("Storage, files and tools can be used only during a call.");
    const [lane, width] = isWait(request) ? ["waits", PARALLEL_REQUESTS] : ["others", 1];
    const turn = inLane(
      lane,
      width,
      () =>
        new Promise<Result<unknown>>((resolve) => {
          waiting.set(++count, resolve);
          send(count, request);
        }),
    );
    unanswered.add(turn);
    return turn.finally(() => unanswered.delete(turn));
  }

  return {
    async ask(request) {
      // Made before the wait, so that its stack names the tool's line.
      const error = new Error();
      const reply = await enqueue(request);
      if (reply.ok) return reply.value;
      throw Object.assign(error, { message: reply.error });
    },
    onReply(id, reply) {
      waiting.get(id)?.(reply);
      waiting.delete(id);
    },
    pending: () => (unanswered.size > 0 ? Promise.allSettled(unanswered) : undefined),
  };
}
