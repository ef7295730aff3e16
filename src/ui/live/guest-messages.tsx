import { ArrowDown } from "lucide-react";
import { memo, type ReactNode, useCallback, useRef, useState } from "react";
import { type Chat, type Message, newMessage } from "../../domain";
import type { Receipt, Room, RoomView } from "../../rooms";
import { Button, IconButton } from "../kit/controls/button";
import { useLive, useServices } from "../kit/services";
import { ReadOnlyMessage } from "../messages/read-only-message";
import { ReceiptMark } from "../messages/receipt";
import { useOptionalSignal } from "../open-chat/use-room";
import styles from "./live.module.css";

const PAGE_MESSAGES = 60;
const NEAR_END_PX = 200;

interface GuestMessagesProps {
  chat: Chat;
  room: Room | undefined;
  view: RoomView | undefined;
}

/** A guest's copy of the chat, followed by the posts that are not in it yet. It stays at its end as it grows. */
export function GuestMessages({ chat, room, view }: GuestMessagesProps): ReactNode {
  const { store } = useServices();
  const [count, setCount] = useState(PAGE_MESSAGES);
  const [isAway, setAway] = useState(false);
  const scroller = useRef<HTMLDivElement>(null);
  const branch =
    useLive(
      async () => store.read.branch((await store.read.get("chats", chat.id))?.leafId ?? null),
      [store, chat.id],
    ) ?? [];
  // The room learns that a post is in the chat a moment before or after this query does.
  const placed = new Set(branch.map(({ postId }) => postId));
  const waiting = (view?.waiting ?? [])
    .filter(({ id }) => !placed.has(id))
    .map(({ id, author, text, at }) =>
      newMessage(chat.id, undefined, {
        id,
        author,
        createdAt: at,
        role: "user",
        parts: [{ type: "text", text }],
      }),
    );

  return (
    <div className={styles.body}>
      <div
        ref={scroller}
        role="region"
        aria-label="Conversation"
        tabIndex={0}
        className={styles.scroller}
        onScroll={({ currentTarget }) => setAway(currentTarget.scrollTop < -NEAR_END_PX)}
      >
        <div role="log" aria-label="Messages" className={styles.rows}>
          {branch.length > count && (
            <Button onClick={() => setCount(count + PAGE_MESSAGES)}>
              Show earlier ({branch.length - count})
            </Button>
          )}
          {[...branch.slice(-count), ...waiting].map((message) => (
            <Row
              key={message.postId ?? message.id}
              message={message}
              room={room}
              isUnfinished={!view?.parting && !!view?.unfinished.includes(message.id)}
              receipt={view?.receipts[message.id]}
            />
          ))}
        </div>
      </div>
      {isAway && (
        <IconButton
          variant="secondary"
          icon={ArrowDown}
          label="Jump to latest"
          className={styles.jump}
          onClick={() => scroller.current?.scrollTo({ top: 0 })}
        />
      )}
    </div>
  );
}

interface RowProps {
  message: Message;
  room: Room | undefined;
  isUnfinished: boolean;
  receipt: Receipt | undefined;
}

/** Each query gives new objects for all messages, so they are compared by what can change. */
const Row = memo(
  function Row({ message, room, isUnfinished, receipt }: RowProps): ReactNode {
    const { store } = useServices();
    const getFile = useCallback((id: string) => store.files.get(id), [store]);
    const draft = useOptionalSignal(room?.draft, (answer) =>
      answer?.messageId === message.id ? answer : undefined,
    );
    // The draft also stands in for the moment until the finished answer has been read back.
    const isDrafted = isUnfinished || (!!draft?.parts.length && message.parts.length === 0);
    const status = isUnfinished ? (draft?.status ?? "queued") : message.status;
    const shown = isDrafted
      ? { ...message, status, parts: draft?.parts ?? message.parts }
      : message;
    const note = (isUnfinished || !isDrafted) && NOTES[status];
    return (
      <div aria-busy={isUnfinished}>
        <ReadOnlyMessage message={shown} getFile={getFile}>
          {note && <p className="muted">{note}</p>}
          {message.role === "user" && <ReceiptMark receipt={receipt} />}
        </ReadOnlyMessage>
      </div>
    );
  },
  (a, b) =>
    a.message.id === b.message.id &&
    a.message.updatedAt === b.message.updatedAt &&
    a.room === b.room &&
    a.isUnfinished === b.isUnfinished &&
    a.receipt === b.receipt,
);

const NOTES: Partial<Record<Message["status"], string>> = {
  waiting: "Tools run only on the host's device, and with the host's approval.",
  failed: "This answer failed.",
  stopped: "This answer was stopped.",
  interrupted: "This answer was interrupted.",
};
