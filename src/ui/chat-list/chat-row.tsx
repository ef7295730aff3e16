import { Ellipsis, Hand } from "lucide-react";
import type { MouseEvent, ReactNode } from "react";
import { useLocation, useRouter } from "wouter";
import { type Chat, chatPath, displayTitle } from "../../domain";
import type { ChatMark } from "../../store";
import { IconButton } from "../kit/controls/button";
import styles from "./chat-list.module.css";

/** The drag data that holds the ids of chats, as JSON. */
export const DRAGGED_CHATS = "application/x-whittle-chats";

export type Anchor = Pick<DOMRect, "left" | "top" | "bottom">;

interface ChatRowProps {
  chat: Chat;
  date: string | undefined;
  mark: ChatMark | undefined;
  /** Whether this is the list's one stop for the Tab key. */
  cursor: boolean;
  /** Undefined while nothing in the list is selected. */
  selected: boolean | undefined;
  menuOpen: boolean;
  /** The ids that dragging this row takes along. */
  dragged: () => string[];
  onFocus: () => void;
  onSelect: (range: boolean) => void;
  onMenu: (anchor: Anchor) => void;
}

export function ChatRow(props: ChatRowProps): ReactNode {
  const { chat, mark, cursor, selected } = props;
  const [path, navigate] = useLocation();
  const { base } = useRouter();
  const href = chatPath(chat.id);
  const title = displayTitle(chat);

  function onClick(event: MouseEvent): void {
    const selecting = selected !== undefined || event.shiftKey;
    // With Ctrl or ⌘ the browser opens a new tab, as for any link.
    if (!selecting && (event.ctrlKey || event.metaKey || event.altKey)) return;
    event.preventDefault();
    if (!selecting) return navigate(href);
    // A click on a link would close the drawer.
    event.stopPropagation();
    props.onSelect(event.shiftKey);
  }

  function onContextMenu(event: MouseEvent): void {
    event.preventDefault();
    const anchor = { left: event.clientX, top: event.clientY, bottom: event.clientY };
    // Some systems fire this while the button is down, and its release would dismiss the menu.
    if (event.buttons === 0) props.onMenu(anchor);
    else addEventListener("pointerup", () => setTimeout(props.onMenu, 0, anchor), { once: true });
  }

  return (
    <div className={styles.row} onFocus={props.onFocus} onContextMenu={onContextMenu}>
      {selected !== undefined && (
        <input
          type="checkbox"
          aria-label={`Select ${title}`}
          tabIndex={-1}
          checked={selected}
          readOnly
          onClick={(event) => props.onSelect(event.shiftKey)}
        />
      )}
      <a
        href={base + href}
        title={title}
        tabIndex={cursor ? 0 : -1}
        data-cursor={cursor || undefined}
        aria-current={path === href ? "page" : undefined}
        onClick={onClick}
        onDragStart={({ dataTransfer }) =>
          dataTransfer.setData(DRAGGED_CHATS, JSON.stringify(props.dragged()))
        }
      >
        <bdi className="truncate">{title}</bdi>
      </a>
      {mark === "answering" && (
        <span role="img" aria-label="Answering" title="Answering" className={styles.answering} />
      )}
      {mark === "waiting" && (
        <span
          role="img"
          aria-label="Awaiting approval"
          title="Awaiting approval"
          className={styles.waiting}
        >
          <Hand aria-hidden />
        </span>
      )}
      {props.date && <span className={styles.date}>{props.date}</span>}
      <IconButton
        icon={Ellipsis}
        label="Options"
        className={styles.options}
        tabIndex={cursor ? 0 : -1}
        aria-haspopup="menu"
        aria-expanded={props.menuOpen}
        onClick={(event) => props.onMenu(event.currentTarget.getBoundingClientRect())}
      />
    </div>
  );
}
