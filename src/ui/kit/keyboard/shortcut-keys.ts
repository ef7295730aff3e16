/** The shortcuts that work on every screen. Screens add their own through `useActions`. */
export const SHORTCUTS = {
  palette: "Mod+K",
  sheet: "Mod+/",
  newChat: "Mod+Shift+O",
  search: "Mod+Shift+F",
  chatList: "Mod+Shift+E",
  newerChat: "Alt+Shift+ArrowUp",
  olderChat: "Alt+Shift+ArrowDown",
  settings: "Mod+,",
} as const;

const isApple = (): boolean => /Mac|iPhone|iPad/.test(navigator.platform);

const KEY_NAMES: Record<string, string> = { ArrowUp: "↑", ArrowDown: "↓", Escape: "Esc" };
const APPLE_NAMES: Record<string, string> = { Mod: "⌘", Shift: "⇧", Alt: "⌥" };

/** A shortcut's keys as this device's keyboard labels them. */
export function shortcutKeys(shortcut: string): string[] {
  const names = { Mod: "Ctrl", ...KEY_NAMES, ...(isApple() && APPLE_NAMES) } as typeof KEY_NAMES;
  return shortcut.split("+").map((key) => names[key] ?? key);
}

export function shortcutText(shortcut: string): string {
  return shortcutKeys(shortcut).join(isApple() ? "" : "+");
}

type KeyPress = Pick<KeyboardEvent, "key" | "code" | "ctrlKey" | "metaKey" | "shiftKey" | "altKey">;

export function matchesShortcut(shortcut: string, press: KeyPress, apple = isApple()): boolean {
  const modifiers = shortcut.split("+");
  const key = modifiers.pop() ?? "";
  const [mod, other] = apple ? [press.metaKey, press.ctrlKey] : [press.ctrlKey, press.metaKey];
  if (other || mod !== modifiers.includes("Mod") || press.altKey !== modifiers.includes("Alt"))
    return false;
  // Some layouts need Shift to type a sign, as German does for "/".
  const shiftMayType = /^\W$/.test(key) && !modifiers.includes("Shift");
  if (!shiftMayType && press.shiftKey !== modifiers.includes("Shift")) return false;
  if (press.key.toLowerCase() === key.toLowerCase()) return true;
  // A layout without Latin letters is matched by where the key lies.
  return /^[^ -~]$/.test(press.key) && press.code === `Key${key.toUpperCase()}`;
}
