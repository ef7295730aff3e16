import {
  type ClipboardEvent,
  type KeyboardEvent,
  type ReactNode,
  useEffect,
  useLayoutEffect,
  useRef,
  useState,
} from "react";
import { type DraftSession, type SendRoute, sizeProblem } from "../../chat";
import type { McpServer } from "../../domain";
import { pastedFiles } from "../attachments/use-file-drop";
import { classes } from "../kit/classes";
import { isComposing, isSubmitKey } from "../kit/keyboard/keys";
import { showToast } from "../kit/layout/toast";
import { TOUCH, useMedia } from "../kit/use-media";
import type { Wanted } from "../mcp/from-server";
import styles from "./composer.module.css";
import { useSuggestions } from "./use-suggestions";

const LONG_PASTE_CHARS = 8000;
const PASTE_NAME = "Pasted text.txt";
const SIZES_ITSELF = CSS.supports("field-sizing", "content");

const pastedFile = (text: string): File => new File([text], PASTE_NAME, { type: "text/plain" });

interface MessageFieldProps {
  draft: DraftSession;
  text: string;
  placeholder: string;
  onSend: (route: SendRoute) => void;
  onFiles: (files: File[]) => void;
  onProblem: (problem: string) => void;
  servers: readonly McpServer[];
  onPrompt: (wanted: Wanted) => void;
  onEditLast: () => void;
  onEscape: (() => void) | undefined;
}

/** The text box, with its keys, its pasting and its completions. */
export function MessageField(props: MessageFieldProps): ReactNode {
  const { draft, text, placeholder } = props;
  const touch = useMedia(TOUCH);
  const field = useRef<HTMLTextAreaElement>(null);
  const [caret, setCaret] = useState(0);

  const suggestions = useSuggestions(
    text,
    caret,
    (from, insert) => {
      const box = field.current;
      box?.setRangeText(insert, from, caret, "end");
      draft.change({ text: box?.value ?? "" });
      setCaret(from + insert.length);
    },
    props.servers,
    props.onPrompt,
  );

  // On a phone the keyboard would cover the chat that was just opened. The list keeps its own focus.
  useEffect(() => {
    if (!touch && !document.activeElement?.closest("nav :focus-visible")) field.current?.focus();
  }, [draft, touch]);

  useLayoutEffect(() => {
    const box = field.current;
    if (SIZES_ITSELF || !box || text.length > LONG_PASTE_CHARS) return;
    box.style.height = "auto";
    box.style.height = `${box.scrollHeight}px`;
  }, [text]);

  function onKeyDown(event: KeyboardEvent): void {
    if (suggestions.handleKey(event) || isComposing(event)) return;
    if (event.key === "Escape") return props.onEscape?.();
    if (event.key === "ArrowUp" && !text && !event.altKey && !event.shiftKey) props.onEditLast();
    else if (isSubmitKey(event) && (!touch || event.metaKey || event.ctrlKey))
      props.onSend(event.altKey ? "nobody" : "auto");
    else return;
    event.preventDefault();
  }

  function onPaste(event: ClipboardEvent): void {
    const pasted = event.clipboardData.getData("text/plain");
    const files = pastedFiles(event.clipboardData);
    const wantsFiles = files.length > 0;
    if (!wantsFiles && pasted.length <= LONG_PASTE_CHARS) return;
    event.preventDefault();
    if (wantsFiles) return props.onFiles(files);
    props.onFiles([pastedFile(pasted)]);
    const inline = (): void => {
      const current = draft.content.get();
      const attached = current.files.findLast(({ name }) => name === PASTE_NAME);
      draft.change({
        text: current.text + pasted,
        files: current.files.filter((file) => file !== attached),
      });
    };
    showToast({
      text: "The long paste became an attachment.",
      action: sizeProblem(pasted) ? undefined : { label: "Paste as text", run: inline },
    });
  }

  const { items, active } = suggestions;
  useEffect(() => {
    document.getElementById(`suggestion-${active}`)?.scrollIntoView({ block: "nearest" });
  }, [active]);
  return (
    <>
      {items.length > 0 && (
        <ul id="suggestions" role="listbox" aria-label="Suggestions" className={styles.suggestions}>
          {items.map((item, index) => (
            <li
              key={index}
              id={`suggestion-${index}`}
              role="option"
              aria-selected={index === active}
              onMouseDown={(event) => event.preventDefault()}
              onClick={() => suggestions.accept(item)}
            >
              <code>{item.label}</code>
              <span className="muted truncate">{item.hint}</span>
            </li>
          ))}
        </ul>
      )}
      <textarea
        ref={field}
        id="composer"
        // A browser writes a field's text to its own disk, to restore the session.
        autoComplete="off"
        aria-label="Message"
        aria-autocomplete="list"
        aria-controls={items.length > 0 ? "suggestions" : undefined}
        aria-activedescendant={items.length > 0 ? `suggestion-${active}` : undefined}
        dir="auto"
        rows={1}
        spellCheck={text.length <= LONG_PASTE_CHARS}
        className={classes(styles.field, text.length > LONG_PASTE_CHARS && styles.full)}
        placeholder={placeholder}
        value={text}
        onChange={({ target }) => {
          draft.change({ text: target.value });
          setCaret(target.selectionStart);
        }}
        onSelect={({ currentTarget }) => setCaret(currentTarget.selectionStart)}
        onKeyDown={onKeyDown}
        onPaste={onPaste}
        onBeforeInput={(event) => {
          // Phone keyboards paste by typing. Laying out megabytes in the box would freeze the page.
          const problem = sizeProblem(event.data);
          if (!problem) return;
          event.preventDefault();
          props.onFiles([pastedFile(event.data)]);
          props.onProblem(`${problem} It was attached as a file instead.`);
        }}
      />
    </>
  );
}
