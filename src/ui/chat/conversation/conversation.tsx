import { ArrowDown } from "lucide-react";
import { type ReactNode, useEffect, useRef, useState } from "react";
import { useLocation, useSearch } from "wouter";
import type { Thread, ThreadState } from "../../../chat";
import type { Chat } from "../../../domain";
import { setTrashed } from "../../../store";
import { Button, IconButton } from "../../kit/controls/button";
import { Notice } from "../../kit/layout/notice";
import { attempt } from "../../kit/layout/toast";
import { useServices } from "../../kit/services";
import { comparedAnswers, CompareRow } from "../../messages/compare-row";
import { MessageRow } from "../../messages/message-row";
import { useChatControls } from "../../open-chat/chat-controls";
import { Announcer } from "./announcer";
import styles from "./conversation.module.css";
import { useRowWindow } from "./use-row-window";

const REVEAL_OFFSET_PX = 48;

interface ConversationProps {
  chat: Chat;
  thread: Thread;
  state: ThreadState;
  editingId: string | undefined;
  onEdit: (messageId: string | undefined) => void;
}

/** The messages of the current branch. */
export function Conversation({
  chat,
  thread,
  state,
  editingId,
  onEdit,
}: ConversationProps): ReactNode {
  const { store } = useServices();
  const { act } = useChatControls();
  const { scroller, content, rows, atEnd, goToEnd, goTo } = useRowWindow(chat.id, thread, state);
  // What waits in the queue does not make the answer above it an old one.
  const last = state.rows.findLast(
    ({ message }) => message.role !== "user" || message.status !== "queued",
  );

  const [path, navigate] = useLocation();
  const wantedId = new URLSearchParams(useSearch()).get("m");
  const [revealed, setRevealed] = useState<{ id: string; depth: number }>();
  useEffect(() => {
    if (!wantedId) return;
    act(async (turns) => {
      const message = await turns.show(wantedId);
      if (message) await thread.loadFrom(message.depth - 2);
      if (message) goTo({ id: message.id, depth: message.depth, offsetPx: REVEAL_OFFSET_PX });
      setRevealed(message);
      navigate(path, { replace: true });
    });
    // eslint-disable-next-line react-hooks/exhaustive-deps -- Once for each message that is asked for.
  }, [wantedId]);

  // What the user sends from here is what they want to see. Versions that they switch to are older.
  const newest = useRef(Date.now());
  const prompt = state.rows.findLast(
    ({ message }) => message.role === "user" || message.kind === "run" || message.kind === "agent",
  )?.message;
  useEffect(() => {
    if (!prompt || prompt.createdAt <= newest.current || prompt.deviceId !== store.deviceId) return;
    newest.current = prompt.createdAt;
    goToEnd();
  }, [prompt, store, goToEnd]);

  const edited = state.rows.find(({ message }) => message.id === editingId)?.message;
  useEffect(() => {
    if (edited && !document.getElementById(`m-${edited.id}`))
      goTo({ id: edited.id, depth: edited.depth, offsetPx: REVEAL_OFFSET_PX });
  }, [edited, goTo]);

  const restore = (): void => attempt(setTrashed(store, "chats", [chat.id], false));
  return (
    <>
      {chat.trashedAt !== undefined && (
        <div className={styles.banner}>
          <Notice tone="warning" actions={<Button onClick={restore}>Restore</Button>}>
            This chat is in the trash.
          </Notice>
        </div>
      )}
      <div
        ref={scroller}
        className={styles.scroller}
        role="region"
        aria-label="Conversation"
        tabIndex={0}
      >
        <div ref={content} className={styles.rows}>
          {rows.map((row) => {
            const { id, depth } = row.message;
            const compared = row === last ? comparedAnswers(row) : undefined;
            return compared ? (
              <CompareRow
                key={`compare-${depth}`}
                answers={compared}
                currentId={id}
                live={state.live}
              />
            ) : (
              <MessageRow
                key={id}
                row={row}
                live={state.live.get(id)}
                last={row === last}
                revealed={id === revealed?.id}
                editing={id === editingId}
                isHosted={chat.live === "host"}
                onEdit={onEdit}
              />
            );
          })}
        </div>
      </div>
      {!atEnd && (
        <IconButton
          variant="secondary"
          icon={ArrowDown}
          label="Jump to latest"
          className={styles.jump}
          onClick={goToEnd}
        />
      )}
      <Announcer message={last?.message} />
    </>
  );
}
