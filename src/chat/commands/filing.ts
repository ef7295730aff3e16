import type { Chat, ChatSetup } from "../../domain";
import type { Store } from "../../store";

export async function changeChat(
  store: Store,
  id: string,
  patch: Partial<ChatSetup & Pick<Chat, "title" | "isPrivate">>,
): Promise<void> {
  await store.write((tx) => tx.update("chats", id, patch));
}

/** So many chats are changed in one task of the page, which keeps it responsive. */
export const STEP_CHATS = 200;

export type Filing =
  | [field: "pinnedAt" | "archivedAt" | "trashedAt", value: number | undefined]
  | [field: "projectId", value: string | undefined];

/** Sets one field of each chat, and resolves to the function that gives each its own value back. */
export async function fileChats(
  store: Store,
  chats: readonly Chat[],
  [field, value]: Filing,
): Promise<() => Promise<void>> {
  const write = (valueOf: (chat: Chat) => Filing[1]): Promise<void> =>
    store.write(async (tx) => {
      for (let start = 0; start < chats.length; start += STEP_CHATS) {
        const step = chats.slice(start, start + STEP_CHATS);
        await Promise.all(
          step.map((chat) => tx.update("chats", chat.id, { [field]: valueOf(chat) })),
        );
      }
    });
  await write(() => value);
  return () => write((chat) => chat[field]);
}
