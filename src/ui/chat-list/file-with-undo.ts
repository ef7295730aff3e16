import { fileChats, type Filing, STEP_CHATS } from "../../chat";
import type { Chat } from "../../domain";
import type { Store } from "../../store";
import { showToast, showUndo } from "../kit/layout/toast";

/** Files the chats and, given the words for what was `done`, says so with an Undo. */
export async function fileWithUndo(
  store: Store,
  chats: readonly Chat[],
  filing: Filing,
  done?: string,
  afterUndo?: () => void,
): Promise<void> {
  if (chats.length > STEP_CHATS) showToast({ text: "Changing many chats takes a moment…" });
  const undo = await fileChats(store, chats, filing);
  const subject = chats.length === 1 ? "Chat" : `${chats.length.toLocaleString("en")} chats`;
  if (done) showUndo(`${subject} ${done}`, () => undo().then(afterUndo));
}
