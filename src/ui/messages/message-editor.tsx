import { type ReactNode, useEffect, useRef, useState } from "react";
import { sizeProblem } from "../../chat";
import { filesOf, type Message, textOf } from "../../domain";
import { Button } from "../kit/controls/button";
import { isComposing, isSubmitKey } from "../kit/keyboard/keys";
import { showToast } from "../kit/layout/toast";
import { useServices } from "../kit/services";
import { TOUCH, useMedia } from "../kit/use-media";
import { useTask } from "../kit/use-task";
import { useChatControls } from "../open-chat/chat-controls";
import { focusComposerUnlessTouch } from "../open-chat/focus";
import styles from "./message.module.css";
import { keepEdit, unsavedEdit } from "./unsaved-edit";

/** Edits a message into a new version of it. The old one stays. */
export function MessageEditor({
  message,
  onClose,
}: {
  message: Message;
  onClose: () => void;
}): ReactNode {
  const services = useServices();
  const { model } = useChatControls();
  const touch = useMedia(TOUCH);
  const [text, setText] = useState(() => {
    const kept = unsavedEdit(message.chatId);
    return kept?.id === message.id ? kept.text : textOf(message.parts);
  });
  const [, start] = useTask();
  const field = useRef<HTMLTextAreaElement>(null);
  useEffect(() => {
    field.current?.focus();
    field.current?.setSelectionRange(-1, -1);
  }, []);

  const asks = message.role === "user";
  const empty = !text.trim() && filesOf(message.parts).length === 0;

  function close(): void {
    keepEdit(message.chatId, undefined);
    onClose();
    focusComposerUnlessTouch();
  }

  function save(andAsk: boolean): void {
    const problem = sizeProblem(text);
    if (problem) return showToast({ text: problem, error: true });
    start(async () => {
      const turns = await services.turns();
      const version = await turns.edit(message, text);
      if (andAsk) await turns.answer(version, model);
      close();
    });
  }

  return (
    <div className={styles.editor}>
      <textarea
        ref={field}
        aria-label="Edited text"
        dir="auto"
        rows={Math.min(16, text.split("\n").length + 1)}
        value={text}
        onChange={(event) => {
          keepEdit(message.chatId, { id: message.id, text: event.target.value });
          setText(event.target.value);
        }}
        onKeyDown={(event) => {
          if (event.key === "Escape" && !isComposing(event)) close();
          if (!isSubmitKey(event) || empty || !((asks && !touch) || event.metaKey || event.ctrlKey))
            return;
          event.preventDefault();
          save(asks);
        }}
      />
      <div className="row">
        <Button variant="ghost" onClick={close}>
          Cancel
        </Button>
        <Button
          variant={asks ? "secondary" : "primary"}
          disabled={empty}
          onClick={() => save(false)}
        >
          {asks ? "Save only" : "Save"}
        </Button>
        {asks && (
          <Button variant="primary" disabled={empty} onClick={() => save(true)}>
            Save and ask
          </Button>
        )}
      </div>
    </div>
  );
}
