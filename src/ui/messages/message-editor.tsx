import { Paperclip } from "lucide-react";
import { type ReactNode, useEffect, useRef, useState } from "react";
import { sizeProblem } from "../../chat";
import { type FilePart, filesOf, type Message, textOf } from "../../domain";
import { createSignal, type Signal } from "../../lib";
import type { Store } from "../../store";
import { AttachmentList } from "../attachments/attachment-list";
import { useAttachments } from "../attachments/use-attachments";
import { droppedIn, pastedFiles } from "../attachments/use-file-drop";
import { Button, IconButton } from "../kit/controls/button";
import { isComposing, isSubmitKey } from "../kit/keyboard/keys";
import { showToast } from "../kit/layout/toast";
import { useServices } from "../kit/services";
import { TOUCH, useMedia } from "../kit/use-media";
import { useSignal } from "../kit/use-signal";
import { useTask } from "../kit/use-task";
import { useChatControls } from "../open-chat/chat-controls";
import { focusComposerUnlessTouch } from "../open-chat/focus";
import { useHookStop } from "./hooks/use-hook-stop";
import styles from "./message.module.css";
import { keepEdit, unsavedEdit } from "./unsaved-edit";

interface Content {
  text: string;
  files: FilePart[];
}

/** The message's text and files as they are edited, from where an unsaved edit left off. */
function startEdit(
  store: Store,
  { id, chatId, parts }: Message,
): {
  content: Signal<Content>;
  change(patch: Partial<Content>): void;
} {
  const own = filesOf(parts);
  const unsaved = unsavedEdit(store, chatId);
  const kept = unsaved?.id === id ? unsaved : undefined;
  const content = createSignal({ text: kept?.text ?? textOf(parts), files: kept?.files ?? own });
  return {
    content,
    change(patch) {
      const { text, files } = { ...content.get(), ...patch };
      keepEdit(store, chatId, { id, text, files: files === own ? undefined : files });
      content.set({ text, files });
    },
  };
}

/** Edits a message into a new version of it. The old one stays. */
export function MessageEditor({
  message,
  onClose,
}: {
  message: Message;
  onClose: () => void;
}): ReactNode {
  const services = useServices();
  const { store } = services;
  const { model } = useChatControls();
  const touch = useMedia(TOUCH);
  const [edit] = useState(() => startEdit(store, message));
  const { text, files } = useSignal(edit.content);
  const complain = (problem: string): void => showToast({ text: problem, error: true });
  const attachments = useAttachments(edit, complain);
  const picker = useRef<HTMLInputElement>(null);
  const [, start] = useTask();
  const hooks = useHookStop(message.id);
  const field = useRef<HTMLTextAreaElement>(null);
  useEffect(() => {
    field.current?.focus();
    field.current?.setSelectionRange(-1, -1);
  }, []);

  const asks = message.role === "user";
  const empty = !text.trim() && files.length + attachments.reading.length === 0;

  function close(): void {
    for (const { control } of attachments.reading) control.abort();
    keepEdit(store, message.chatId, undefined);
    onClose();
    focusComposerUnlessTouch();
  }

  function save(andAsk: boolean, without: readonly string[] = []): void {
    const { text } = edit.content.get();
    const problem = sizeProblem(text);
    if (problem) return complain(problem);
    start(async () => {
      if (!(await attachments.settled())) return;
      const turns = await services.turns();
      const others = message.parts.filter(({ type }) => type !== "file");
      const edited = asks
        ? { ...message, parts: [...edit.content.get().files, ...others] }
        : message;
      hooks.clear();
      try {
        const version = await turns.edit(edited, text, undefined, without);
        if (andAsk) await turns.answer(version, model);
        close();
      } catch (error) {
        if (!hooks.caught(error, without, (next) => save(andAsk, next))) throw error;
      }
    });
  }

  return (
    <div
      className={styles.editor}
      onDrop={(event) => {
        if (!asks || !event.dataTransfer.types.includes("Files")) return;
        event.preventDefault();
        attachments.add(droppedIn(event.dataTransfer));
      }}
    >
      {asks && files.length + attachments.reading.length > 0 && (
        <AttachmentList
          parentId={message.parentId}
          files={files}
          reading={attachments.reading}
          onChange={(kept) => edit.change({ files: kept })}
        />
      )}
      <textarea
        ref={field}
        aria-label="Edited text"
        dir="auto"
        rows={Math.min(16, text.split("\n").length + 1)}
        value={text}
        onChange={(event) => edit.change({ text: event.target.value })}
        onPaste={(event) => {
          const pasted = pastedFiles(event.clipboardData);
          if (!asks || pasted.length === 0) return;
          event.preventDefault();
          attachments.add(pasted);
        }}
        onKeyDown={(event) => {
          if (event.key === "Escape" && !isComposing(event)) close();
          if (!isSubmitKey(event) || empty || !((asks && !touch) || event.metaKey || event.ctrlKey))
            return;
          event.preventDefault();
          save(asks);
        }}
      />
      {hooks.notice}
      <div className="row">
        {asks && (
          <>
            <IconButton
              icon={Paperclip}
              label="Add files to this message"
              className={styles.addFiles}
              onClick={() => picker.current?.click()}
            />
            <input
              ref={picker}
              type="file"
              multiple
              hidden
              aria-label="Files to add"
              onChange={({ target }) => {
                attachments.add([...(target.files ?? [])]);
                target.value = "";
              }}
            />
          </>
        )}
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
