import { type CallPart, callsOf, type Message, needsApproval } from "../../domain";
import type { Store } from "../../store";
import { changeCall } from "../loop/call-run";
import { nearest } from "./append";

export type Decision = "run" | "run-without-sending" | "skip";

const DECISIONS: Record<Decision, Partial<CallPart>> = {
  run: { approved: true },
  "run-without-sending": { approved: true, withheld: true },
  skip: { state: "skipped" },
};

/** Settles a call that awaits approval. The first decision holds, from whichever tab. */
export async function decide(
  store: Store,
  message: Message,
  callId: string,
  decision: Decision,
  editedArgs?: string,
): Promise<void> {
  const patch = {
    ...DECISIONS[decision],
    ...(editedArgs === undefined ? {} : { args: editedArgs }),
  };
  await store.write((tx) =>
    tx.update("messages", message.id, ({ parts, deviceId }) => {
      const decided = parts.some(
        (part) => part.type === "call" && part.callId === callId && part.approved,
      );
      if (decided || deviceId !== store.deviceId) return {};
      const next = changeCall(parts, callId, "pending", patch);
      // `streaming` claims that a tab holds the chat's lock, which only a running call proves.
      const calls = callsOf(next);
      const working = calls.some(({ state }) => state === "running") && !calls.some(needsApproval);
      return working ? { parts: next, status: "streaming" as const } : { parts: next };
    }),
  );
}

/** Lets the model see a result that was kept from it, and asks it to go on if the chat ends there. */
export async function sendResult(store: Store, message: Message, callId: string): Promise<void> {
  await store.write(async (tx) => {
    const last = await nearest(tx, (await tx.get("chats", message.chatId))?.leafId ?? null);
    await tx.update("messages", message.id, ({ parts, status }) => ({
      parts: changeCall(parts, callId, "done", { withheld: undefined }),
      ...(last?.id === message.id && status === "done" && parts.at(-1)?.type === "call"
        ? { status: "queued" as const, deviceId: store.deviceId }
        : {}),
    }));
  });
}
