import type { Services } from "../../app";
import { type CodeInMessage, documentFromMessage } from "../../chat/documents";
import type { Message } from "../../domain";

/** Makes a document of the message, or of one block of code in it, and shows it beside the chat. */
export async function openAsDocument(
  services: Services,
  message: Message,
  block?: CodeInMessage,
): Promise<void> {
  const made = await documentFromMessage(await services.documents(), message, block);
  if (!made.ok) throw new Error(made.error);
  services.shownDocument.set({ chatId: message.chatId, id: made.value });
}
