import { SquareCheck, X } from "lucide-react";
import {
  type KeyboardEvent,
  type ReactNode,
  useEffect,
  useLayoutEffect,
  useMemo,
  useRef,
  useState,
} from "react";
import { Virtualizer, type VirtualizerHandle } from "virtua";
import { useLocation } from "wouter";
import { type Chat, chatPath } from "../../domain";
import { type ChatMark, watchChatMarks } from "../../store";
import { classes } from "../kit/classes";
import { IconButton } from "../kit/controls/button";
import { Menu, type MenuItems } from "../kit/controls/menu";
import { attempt } from "../kit/layout/toast";
import { useServices } from "../kit/services";
import styles from "./chat-list.module.css";
import { type Anchor, ChatRow } from "./chat-row";
import { chatRows } from "./chat-rows";
import { dayOf, midnight } from "./days";
import { NameDialog, useChatCommands } from "./use-chat-menu";
import { useFocusKeeper } from "./use-focus-keeper";
import { useSelection } from "./use-selection";

const ROW_PX = 32;
const PAGE_KEY_ROWS = 15;
/** The next page is asked for when the view comes within so many rows of the end. */
const READ_AHEAD_ROWS = 10;

interface ChatListProps {
  label: string;
  /** Newest first. */
  chats: readonly Chat[];
  /** For a list that holds only its first part. */
  rest?: { more(): void; all(): Promise<readonly Chat[]> };
  /** Puts the date on each row, in place of the headings. */
  flat?: boolean;
  /** Shown when there are no chats. */
  children?: ReactNode;
}

