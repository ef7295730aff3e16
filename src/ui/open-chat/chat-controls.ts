import { createContext, useContext } from "react";
import type { SendChoices, Turns } from "../../chat";
import type { Message, ModelRef } from "../../domain";

/** The dialogs and bars of the chat screen. One is open at a time. */
export type Panel =
  | { name: "model" | "compare" | "tools" | "settings" | "context" | "help" | "prompts" }
  | { name: "share" | "find" | "files" | "opening" }
  | { name: "retry" | "unlock"; message: Message };

/** What the parts of the chat screen share. It changes rarely, so that messages are seldom drawn again. */
export interface ChatControls {
  /** The model that the next message goes to. */
  model: ModelRef | undefined;
  /** Does something in the chat, and tells the user if it fails. */
  act: (action: (turns: Turns) => Promise<unknown>) => void;
  open: (panel: Panel) => void;
}

/** Unset where messages are only read, as on a shared page. */
export const ChatControlsContext = createContext<ChatControls | undefined>(undefined);

export function useChatControls(): ChatControls {
  const controls = useContext(ChatControlsContext);
  if (!controls) throw new Error("useChatControls was called outside the chat screen");
  return controls;
}

export const NO_CHOICES: SendChoices = {};
