import {
  Fragment,
  type ReactNode,
  useCallback,
  useContext,
  useMemo,
  useRef,
  useState,
  useSyncExternalStore,
} from "react";
import { useLocation } from "wouter";
import type { LiveAnswer } from "../../chat";
import {
  callsOf,
  citedIn,
  isLaterMessage,
  isUnfinished,
  markAt,
  type Message,
  type Part,
  type ReasoningPart,
  writeMarks,
} from "../../domain";
import type { Signal } from "../../lib";
import type { Store } from "../../store";
import { consoleFor } from "../../tools";
import { FileView } from "../attachments/file-view";
import { CallList } from "../calls/call-list";
import { classes } from "../kit/classes";
import { Button } from "../kit/controls/button";
import { NeedsUpdate } from "../kit/layout/needs-update";
import { attempt } from "../kit/layout/toast";
import { useServices } from "../kit/services";
import { type CodeActions, CodeActionsContext } from "../markdown/code/code-actions";
import { NoteMarkContext } from "../markdown/inline";
import { Markdown } from "../markdown/markdown";
import { ChatControlsContext } from "../open-chat/chat-controls";
import { openAsDocument } from "../open-chat/open-as-document";
import { blocksOf, onlyTextGrew, textAt } from "./blocks";
import styles from "./message.module.css";
import { Reasoning } from "./reasoning";
import { ProviderStep } from "./sources/provider-step";
import { Sources } from "./sources/source-list";
import { SourceMark } from "./sources/source-mark";

const FOLDED_CHARS = 4000;

/** A message's text, reasoning, files and calls, in order. */
export function MessageParts({
  message,
  live,
}: {
  message: Message;
  live?: LiveAnswer;
}): ReactNode {
  const parts = useShownParts(message, live);
  const blocks = blocksOf(parts);
  const writing = message.status === "streaming";
  const end = blocks.at(-1);
  const settled = end?.type === "steps" ? end.steps.at(-1) : end;
  const awaitsOutput =
    message.role !== "user" &&
    (writing || (message.status === "queued" && !message.failure)) &&
    (!settled || (settled.type === "call" && settled.state === "done"));

  function drawReasoning(part: ReasoningPart): ReactNode {
    const growing = writing && part === settled;
    return part.step ? (
      <ProviderStep step={part.step} running={growing} />
    ) : (
      <Reasoning part={part} thinking={growing} />
    );
  }

  return (
    <>
      {blocks.map((block, index) => {
        const growing = writing && index === blocks.length - 1;
        switch (block.type) {
          case "text":
            return message.role === "user" ? (
              <UserText key={index} message={message} indices={block.indices} />
            ) : (
              <Text
                key={index}
                {...{ message, parts }}
                indices={block.indices}
                live={growing ? live : undefined}
              />
            );
          case "files":
            return (
              <div key={index} className={styles.files}>
                {block.files.map((file, at) => (
                  <FileView key={at} file={file} large={message.role !== "user"} />
                ))}
              </div>
            );
          case "later":
            return <NeedsUpdate key={index} what="This part of the message" />;
          case "reasoning":
            return <Fragment key={index}>{drawReasoning(block)}</Fragment>;
          case "steps":
            return (
              <CallList
                key={index}
                steps={block.steps}
                all={callsOf(parts)}
                {...{ message, drawReasoning }}
              />
            );
        }
      })}
      {!isUnfinished(message) && <Sources sources={citedIn(parts).sources} />}
      {isLaterMessage(message) && <NeedsUpdate what="The rest of this message" />}
      {awaitsOutput && (
        <span role="img" aria-label="Waiting for the answer" className={styles.waiting} />
      )}
    </>
  );
}

const subscribeToNothing = () => (): void => undefined;

/** The live parts if there are any. Text that grows at the end causes no render here. */
function useShownParts(message: Message, live: LiveAnswer | undefined): readonly Part[] {
  const shown = useRef<readonly Part[]>(undefined);
  return useSyncExternalStore(live?.parts.subscribe ?? subscribeToNothing, () => {
    const current = live?.parts.get() ?? message.parts;
    if (!live || !shown.current || !onlyTextGrew(shown.current, current)) shown.current = current;
    return shown.current;
  });
}

interface TextProps {
  message: Message;
  parts: readonly Part[];
  indices: readonly number[];
  live?: LiveAnswer;
}

function Text({ message, parts, indices, live }: TextProps): ReactNode {
  const services = useServices();
  const { store } = services;
  const act = useContext(ChatControlsContext)?.act;
  const [, navigate] = useLocation();
  const key = indices.join();

  const signal = useMemo((): Signal<string> | undefined => {
    const at = key.split(",").map(Number);
    return live && { subscribe: live.parts.subscribe, get: () => textAt(live.parts.get(), at) };
  }, [live, key]);
  const actions = useMemo((): CodeActions => {
    if (!act) return {};
    const unmarked = (text: string): string =>
      writeMarks(text, citedIn(message.parts), ({ written }) => written);
    return {
      run(code, language) {
        const tool = consoleFor(language);
        if (tool) act((turns) => turns.runCode(message.chatId, tool, code));
      },
      edit: live
        ? undefined
        : (text) => act((turns) => turns.edit(message, unmarked(text), key.split(",").map(Number))),
      saveAsTool: store.isTemporary
        ? undefined
        : (code) => attempt(draftTool(store, code).then((path) => navigate(path))),
      openAsDocument: (block) => attempt(openAsDocument(services, message, block)),
    };
  }, [act, message, live, key, services, store, navigate]);

  const drawMark = useCallback(
    (label: string): ReactNode => {
      const mark = markAt(citedIn(live?.parts.get() ?? parts), label);
      return mark && <SourceMark mark={mark} />;
    },
    [live, parts],
  );

  return (
    <CodeActionsContext value={actions}>
      <NoteMarkContext value={drawMark}>
        <Markdown text={textAt(parts, indices)} live={signal} typed={message.role === "user"} />
      </NoteMarkContext>
    </CodeActionsContext>
  );
}

/** Shown as it was typed, but for its code fences: people do not escape `__init__` or `*.ts`. */
function UserText({ message, indices }: Pick<TextProps, "message" | "indices">): ReactNode {
  const [unfolded, setUnfolded] = useState(false);
  const text = textAt(message.parts, indices);
  const folded = text.length > FOLDED_CHARS && !unfolded;
  return (
    <>
      {!folded && text.includes("```") ? (
        <div className={styles.bubble}>
          <Text message={message} parts={message.parts} indices={indices} />
        </div>
      ) : (
        <div dir="auto" className={classes(styles.bubble, styles.plain)}>
          {folded ? `${text.slice(0, FOLDED_CHARS / 2)}…` : text}
        </div>
      )}
      {folded && (
        <Button variant="ghost" onClick={() => setUnfolded(true)}>
          Show all {text.length.toLocaleString()} characters
        </Button>
      )}
    </>
  );
}

/** Makes a code block the draft of a new tool, and resolves to the route that opens it. */
async function draftTool(store: Store, code: string): Promise<string> {
  const [{ NEW_MODULE, startDraft }, { exportFunctions }] = await Promise.all([
    import("../../tools/modules/drafts"),
    import("../../tools/compiler/export-functions"),
  ]);
  await startDraft(store, exportFunctions(code));
  return `/f/${NEW_MODULE}`;
}
