import { prepareNewChat } from "../../chat";
import type { ChatSetup } from "../../domain";
import { createSignal } from "../../lib";
import type { Store } from "../../store";
import { attempt, showToast } from "../kit/layout/toast";

export interface OpenChat {
  /** Unset until the chat has a message. */
  id: string | undefined;
  setup: ChatSetup;
  change: (patch: Partial<ChatSetup>) => void;
}

/** The chat on screen, if there is one, for the command palette to act on. */
export const openChat = createSignal<OpenChat | undefined>(undefined);

/** Changes the chat on screen and says that it is `done`, or else starts a chat that is set up so. */
export function changeOrStartChat(
  store: Store,
  navigate: (path: string) => void,
  patch: Partial<ChatSetup>,
  done: string,
): void {
  const chat = openChat.get();
  if (!chat) return attempt(prepareNewChat(store, { setup: patch }).then(() => navigate("/new")));
  chat.change(patch);
  showToast({ text: done });
}
