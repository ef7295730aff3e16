import { ArrowUp, Globe, Square } from "lucide-react";
import { type ReactNode, useEffect, useRef, useState } from "react";
import { useLocation, useSearch } from "wouter";
import { type DraftSession, prepareNewChat, type SendChoices } from "../../chat";
import { isAtWork } from "../../domain";
import { useAttachments } from "../attachments/use-attachments";
import { useFileDrop } from "../attachments/use-file-drop";
import { classes } from "../kit/classes";
import { IconButton } from "../kit/controls/button";
import { lazy } from "../kit/layout/lazy";
import { attempt } from "../kit/layout/toast";
import { useLive, useServices } from "../kit/services";
import { useSignal } from "../kit/use-signal";
import type { Wanted } from "../mcp/from-server";
import { useChatControls } from "../open-chat/chat-controls";
import { focusComposerUnlessTouch } from "../open-chat/focus";
import type { ChatView } from "../open-chat/use-chat";
import { ComposerTools } from "./composer-tools";
import styles from "./composer.module.css";
import { MessageField } from "./message-field";
import { useHandlerMatch } from "./use-handler-match";
import { useSubmit } from "./use-submit";

const ComposerNotes = lazy(async () => (await import("./composer-notes")).ComposerNotes);
const AttachmentList = lazy(
  async () => (await import("../attachments/attachment-list")).AttachmentList,
);
const FromServer = lazy(async () => (await import("../mcp/from-server")).FromServer);
const ContextMeter = lazy(async () => (await import("./context-meter")).ContextMeter);
const WebNote = lazy(async () => (await import("./web-note")).WebNote);
const DictateButton = lazy(async () => (await import("../media/dictate-button")).DictateButton);

interface ComposerProps {
  view: ChatView;
  draft: DraftSession;
  choices: SendChoices;
  onChoices: (choices: SendChoices) => void;
  onEdit: (messageId: string) => void;
}

export function Composer({ view, draft, choices, onChoices, onEdit }: ComposerProps): ReactNode {
  const { store } = useServices();
  const { act } = useChatControls();
  const { chat, state, info } = view;
  const { text, files } = useSignal(draft.content);
  const [problems, setProblems] = useState<readonly string[]>([]);
  const onProblem = (problem: string): void =>
    setProblems((all) => [...new Set([...all, problem])]);
  useEffect(() => setProblems([]), [draft]);

  const attachments = useAttachments(draft, onProblem);
  const dropping = useFileDrop(attachments.add);
  const handler = useHandlerMatch(text);
  const submit = useSubmit({ view, draft, attachments, choices, onChoices, onProblem });
  const stored = useLive(() => store.read.all("mcpServers"), [store]);
  const servers = stored?.filter(({ enabled }) => enabled) ?? [];
  const [wanted, setWanted] = useState<Wanted>();
  const picker = useRef<HTMLInputElement>(null);
  useQueryText(!view.thread);

  const busy = state?.rows.some(({ siblings }) =>
    siblings.some((version) => isAtWork(version, store.deviceId)),
  );
  const filled = text.trim() !== "" || files.length + attachments.reading.length > 0;
  const stop = (): void => {
    focusComposerUnlessTouch();
    act(async (turns) => chat && turns.stop(chat.id));
  };
  const send: typeof submit.send = (route) => {
    setProblems([]);
    submit.send(route);
  };
  const editLast = (): void => {
    const own = state?.rows.findLast(
      ({ message }) => message.role === "user" && message.status === "done" && !message.trashedAt,
    );
    if (own) onEdit(own.message.id);
  };
  const noted = handler ?? choices.compare ?? choices.forceTool ?? problems[0] ?? files[0];

  return (
    <div className={styles.dock}>
      {info && <WebNote info={info} busy={!!busy} />}
      {submit.notice}
      {noted && (
        <ComposerNotes
          {...{ handler, choices, onChoices, problems, files, info }}
          onDismiss={(problem) => setProblems(problems.filter((other) => other !== problem))}
          onAskModel={() => send("model")}
        />
      )}
      <div className={classes(styles.box, dropping && styles.dropping)}>
        {files.length + attachments.reading.length > 0 && (
          <AttachmentList
            files={files}
            reading={attachments.reading}
            onChange={(kept) => draft.change({ files: kept })}
          />
        )}
        <MessageField
          draft={draft}
          text={text}
          placeholder={
            dropping ? "Drop to attach" : busy ? "Queue your next message…" : "Ask anything…"
          }
          onSend={send}
          onFiles={attachments.add}
          onProblem={onProblem}
          servers={servers}
          onPrompt={setWanted}
          onEditLast={editLast}
          onEscape={busy ? stop : undefined}
        />
        <div className={styles.bar}>
          <ComposerTools
            view={view}
            canAdd={filled}
            onAttach={() => picker.current?.click()}
            onResource={
              servers.some(({ hasResources }) => hasResources) && (() => setWanted("resources"))
            }
            onAdd={() => send("nobody")}
            onCommand={submit.runCommand}
          />
          {chat && (
            <ContextMeter
              chat={chat}
              windowTokens={info?.contextTokens}
              tail={state?.rows.at(-1)?.message}
              draft={draft}
            />
          )}
          <DictateButton draft={draft} />
          {busy && (
            <IconButton
              variant="secondary"
              icon={Square}
              label="Stop"
              className={styles.stop}
              onClick={stop}
            />
          )}
          {(filled || !busy) && (
            <IconButton
              variant="primary"
              icon={handler ? Globe : ArrowUp}
              label="Send"
              title={
                handler
                  ? `Send to ${handler.url}`
                  : busy
                    ? "Send when the answer ends"
                    : "Send to the model"
              }
              disabled={!filled}
              // The text box keeps the focus, and a phone its keyboard.
              onMouseDown={(event) => event.preventDefault()}
              onClick={() => send("auto")}
            />
          )}
        </div>
        <input
          ref={picker}
          type="file"
          multiple
          tabIndex={-1}
          aria-label="Attach files"
          className="visually-hidden"
          onChange={({ target }) => {
            attachments.add([...(target.files ?? [])]);
            target.value = "";
          }}
        />
      </div>
      {submit.dialog}
      {wanted && (
        <FromServer
          wanted={wanted}
          draft={draft}
          onFiles={(files) => attachments.add(files, { fromServer: true })}
          onClose={() => setWanted(undefined)}
        />
      )}
    </div>
  );
}

/** Moves the text of `/new?q=` into the draft. It is never sent by itself. */
function useQueryText(isNew: boolean): void {
  const { store } = useServices();
  const [path, navigate] = useLocation();
  useSearch();
  // Read from the address itself, since the router's copy is already decoded once.
  const text = isNew ? new URLSearchParams(location.search).get("q") : null;
  useEffect(() => {
    if (text === null) return;
    navigate(path, { replace: true });
    attempt(prepareNewChat(store, { text, fromOutside: true }));
  }, [store, text, path, navigate]);
}
