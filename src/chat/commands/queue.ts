import { filesOf, HELD, type Message, stopped, textOf } from "../../domain";
import type { Store, Writer } from "../../store";

/**
 * Keeps back the messages that were queued behind an interrupted answer. They were written to
 * follow all of it, so the user chooses between going on with it and sending them now.
 */
export async function holdBehind(tx: Writer, { chatId, depth, deviceId }: Message): Promise<void> {
  for (const message of await tx.messagesWithStatus(["queued"]))
    if (message.chatId === chatId && message.depth > depth && message.deviceId === deviceId)
      await tx.update("messages", message.id, { failure: HELD });
}

export async function releaseHeld(tx: Writer, chatId: string): Promise<void> {
  for (const message of await tx.messagesWithStatus(["queued"]))
    if (message.chatId === chatId && message.failure?.kind === HELD.kind)
      await tx.update("messages", message.id, { failure: undefined });
}

/** Cancels a message that has not gone out, and returns its text and files to the chat's draft. */
export function unqueue(store: Store, { id, chatId }: Message): Promise<void> {
  return store.write(async (tx) => {
    const queued = await tx.messagesWithStatus(["queued"]);
    const prompt = queued.find((message) => message.id === id);
    if (!prompt) return;
    for (const message of [prompt, ...queued.filter(({ parentId }) => parentId === id)])
      await tx.update("messages", message.id, {
        ...stopped(message),
        parts: [],
        hooked: undefined,
        outside: undefined,
        trashedAt: Date.now(),
      });
    const draft = await tx.get("drafts", chatId);
    await tx.put("drafts", {
      id: chatId,
      outside: [prompt.outside, draft?.outside].filter(Boolean).join("\n") || undefined,
      text: [prompt.hooked?.text ?? textOf(prompt.parts), draft?.text].filter(Boolean).join("\n\n"),
      files: [...filesOf(prompt.parts), ...(prompt.hooked?.files ?? []), ...(draft?.files ?? [])],
    });
  });
}

/** Has a queued message go to the model at the next round of the turn that it waits for. */
export async function interject(store: Store, { id }: Message): Promise<void> {
  await store.write((tx) => tx.update("messages", id, { interjects: true }));
}