/** A virtual list of links to chats, by date, that fills the height of a flex column. */
export function ChatList({ label, chats, rest, flat, children }: ChatListProps): ReactNode {
  const [path] = useLocation();
  const today = useToday();
  const marks = useMarks();
  const rows = useMemo(() => {
    const grouped = chatRows(chats, today);
    return flat ? grouped.filter((row) => typeof row !== "string") : grouped;
  }, [chats, today, flat]);
  const order = useMemo(() => rows.filter((row) => typeof row !== "string"), [rows]);
  const selection = useSelection(order);
  const { commandsFor, dialogs } = useChatCommands(selection.clear);
  const [menu, setMenu] = useState<{ chat: Chat; anchor: Anchor }>();

  const nav = useRef<HTMLElement>(null);
  const list = useRef<VirtualizerHandle>(null);
  const wantsFocus = useRef(false);
  // The position stands in for a chat that has left the list, so that the focus passes to the next.
  const [visited, setVisited] = useState<{ id?: string; position: number }>();
  const cursor = visited
    ? (order.find(({ id }) => id === visited.id) ?? order[visited.position] ?? order.at(-1))
    : (order.find(({ id }) => chatPath(id) === path) ?? order[0]);
  const cursorRow = cursor ? rows.indexOf(cursor) : -1;

  // The keyboard comes back to the open chat, unless it never left the list.
  useEffect(() => {
    if (!nav.current?.contains(document.activeElement)) setVisited(undefined);
  }, [path]);

  useFocusKeeper(nav, order);
  const shownPinnedAt = useRef(cursor?.pinnedAt);
  useLayoutEffect(() => {
    const link = nav.current?.querySelector<HTMLElement>("[data-cursor]");
    // Pinning moves a row far, and the view follows if the keyboard is on it.
    const jumped = shownPinnedAt.current !== cursor?.pinnedAt && link?.matches(":focus-visible");
    shownPinnedAt.current = cursor?.pinnedAt;
    if (!wantsFocus.current && !jumped) return;
    wantsFocus.current = false;
    list.current?.scrollToIndex(cursor === order[0] ? 0 : cursorRow, { align: "nearest" });
    link?.focus({ preventScroll: true });
  });

  function readAhead(): void {
    const view = list.current;
    const last = view ? view.findItemIndex(view.scrollOffset + view.viewportSize) : 0;
    if (Math.max(last, cursorRow) + READ_AHEAD_ROWS >= rows.length) rest?.more();
  }
  useEffect(readAhead);

  function moveTo(position: number, extend = false): void {
    const chat = order[Math.max(0, Math.min(position, order.length - 1))];
    if (extend && chat && cursor) selection.extend(chat, cursor);
    wantsFocus.current = true;
    setVisited({ id: chat?.id, position });
  }

  /** A command on a selected chat is meant for all that are selected. */
  const targets = (chat: Chat): readonly Chat[] => (selection.has(chat) ? selection.chats : [chat]);

  function onKeyDown(event: KeyboardEvent): void {
    if (!cursor || event.altKey) return;
    const position = order.indexOf(cursor);
    const step = (by: number) => () => moveTo(position + by, event.shiftKey);
    const onLink = event.target instanceof HTMLAnchorElement;
    const remove = (): void => commandsFor(targets(cursor)).remove.run();
    const whole = async (): Promise<readonly Chat[]> => (await rest?.all()) ?? chats;
    const toEnd = (): void => {
      wantsFocus.current = true;
      setVisited({ position: Infinity });
    };
    const keys: Record<string, (() => void) | false> =
      event.ctrlKey || event.metaKey
        ? { a: () => attempt(whole().then(selection.set)), Backspace: remove }
        : {
            ArrowDown: step(1),
            ArrowUp: step(-1),
            PageDown: step(PAGE_KEY_ROWS),
            PageUp: step(-PAGE_KEY_ROWS),
            Home: step(-position),
            End: () => attempt(whole().then(toEnd)),
            " ": onLink && (() => selection.toggle(cursor)),
            Escape: selection.chats.length > 0 && selection.clear,
            F2: commandsFor([cursor]).rename.run,
            Delete: remove,
          };
    const run = keys[event.key];
    if (!run) return;
    event.preventDefault();
    event.stopPropagation();
    run();
  }

  function menuItems(chat: Chat): MenuItems {
    const { rename, pin, move, archive, remove } = commandsFor(targets(chat));
    const single = !selection.has(chat);
    const select = { label: "Select", icon: SquareCheck, run: () => selection.toggle(chat) };
    return [single && rename, pin, move, archive, single && select, "separator", remove];
  }

  const { pin, move, archive, remove } = commandsFor(selection.chats);
  return (
    <>
      <nav
        ref={nav}
        aria-label={label}
        className={classes(styles.list, flat && styles.flat)}
        onKeyDown={onKeyDown}
        onFocus={preloadRename}
      >
        {rows.length === 0 && children}
        <Virtualizer
          ref={list}
          data={rows}
          itemSize={ROW_PX}
          bufferSize={2 * ROW_PX}
          keepMounted={cursor ? [cursorRow] : []}
          onScroll={readAhead}
          onResize={readAhead}
        >
          {(row) =>
            typeof row === "string" ? (
              <h2 key={`heading ${row}`} className={styles.heading}>
                {row}
              </h2>
            ) : (
              <ChatRow
                key={row.id}
                chat={row}
                date={flat ? dayOf(row.activeAt) : undefined}
                mark={marks?.get(row.id)}
                cursor={row === cursor}
                selected={selection.chats.length > 0 ? selection.has(row) : undefined}
                menuOpen={menu?.chat.id === row.id}
                dragged={() => targets(row).map(({ id }) => id)}
                onFocus={() => setVisited({ id: row.id, position: order.indexOf(row) })}
                onSelect={(range) => (range ? selection.extend(row, row) : selection.toggle(row))}
                onMenu={(anchor) => setMenu({ chat: row, anchor })}
              />
            )
          }
        </Virtualizer>
      </nav>
      {selection.chats.length > 0 && (
        <div role="group" aria-label="Selected chats" className={styles.bar}>
          <span aria-live="polite" className="grow truncate">
            {selection.chats.length.toLocaleString("en")} selected
          </span>
          {[pin, move, archive, remove].map(
            ({ label, icon, run }) =>
              icon && <IconButton key={label} icon={icon} label={label} onClick={run} />,
          )}
          <IconButton icon={X} label="Clear selection" onClick={selection.clear} />
        </div>
      )}
      {menu && (
        <Menu
          label="Options"
          items={menuItems(menu.chat)}
          anchor={menu.anchor}
          onClose={() => setMenu(undefined)}
        />
      )}
      {dialogs}
    </>
  );
}

/** So that what is typed right after F2 reaches the dialog. A failure is shown when it opens. */
function preloadRename(): void {
  NameDialog.preload().catch(() => undefined);
}

function useMarks(): ReadonlyMap<string, ChatMark> | undefined {
  const { store } = useServices();
  const [marks, setMarks] = useState<ReadonlyMap<string, ChatMark>>();
  useEffect(() => watchChatMarks(store, setMarks, console.error), [store]);
  return marks;
}

/** A timer set for midnight would not count the hours that the device sleeps. */
const DAY_CHECK_MS = 60_000;

function useToday(): number {
  const [today, setToday] = useState(() => midnight(Date.now()));
  useEffect(() => {
    const timer = setInterval(() => setToday(midnight(Date.now())), DAY_CHECK_MS);
    return () => clearInterval(timer);
  }, []);
  return today;
}
