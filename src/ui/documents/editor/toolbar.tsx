import { openSearchPanel } from "@codemirror/search";
import type { Command, EditorView } from "@codemirror/view";
import {
  Bold,
  Code,
  Heading,
  Image,
  Italic,
  Link,
  List,
  ListChecks,
  ListOrdered,
  type LucideIcon,
  Redo2,
  Search,
  SquareCode,
  Strikethrough,
  Table,
  TextQuote,
  Undo2,
} from "lucide-react";
import { type ReactNode, useRef } from "react";
import type { DocumentSession } from "../../../library/documents";
import { IconButton } from "../../kit/controls/button";
import { MenuButton, type MenuItem } from "../../kit/controls/menu";
import { shortcutText } from "../../kit/keyboard/shortcut-keys";
import { attempt } from "../../kit/layout/toast";
import styles from "./editor.module.css";
import { type Format, FORMATS } from "./formatting";
import { insertImage } from "./pasting";

type Icons = [keyof typeof FORMATS, LucideIcon][];

const SHOWN: Icons = [
  ["heading", Heading],
  ["bold", Bold],
  ["italic", Italic],
  ["link", Link],
  ["bullets", List],
  ["tasks", ListChecks],
];
const IN_MENU: Icons = [
  ["numbers", ListOrdered],
  ["quote", TextQuote],
  ["struck", Strikethrough],
  ["code", Code],
  ["codeBlock", SquareCode],
  ["table", Table],
];

export function Toolbar({
  view,
  session,
}: {
  view: EditorView | undefined;
  session: DocumentSession;
}): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  function perform(command: Command): void {
    view?.focus();
    if (view) command(view);
  }
  const item = ({ label, shortcut, run }: Format, icon: LucideIcon): MenuItem => ({
    label,
    icon,
    hint: shortcut && shortcutText(shortcut),
    run: () => perform(run),
  });

  return (
    <div role="group" aria-label="Formatting" className={styles.toolbar}>
      {SHOWN.map(([name, icon]) => {
        const { label, hint, run } = item(FORMATS[name], icon);
        return (
          <IconButton
            key={name}
            {...{ icon, label }}
            title={hint ? `${label} (${hint})` : label}
            // A phone's keyboard would close and open again.
            onMouseDown={(event) => event.preventDefault()}
            onClick={run}
          />
        );
      })}
      <MenuButton
        label="More formatting"
        items={[
          ...IN_MENU.map(([name, icon]) => item(FORMATS[name], icon)),
          { label: "Image", icon: Image, run: () => input.current?.click() },
          "separator",
          item({ label: "Undo", shortcut: "Mod+Z", run: () => !!session.undo.undo() }, Undo2),
          item({ label: "Redo", shortcut: "Mod+Shift+Z", run: () => !!session.undo.redo() }, Redo2),
          item({ label: "Find and replace", shortcut: "Mod+F", run: openSearchPanel }, Search),
        ]}
      />
      <input
        ref={input}
        type="file"
        accept="image/png,image/jpeg,image/gif,image/webp"
        aria-label="Insert an image"
        hidden
        onChange={({ target }) => {
          const [file] = target.files ?? [];
          if (view && file) attempt(insertImage(view, file));
          target.value = "";
        }}
      />
    </div>
  );
}
