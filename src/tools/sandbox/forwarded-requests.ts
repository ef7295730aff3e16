import { LIMITS } from "../../domain";
import { chunksOf, fail, ok, type Result, sendPacked, unpackRequest, writeToPort } from "../../lib";

/** Passes a tool's request on if it is for one of `origins`, and gives the port that its response comes through. */
export function forwardFor(
  packed: ArrayBuffer,
  origins: readonly string[],
  callEnded: AbortSignal,
): Result<MessagePort> {
  const url = unpackRequest(new Uint8Array(packed))?.url;
  const origin = url === undefined ? "" : new URL(url).origin;
  if (!origins.includes(origin)) return fail("This tool is not allowed to reach that origin.");
  const { port1, port2 } = new MessageChannel();
  void writeToPort(port1, async function* (cancelled) {
    // A sandbox that is removed cancels nothing.
    const lapsed = AbortSignal.timeout(LIMITS.toolMaxTimeoutMs);
    const signal = AbortSignal.any([cancelled, callEnded, lapsed]);
    yield* chunksOf(await sendPacked(origin, new Blob([packed]), signal));
  });
  return ok(port2);
}
