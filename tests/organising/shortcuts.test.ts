import { expect, test } from "vitest";
import { rank } from "../../src/search/rank";
import { matchesShortcut } from "../../src/ui/kit/keyboard/shortcut-keys";

const NONE = { code: "", ctrlKey: false, metaKey: false, shiftKey: false, altKey: false };

test.each([
  ["Ctrl+K", "Mod+K", { key: "k", ctrlKey: true }, false, true],
  ["⌘K on a Mac", "Mod+K", { key: "k", metaKey: true }, true, true],
  ["Ctrl+K on a Mac, which cuts a line", "Mod+K", { key: "k", ctrlKey: true }, true, false],
  ["Ctrl+Shift+K", "Mod+K", { key: "K", ctrlKey: true, shiftKey: true }, false, false],
  ["AltGr+K", "Mod+K", { key: "k", ctrlKey: true, altKey: true }, false, false],
  ["Ctrl+K in Russian", "Mod+K", { key: "л", code: "KeyK", ctrlKey: true }, false, true],
  ["Ctrl+T in Dvorak", "Mod+K", { key: "t", code: "KeyK", ctrlKey: true }, false, false],
  ["Ctrl+/ in German", "Mod+/", { key: "/", ctrlKey: true, shiftKey: true }, false, true],
])("%s is told apart correctly from %s", (_, shortcut, press, apple, expected) => {
  expect(matchesShortcut(shortcut, { ...NONE, ...press }, apple)).toBe(expected);
});

test("names that start with the query come first, then those whose words do", () => {
  const names = ["renew chat", "start a new chat", "new tool", "new chat"];
  expect(rank(names, " NÉW  ch", (name) => name)).toEqual([
    "new chat",
    "start a new chat",
    "renew chat",
  ]);
});
