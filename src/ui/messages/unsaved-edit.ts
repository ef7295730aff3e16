import { isObject, parseJson } from "../../lib";

const KEY = "whittle.edit.";

/** The edit in progress in a chat. It is in the tab's own storage, to outlive its row and a reload. */
export function unsavedEdit(chatId: string): { id: string; text: string } | undefined {
  const edit = parseJson(sessionStorage.getItem(KEY + chatId) ?? "");
  return isObject(edit) ? { id: String(edit.id), text: String(edit.text) } : undefined;
}

export function keepEdit(chatId: string, edit: { id: string; text: string } | undefined): void {
  try {
    if (edit) sessionStorage.setItem(KEY + chatId, JSON.stringify(edit));
    else sessionStorage.removeItem(KEY + chatId);
  } catch {
    // Too large for that storage: the text is still in the editor.
  }
}
