import type { Store } from "../../store";
import { append } from "./append";

export interface GuestMessage {
  author: string;
  postId: string;
  text: string;
  /** Whether the chat's model is to answer it. */
  asks: boolean;
}

/**
 * Adds a guest's message at the end of the chat. Unlike the user's own, it skips no call that awaits
 * approval, sends nothing that was held, and is not read for commands, mentions or web handlers.
 */
export function addGuestMessage(
  store: Store,
  chatId: string,
  message: GuestMessage,
): Promise<void> {
  const { author, postId, text, asks } = message;
  return store.write(async (tx) => {
    const chat = await tx.get("chats", chatId);
    if (!chat) return;
    const leaf = await tx.get("messages", chat.leafId ?? "");
    const parts = [{ type: "text" as const, text }];
    const prompt = await append(tx, chatId, leaf, { role: "user", parts, author, postId });
    if (!asks) return;
    await append(tx, chatId, prompt, {
      role: "assistant",
      parts: [],
      status: "queued",
      model: chat.model,
      deviceId: store.deviceId,
    });
  });
}
