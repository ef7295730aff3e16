import { fail, type Result } from "../../../lib";
import type { Request } from "../protocol";

export type Ask = (request: Request) => Promise<unknown>;

interface Asker {
  ask: Ask;
  onReply(reply: Result<unknown>): void;
  /** Settles with the last request, if any is unanswered. A call waits for writes that it did not await. */
  pending(): Promise<unknown> | undefined;
}

/** Sends requests to the app one at a time, so that a flood of them waits in here. */
export function createAsker(send: (request: Request) => void, inCall: () => boolean): Asker {
  let last: Promise<unknown> | undefined;
  let onReply: ((reply: Result<unknown>) => void) | undefined;

  async function enqueue(request: Request): Promise<Result<unknown>> {
    if (!inCall()) return fail("Storage and files can be used only during a call.");
    const turn = Promise.resolve(last).then(
      () =>
        new Promise<Result<unknown>>((resolve) => {
          onReply = resolve;
          send(request);
        }),
    );
    last = turn;
    const reply = await turn;
    if (last === turn) last = undefined;
    return reply;
  }

  return {
    async ask(request) {
      // Made before the wait, so that its stack names the tool's line.
      const error = new Error();
      const reply = await enqueue(request);
      if (reply.ok) return reply.value;
      throw Object.assign(error, { message: reply.error });
    },
    onReply: (reply) => onReply?.(reply),
    pending: () => last,
  };
}
