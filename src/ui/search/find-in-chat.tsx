import { ChevronDown, ChevronUp, Search as SearchIcon, X } from "lucide-react";
import { type ReactNode, type RefObject, useEffect, useMemo, useRef, useState } from "react";
import type { Found, Search } from "../../search";
import { IconButton } from "../kit/controls/button";
import { isComposing } from "../kit/keyboard/keys";
import { matchesShortcut } from "../kit/keyboard/shortcut-keys";
import { Notice } from "../kit/layout/notice";
import styles from "./find-in-chat.module.css";
import { Marked } from "./marked";
import { useHighlights } from "./use-highlights";
import { useSearch } from "./use-search";

const inChat = (search: Search): Search["chat"] => search.chat;

interface FindInChatProps {
  chatId: string;
  onReveal: (messageId: string) => void;
  onClose: () => void;
}

/** A bar under the chat's header. Each drawn message is an `<article>` whose id is `m-` and the message's id. */
export function FindInChat({ chatId, onReveal, onClose }: FindInChatProps): ReactNode {
  const [text, setText] = useState("");
  const request = useMemo(() => ({ chatId, text }), [chatId, text]);
  const searched = useSearch(inChat, request);
  const answered = searched?.request.text ?? "";
  const places = useMemo(
    () => placesOf(searched?.result.ok ? searched.result.value : []),
    [searched],
  );

  // Steps count from the newest match, which is nearest to where a chat opens.
  const [moved, setMoved] = useState<{ text: string; place: Place }>();
  const kept = moved?.text === answered ? moved.place : undefined;
  const index = places.findLastIndex(
    ({ messageId, nth }) => !kept || (messageId === kept.messageId && nth === kept.nth),
  );
  const position = index < 0 ? places.length - 1 : index;
  const place = places[position];
  if (place && !kept) setMoved({ text: answered, place });

  function step(by: number): void {
    const next = places[(position + by + places.length) % places.length];
    if (next) setMoved({ text: answered, place: { ...next } });
  }

  useHighlights(answered, place && kept, onReveal);
  const field = useFieldFocus();

  return (
    <search
      aria-label="Find in chat"
      className={styles.find}
      onKeyDown={(event) => {
        if (isComposing(event)) return;
        const by = { Enter: event.shiftKey ? -1 : 1, ArrowDown: 1, ArrowUp: -1 }[event.key];
        if (event.key === "Escape") onClose();
        else if (by && event.target === field.current) step(by);
        else return;
        event.preventDefault();
        event.stopPropagation();
      }}
    >
      <div className={styles.bar}>
        <SearchIcon aria-hidden />
        <input
          ref={field}
          aria-label="Find"
          placeholder="Find in this chat"
          autoComplete="off"
          value={text}
          onChange={(event) => setText(event.target.value)}
        />
        <span role="status" className="muted">
          {answered.trim() && (place ? `${position + 1} of ${places.length}` : "No matches")}
        </span>
        <IconButton
          icon={ChevronUp}
          label="Previous match"
          disabled={!place}
          onClick={() => step(-1)}
        />
        <IconButton
          icon={ChevronDown}
          label="Next match"
          disabled={!place}
          onClick={() => step(1)}
        />
        <IconButton icon={X} label="Close find" onClick={onClose} />
      </div>
      {place?.aside && (
        <p className={styles.aside}>
          {place.aside.source}: <Marked {...place.aside} />
        </p>
      )}
      {searched && !searched.result.ok && <Notice tone="error">{searched.result.error}</Notice>}
    </search>
  );
}

/** One match: the `nth` in its message, from 0. */
type Place = Omit<Found, "count"> & { nth: number };

function placesOf(found: readonly Found[]): Place[] {
  return found.flatMap(({ count, ...rest }) =>
    Array.from({ length: count }, (_, nth) => ({ ...rest, nth })),
  );
}

/** Focuses the field now and on Mod+F, and gives the focus back when the bar closes. */
function useFieldFocus(): RefObject<HTMLInputElement | null> {
  const field = useRef<HTMLInputElement>(null);
  useEffect(() => {
    const opener = document.activeElement;
    const onKeyDown = (event: KeyboardEvent): void => {
      if (!matchesShortcut("Mod+F", event) || document.querySelector("dialog:modal")) return;
      event.preventDefault();
      field.current?.focus();
      field.current?.select();
    };
    field.current?.focus();
    addEventListener("keydown", onKeyDown, true);
    return () => {
      removeEventListener("keydown", onKeyDown, true);
      if (opener instanceof HTMLElement && document.activeElement === document.body) opener.focus();
    };
  }, []);
  return field;
}
