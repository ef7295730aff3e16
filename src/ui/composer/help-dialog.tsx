import type { ReactNode } from "react";
import { COMMANDS } from "../../chat";
import { Dialog } from "../kit/dialogs/dialog";
import { SHORTCUTS, shortcutText } from "../kit/keyboard/shortcut-keys";
import styles from "./composer.module.css";

const ENTRIES = [
  ...COMMANDS.map(({ name, argument, label }) => [`/${name} ${argument ?? ""}`, label]),
  ["@fn:name", "Bring in a tool, and make the model call it"],
  ["@fn:a,b", "Bring in several tools"],
  ["@fn-url:URL", "Review and add a tool from the web"],
  ["Shift+Enter", "New line"],
  ["Alt+Enter", "Add the message without asking the model"],
  ["↑", "Edit your last message"],
  ["Esc", "Stop the answer"],
];

export function HelpDialog({ onClose }: { onClose: () => void }): ReactNode {
  return (
    <Dialog title="Commands and mentions" onClose={onClose}>
      <dl className={styles.help}>
        {[...ENTRIES, [shortcutText(SHORTCUTS.palette), "Every action, chat, tool and model"]].map(
          ([typed, meaning]) => (
            <div key={typed}>
              <dt>
                <code>{typed}</code>
              </dt>
              <dd>{meaning}</dd>
            </div>
          ),
        )}
      </dl>
    </Dialog>
  );
}
