import {
  type CallPart,
  callsOf,
  type Message,
  needsApproval,
  type ToolRef,
  webChoices,
} from "../../domain";
import { parseObject } from "../../lib";

import { changeSetting, type Store } from "../../store";
import { nearest } from "../commands/append";
import type { Dependencies } from "../loop/dependencies";
import { mayRunAlone, setAllowedInChat } from "./approval";
import { changeCall } from "./call-parts";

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
      parts: parts.map((part) =>
        part.type === "call" &&
        (part.callId === callId || (part.callId.startsWith(`${callId}.`) && part.callerId))
          ? { ...part, withheld: undefined }
          : part,
      ),
      ...(last?.id === message.id && status === "done" && parts.at(-1)?.type === "call"
        ? { status: "queued" as const, deviceId: store.deviceId }
        : {}),
    }));
  });
}

/** A host is for `fetch_page`, in every chat. */
export type Where = "chat" | "everywhere" | { host: string };

/** Lets a tool run without asking. The call that this was chosen on runs, and so do the tool's others in the message that now need no approval. */
export async function allow(
  deps: Dependencies,
  given: Message,
  chosen: { callId: string; args?: string },
  ref: ToolRef,
  where: Where,
): Promise<void> {
  const { store } = deps;
  const { id, chatId } = given;
  const toolbox = await deps.toolbox();
  if (typeof where === "object")
    await changeSetting(store, webChoices, ({ hosts = [], ...rest }) => ({
      ...rest,
      hosts: [...new Set([...hosts, where.host])],
    }));
  else if (where === "everywhere") await toolbox.setAutoRun(ref, true);
  else await setAllowedInChat(store, chatId, ref, (await toolbox.resolve([ref]))[0]);
  await decide(store, given, chosen.callId, "run", chosen.args);
  const [chat, message] = [
    await store.read.get("chats", chatId),
    await store.read.get("messages", id),
  ];
  if (!chat || !message) return;
  for (const call of callsOf(message.parts)) {
    const args = call.tool === ref && needsApproval(call) && parseObject(call.args);
    if (args && (await mayRunAlone(deps, chat, ref, args, () => store.read.branch(id))))
      await decide(store, message, call.callId, "run");
  }
}
