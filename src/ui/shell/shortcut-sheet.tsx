import { type ReactNode, useState } from "react";
import { Dialog } from "../kit/dialogs/dialog";
import { currentActions } from "../kit/keyboard/actions";
import { shortcutKeys, SHORTCUTS } from "../kit/keyboard/shortcut-keys";
import styles from "./shortcut-sheet.module.css";

type Line = readonly [label: string, shortcut: string];

const IN_A_CHAT: Line[] = [
  ["Send", "Enter"],
  ["New line", "Shift+Enter"],
  ["Add without asking the model", "Alt+Enter"],
  ["Edit your last message", "ArrowUp"],
  ["Stop the answer", "Escape"],
  ["Find in this chat", "Mod+F"],
];

const IN_A_LIST: Line[] = [
  ["Next or previous chat", "↓ ↑"],
  ["Select", "Space"],
  ["Select a range", "Shift+↓ ↑"],
  ["Select all", "Mod+A"],
  ["Rename", "F2"],
  ["Delete", "Delete"],
  ["Menu", "Shift+F10"],
];

const IN_AN_EDITOR: Line[] = [
  ["Comment or uncomment", "Mod+/"],
  ["Find and replace", "Mod+F"],
  ["Let Tab leave the editor", "Escape"],
];

/** The shortcuts that are on offer now, and the keys of the composer, the chat list and the code editor. */
export function ShortcutSheet({ onClose }: { onClose: () => void }): ReactNode {
  const [offered] = useState(() =>
    currentActions().flatMap(({ label, shortcut }): Line[] =>
      shortcut ? [[label, shortcut]] : [],
    ),
  );
  const groups: Record<string, Line[]> = {
    Commands: [
      ["Command palette", SHORTCUTS.palette],
      ...offered.filter(([, shortcut]) => !IN_A_CHAT.some(([, listed]) => listed === shortcut)),
    ],
    "In a chat": IN_A_CHAT,
    "In a list of chats": IN_A_LIST,
    "In a code editor": IN_AN_EDITOR,
  };
  return (
    <Dialog title="Keyboard shortcuts" wide onClose={onClose}>
      {/* It scrolls on a small screen, and holds no control that the keyboard could reach it by. */}
      <div className={styles.sheet} tabIndex={0} data-autofocus>
        {Object.entries(groups).map(([title, lines]) => (
          <section key={title}>
            <h3>{title}</h3>
            <dl>
              {lines.map(([label, shortcut]) => (
                <div key={label}>
                  <dt>{label}</dt>
                  <dd>
                    {shortcutKeys(shortcut).map((key) => (
                      <kbd key={key}>{key}</kbd>
                    ))}
                  </dd>
                </div>
              ))}
            </dl>
          </section>
        ))}
      </div>
    </Dialog>
  );
}
