import { EditorView } from "@codemirror/view";
import { BookOpen, FileX, MessageSquare, WandSparkles } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import { type DocumentRecord, documentTitle } from "../../domain";
import {
  type DocumentSession,
  keepStrayTyping,
  listProposals,
  type Proposal,
  strayTyping,
} from "../../library/documents";
import { setTrashed } from "../../store";
import { useFeatureContext } from "../feature/feature";
import { useActionsOn } from "../feature/subject-actions";
import { Button, IconButton, LinkButton } from "../kit/controls/button";
import { MenuButton, type MenuItem } from "../kit/controls/menu";
import { useActions } from "../kit/keyboard/actions";
import { lazy } from "../kit/layout/lazy";
import { EmptyState, Notice } from "../kit/layout/notice";
import { attempt } from "../kit/layout/toast";
import { useLive, useServices } from "../kit/services";
import textStyles from "../kit/text.module.css";
import { TOUCH } from "../kit/use-media";
import { useSignal } from "../kit/use-signal";
import { discuss, saveVersion } from "./commands";
import styles from "./documents.module.css";
import editorStyles from "./editor/editor.module.css";
import { Toolbar } from "./editor/toolbar";
import { useEditor } from "./editor/use-editor";
import { ProposalList } from "./proposal-list";
import { hasReadingView, ReadingView } from "./reading-view";
import { useFromSession, useSession } from "./use-session";

const RewriteDialog = lazy(async () => (await import("./dialogs/rewrite-dialog")).RewriteDialog);

export interface HeaderProps {
  title: string;
  actions?: () => Promise<MenuItem[]>;
  children?: ReactNode;
}

interface DocumentViewProps {
  id: string;
  /** The chat that it is shown beside. */
  chatId?: string;
  Header: (props: HeaderProps) => ReactNode;
  /** The composer is wanted, which a pane may be covering. */
  onAsk?: () => void;
}

/** A document with its controls, on its own screen or in a chat's pane. */
export function DocumentView(props: DocumentViewProps): ReactNode {
  const { id, Header } = props;
  const { store } = useServices();
  const found = useLive(
    async () => ({ record: await store.read.get("documents", id) }),
    [store, id],
  );
  const session = useSession(id);
  const record = found?.record;
  if (record && record.trashedAt === undefined && session)
    return <OpenDocument key={id} {...props} {...{ record, session }} />;
  const restore = (
    <Button onClick={() => attempt(setTrashed(store, "documents", [id], false))}>Restore</Button>
  );
  return (
    <>
      <Header title={record ? documentTitle(record) : "Document"} />
      {found && (!record || record.trashedAt !== undefined) && (
        <EmptyState
          icon={FileX}
          title={record ? "This document is in the trash" : "This document is not on this device"}
          actions={record ? restore : <LinkButton href="/d">Go to your documents</LinkButton>}
        >
          {!record && "It was deleted, or it was written in another browser."}
        </EmptyState>
      )}
    </>
  );
}

const NONE: readonly Proposal[] = [];

/** The same object while there are none, so that typing causes no render. */
function proposalsOf({ doc }: DocumentSession): readonly Proposal[] {
  const proposals = listProposals(doc);
  return proposals.length > 0 ? proposals : NONE;
}

