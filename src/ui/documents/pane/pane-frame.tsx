import { X } from "lucide-react";
import { createContext, type ReactNode, use, useEffect, useMemo } from "react";
import { callsOf } from "../../../domain";
import { messageOf, type Signal } from "../../../lib";
import { languageOfText } from "../../../library";
import { Button, IconButton } from "../../kit/controls/button";
import { useModal } from "../../kit/dialogs/use-modal";
import { ErrorBoundary } from "../../kit/layout/error-boundary";
import { Notice, Spinner } from "../../kit/layout/notice";
import { attempt } from "../../kit/layout/toast";
import { useLive, useServices } from "../../kit/services";
import { useMedia } from "../../kit/use-media";
import { useSignal } from "../../kit/use-signal";
import { Markdown } from "../../markdown/markdown";
import { focusComposer, focusComposerUnlessTouch } from "../../open-chat/focus";
import { DocumentView, type HeaderProps } from "../document-view";
import documentStyles from "../documents.module.css";
import styles from "./pane.module.css";
import { type DraftArguments, type DraftCall, DRAFTING_TOOL } from "./use-draft-call";

/** Below this width there is no room for the sidebar, the chat and the document side by side. */
const CRAMPED = "(max-width: 1020px)";

const CloseContext = createContext((): void => undefined);

interface PaneFrameProps {
  chatId: string;
  id: string | undefined;
  draft: DraftCall | undefined;
  /** The draft has nothing more to show. */
  onDismiss: () => void;
  onClose: () => void;
}

/** Beside the chat, or over the whole screen where that is narrow. */
export function PaneFrame({ chatId, id, draft, onDismiss, onClose }: PaneFrameProps): ReactNode {
  const isCramped = useMedia(CRAMPED);
  function close(): void {
    onClose();
    requestAnimationFrame(focusComposerUnlessTouch);
  }
  function toComposer(): void {
    if (isCramped) onClose();
    requestAnimationFrame(focusComposer);
  }
  const content = (
    <CloseContext value={close}>
      <ErrorBoundary
        resetKey={id}
        fallback={(error) => (
          <>
            <PaneHeader title="Document" />
            <Notice tone="error">The document could not be shown: {messageOf(error)}</Notice>
          </>
        )}
      >
        {draft ? (
          <Draft key={draft.callId} {...{ chatId, draft, onDismiss }} />
        ) : (
          id && <DocumentView {...{ id, chatId }} Header={PaneHeader} onAsk={toComposer} />
        )}
      </ErrorBoundary>
    </CloseContext>
  );
  if (isCramped) return <FullScreen onClose={close}>{content}</FullScreen>;
  return (
    <aside aria-label="Document" className={styles.pane}>
      {content}
    </aside>
  );
}

function FullScreen({
  onClose,
  children,
}: {
  onClose: () => void;
  children: ReactNode;
}): ReactNode {
  return (
    <dialog
      ref={useModal()}
      aria-label="Document"
      className={styles.full}
      onCancel={(event) => event.target === event.currentTarget && onClose()}
    >
      {children}
    </dialog>
  );
}

function PaneHeader({ title, children }: HeaderProps): ReactNode {
  return (
    <div className={styles.header}>
      <h2 className="grow truncate" dir="auto">
        {title}
      </h2>
      {children}
      <IconButton icon={X} label="Close the document" onClick={use(CloseContext)} />
    </div>
  );
}

function markdownOf({ title = "", text = "" }: DraftArguments): string {
  const code = languageOfText(title, text);
  return code === undefined ? text : `~~~~~~~~${code}\n${text}`;
}

/** The text as the model writes it. If the call makes no document, it can be kept as one. */
function Draft({
  chatId,
  draft,
  onDismiss,
}: Pick<PaneFrameProps, "chatId" | "onDismiss"> & { draft: DraftCall }): ReactNode {
  const { messageId, callId, args } = draft;
  const { store, documents, shownDocument } = useServices();
  const { title = "", text = "" } = useSignal(args);
  const live = useMemo(
    (): Signal<string> => ({ subscribe: args.subscribe, get: () => markdownOf(args.get()) }),
    [args],
  );
  const call = useLive(
    async () =>
      callsOf((await store.read.get("messages", messageId))?.parts ?? []).find(
        (each) => each.callId === callId,
      ),
    [store, messageId, callId],
  );
  const hasEnded = !!call && !["streaming", "pending", "running"].includes(call.state);

  // A tool of the user's own may have the same name.
  const isOver = call?.result?.ok || (call?.tool ?? DRAFTING_TOOL) !== DRAFTING_TOOL;
  useEffect(() => {
    if (isOver) onDismiss();
  }, [isOver, onDismiss]);

  async function keep(): Promise<void> {
    const fields = { title, text, chatId, messageId, language: languageOfText(title, text) };
    const made = await (await documents()).create(fields);
    if (!made.ok) throw new Error(made.error);
    shownDocument.set({ chatId, id: made.value });
  }
  return (
    <>
      <PaneHeader title={title || "New document"}>
        {!hasEnded && <Spinner label="Being written" />}
      </PaneHeader>
      {hasEnded && !call.result?.ok && (
        <div className={documentStyles.troubles}>
          <Notice
            actions={text && <Button onClick={() => attempt(keep())}>Keep as a document</Button>}
          >
            This was not finished, so no document was made.
          </Notice>
        </div>
      )}
      <div role="group" aria-label="Draft" tabIndex={0} className={styles.draft}>
        <div>
          <Markdown text={hasEnded ? live.get() : ""} live={hasEnded ? undefined : live} />
        </div>
      </div>
    </>
  );
}
