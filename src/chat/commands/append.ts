import {
  callsOf,
  isReadable,
  isUnfinished,
  type Message,
  needsApproval,
  newMessage,
  type Part,
} from "../../domain";
import type { Reader, Writer } from "../../store";
import { releaseHeld } from "./queue";

export type MessageFields = Parameters<typeof newMessage>[2];

/** Stores a message below `parent`, and makes it the end of the chat's current branch. */
export async function append(
  tx: Writer,
  chatId: string,
  parent: Pick<Message, "id" | "depth"> | undefined,
  fields: MessageFields,
): Promise<Message> {
  const message = await tx.put("messages", newMessage(chatId, parent, fields));
  await tx.update("chats", chatId, { leafId: message.id, activeAt: message.createdAt });
  return message;
}

export function appendSibling(tx: Writer, of: Message, fields: MessageFields): Promise<Message> {
  const parent = of.parentId === null ? undefined : { id: of.parentId, depth: of.depth - 1 };
  return append(tx, of.chatId, parent, fields);
}

/** The first message that is not deleted and passes `test`, going up from the one with this id. */
export async function nearest(
  read: Reader,
  id: string | null,
  test: (message: Message) => boolean = () => true,
): Promise<Message | undefined> {
  let message = await read.get("messages", id ?? "");
  while (message && (message.trashedAt !== undefined || !test(message))) {
    const parent = await read.get("messages", message.parentId ?? "");
    message = parent && parent.depth < message.depth ? parent : undefined;
  }
  return message;
}

/** The reply, at or above this message, that whatever comes below it must wait for. */
export async function replyUnderWay(read: Reader, id: string | null): Promise<Message | undefined> {
  const reply = await nearest(
    read,
    id,
    (message) => message.role === "assistant" || (message.role === "app" && isUnfinished(message)),
  );
  return reply && isUnfinished(reply) ? reply : undefined;
}

/**
 * The message that the next one goes below. Writing on sends the messages that were held, and skips
 * the calls that still await approval; those that were approved run to their end.
 */
export async function closeLeaf(tx: Writer, chatId: string): Promise<Message | undefined> {
  await releaseHeld(tx, chatId);
  const chat = await tx.get("chats", chatId);
  const leaf = (await tx.get("messages", chat?.leafId ?? "")) ?? (await tx.messages(chatId)).at(-1);
  await skipApprovals(tx, (message) => message.chatId === chatId);
  return leaf;
}

/** Skips the calls that await approval in the messages that pass `test`. */
export async function skipApprovals(
  tx: Writer,
  test: (message: Message) => boolean,
): Promise<void> {
  for (const message of await tx.messagesWithStatus(["waiting"])) {
    if (!test(message) || !isReadable(message)) continue;
    const parts = message.parts.map((part): Part =>
      part.type === "call" && needsApproval(part) ? { ...part, state: "skipped" } : part,
    );
    const open = callsOf(parts).some(({ state }) => state === "pending" || state === "running");
    await tx.update("messages", message.id, { parts, status: open ? "waiting" : "done" });
  }
}

/** Whether a message that interjects waits below the answer. The answer then ends, and that message's own goes on with the work. */
export async function isInterjected(read: Reader, answer: Message): Promise<boolean> {
  for (const queued of await read.messagesWithStatus(["queued"]))
    if (queued.interjects && queued.chatId === answer.chatId && queued.depth > answer.depth)
      if (
        (await nearest(read, queued.parentId, ({ depth }) => depth <= answer.depth))?.id ===
        answer.id
      )
        return true;
  return false;
}