function OpenDocument(
  props: DocumentViewProps & { record: DocumentRecord; session: DocumentSession },
): ReactNode {
  const { record, session, chatId, Header, onAsk } = props;
  const { language } = record;
  const context = useFeatureContext();
  const proposals = useFromSession(session, proposalsOf);
  const { parent, view, hasSelection } = useEditor(session, {
    language,
    proposals,
    takesDrops: !chatId,
  });
  const [wantsReading, setReading] = useState(language !== undefined && session.text.length > 0);
  const [rewriting, setRewriting] = useState<{ from: number; to: number }>();
  const isReading = wantsReading && hasReadingView(language);
  const actions = useActionsOn("document", { document: record, chatId });

  useEffect(() => {
    if (!chatId && session.text.length === 0) view?.focus();
  }, [view, session, chatId]);

  function ask(): void {
    const { from, to } = view?.state.selection.main ?? { from: 0, to: 0 };
    attempt(discuss(context, record, chatId, view?.state.sliceDoc(from, to)).then(onAsk));
  }
  const rewrite = (): void => setRewriting(view?.state.selection.main);
  function show({ from, edits }: Proposal): void {
    setReading(false);
    view?.dispatch({ effects: EditorView.scrollIntoView(edits[0]?.from ?? from, { y: "center" }) });
  }

  const isSelecting = hasSelection && !isReading;
  useActions([
    hasReadingView(language) && {
      label: isReading ? "Edit the document" : "Show the reading view",
      icon: BookOpen,
      run: () => setReading(!isReading),
    },
    {
      label: "Save a version",
      shortcut: "Mod+S",
      run: () => attempt(saveVersion(context, record.id)),
    },
    isSelecting && { label: "Ask about the selection", icon: MessageSquare, run: ask },
    isSelecting && {
      label: "Rewrite the selection",
      icon: WandSparkles,
      shortcut: "Mod+J",
      run: rewrite,
    },
  ]);

  return (
    <>
      <Header title={documentTitle(record)} actions={actions}>
        {!chatId && (
          <IconButton
            icon={MessageSquare}
            label="Chat about this document"
            repeats={false}
            onClick={() => attempt(discuss(context, record))}
          />
        )}
        {hasReadingView(language) && (
          <IconButton
            icon={BookOpen}
            label="Reading view"
            aria-pressed={isReading}
            onClick={() => setReading(!isReading)}
          />
        )}
        <MenuButton label="Document options" items={actions} />
      </Header>
      {language === undefined && !isReading && <Toolbar {...{ view, session }} />}
      <Troubles session={session} />
      <div className={styles.body}>
        <div ref={parent} className={editorStyles.editor} hidden={isReading} />
        {isReading && <CurrentReading {...{ session, language }} />}
        {isSelecting && (
          <div
            role="group"
            aria-label="Selection"
            className={styles.selection}
            onMouseDown={(event) => event.preventDefault()}
          >
            <Button variant="ghost" icon={MessageSquare} onClick={ask}>
              Ask
            </Button>
            <Button variant="ghost" icon={WandSparkles} onClick={rewrite}>
              Rewrite
            </Button>
          </div>
        )}
      </div>
      {proposals.length > 0 && (
        <ProposalList
          {...{ session, proposals }}
          onShow={show}
          onDone={() => matchMedia(TOUCH).matches || view?.focus()}
        />
      )}
      {rewriting && (
        <RewriteDialog
          {...{ session, record }}
          passage={rewriting}
          onClose={() => setRewriting(undefined)}
        />
      )}
    </>
  );
}

const textOf = ({ text }: DocumentSession): string => text.toJSON();

function CurrentReading({
  session,
  language,
}: {
  session: DocumentSession;
  language: string | undefined;
}): ReactNode {
  return <ReadingView text={useFromSession(session, textOf)} language={language} />;
}

function Troubles({ session }: { session: DocumentSession }): ReactNode {
  const isFailing = useSignal(session.failing);
  const stray = useFromSession(session, strayTyping);
  if (!isFailing && !stray) return null;
  return (
    <div className={styles.troubles}>
      {isFailing && (
        <Notice tone="error">
          Your latest changes could not be saved. They are kept while this tab is open, and saving
          is tried again. Download the document to be safe.
        </Notice>
      )}
      {stray && (
        <Notice
          tone="warning"
          actions={<Button onClick={() => keepStrayTyping(session)}>Add it to the end</Button>}
        >
          Part of this document has not been synced yet, or was deleted for good on another device.
          This was typed into that part:
          <pre tabIndex={0} className={textStyles.code}>
            {stray}
          </pre>
        </Notice>
      )}
    </div>
  );
}
