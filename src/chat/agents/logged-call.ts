import * as z from "zod/mini";
import {
  type CallPart,
  type Chat,
  defineSetting,
  isUnfinished,
  modelCallsOf,
  newChat,
  newMessage,
  stopped,
} from "../../domain";
import { dateStamp, type JsonObject, newId } from "../../lib";
import type { Store, Writer } from "../../store";
import type { ToolInfo } from "../../tools";
import { mayRunAlone } from "../calls/approval";
import { append } from "../commands/append";
import { NO_STANDARD } from "../drafts/standard-set";
import type { Dependencies } from "../loop/dependencies";

/** Today's chat for each agent. A day bounds its length, and the leave that was given “for this chat”. */
const agentLogs = defineSetting(
  "local",
  "agentLogs",
  z.array(z.object({ client: z.string(), day: z.string(), chatId: z.string() })),
  [],
);

interface AgentCall {
  client: string;
  tool: ToolInfo;
  args: JsonObject;
}

/**
 * Adds the call to the agent's chat, where the turn loop treats it as it does a model's. Resolves to
 * the call once it has ended in any way, or to undefined if it was deleted.
 */
export async function runLogged(
  deps: Dependencies,
  wake: (chatId: string) => void,
  { client, tool, args }: AgentCall,
  signal: AbortSignal,
): Promise<CallPart | undefined> {
  const { store } = deps;
  const call: CallPart = {
    ...{ type: "call", callId: newId(), name: tool.name, tool: tool.ref },
    ...{ args: JSON.stringify(args), state: "pending" },
  };
  const fields = { role: "app", kind: "agent", deviceId: store.deviceId } as const;
  const chat = await store.write((tx) => logFor(tx, client));
  // The rules look at the branch with the call in it, and so see that an agent has a say there.
  const approved = await mayRunAlone(deps, chat, tool.ref, args, async () => [
    ...(chat.leafId ? await store.read.branch(chat.leafId) : []),
    newMessage(chat.id, undefined, { ...fields, parts: [call] }),
  ]);
  const { id } = await store.write(async (tx) => {
    const leafId = (await tx.get("chats", chat.id))?.leafId;
    const parts = [{ ...call, approved }];
    const leaf = await tx.get("messages", leafId ?? "");
    return append(tx, chat.id, leaf, { ...fields, status: "waiting", parts });
  });
  wake(chat.id);

  await ended(store, chat.id, id, signal);
  // Nobody waits for it any more, so it must not run on a later click.
  const last = await store.write((tx) => tx.update("messages", id, stopped));
  wake(chat.id);
  return modelCallsOf(last?.parts ?? [])[0];
}

async function logFor(tx: Writer, client: string): Promise<Chat> {
  const day = dateStamp();
  const logs = (await tx.setting(agentLogs)).filter((log) => log.day === day);
  const known = await tx.get("chats", logs.find((log) => log.client === client)?.chatId ?? "");
  if (known && known.trashedAt === undefined) return known;
  const title = `Calls from ${client || "another agent"}`;
  const chat = await tx.put("chats", newChat({ title, standard: NO_STANDARD }));
  const others = logs.filter((log) => log.client !== client);
  await tx.set(agentLogs, [...others, { client, day, chatId: chat.id }]);
  return chat;
}

/** Resolves when the message is finished or deleted, in whichever tab, or when the signal aborts. */
function ended(store: Store, chatId: string, id: string, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const stopWatching = store.live(
      async () => {
        const [chat, message] = await Promise.all([
          store.read.get("chats", chatId),
          store.read.get("messages", id),
        ]);
        return (
          !message || !isUnfinished(message) || (chat?.trashedAt ?? message.trashedAt) !== undefined
        );
      },
      (isOver) => isOver && end(),
      end,
    );
    function end(): void {
      stopWatching();
      signal.removeEventListener("abort", end);
      resolve();
    }
    if (signal.aborted) end();
    signal.addEventListener("abort", end);
  });
}
