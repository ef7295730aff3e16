import type { FilePart } from "../../domain";
import { isObject, parseJson } from "../../lib";
import type { Store } from "../../store";
import { webStorage } from "../kit/web-storage";

const KEY = "whittle.edit.";

interface Edit {
  id: string;
  text: string;
  /** Unset while the message's own are unchanged. */
  files?: FilePart[];
}

/** The edit in progress in a chat. It is in the tab's own storage, to outlive its row and a reload. */
export function unsavedEdit(store: Store, chatId: string): Edit | undefined {
  const edit = parseJson(webStorage(store).getItem(KEY + chatId) ?? "");
  if (!isObject(edit)) return undefined;
  const files = Array.isArray(edit.files) ? (edit.files as FilePart[]) : undefined;
  return { id: String(edit.id), text: String(edit.text), files };
}

export function keepEdit(store: Store, chatId: string, edit: Edit | undefined): void {
  try {
    if (edit) webStorage(store).setItem(KEY + chatId, JSON.stringify(edit));
    else webStorage(store).removeItem(KEY + chatId);
  } catch {
    // Too large for that storage: the text is still in the editor.
  }
}
