import { type CallPart, callsOf, type Message, needsApproval, type Part } from "../../domain";

/** The parts with one call changed, if it is in the expected state. */
export function changeCall(
  parts: readonly Part[],
  callId: string,
  expected: CallPart["state"],
  patch: Partial<CallPart>,
): Part[] {
  return parts.map((part) =>
    part.type === "call" && part.callId === callId && part.state === expected
      ? { ...part, ...patch }
      : part,
  );
}

/** The parts, with the status that they give a message whose chat's lock this tab holds. */
export function whileRunning(parts: Part[]): Pick<Message, "parts" | "status"> {
  return { parts, status: callsOf(parts).some(needsApproval) ? "waiting" : "streaming" };
}
