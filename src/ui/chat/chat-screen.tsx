import { Folder, MessageCircleDashed } from "lucide-react";
import { type ReactNode, useEffect, useMemo, useState } from "react";
import { useLocation } from "wouter";
import type { SendChoices } from "../../chat";
import { chatPath, displayTitle, NEW_CHAT_DRAFT, projectPath } from "../../domain";
import { Composer } from "../composer/composer";
import { useFeatures } from "../feature/feature";
import { loadMenus } from "../feature/subject-actions";
import { classes } from "../kit/classes";
import { IconButton, LinkButton } from "../kit/controls/button";
import { lazy } from "../kit/layout/lazy";
import { EmptyState } from "../kit/layout/notice";
import { Page, PageHeader } from "../kit/layout/page";
import { attempt } from "../kit/layout/toast";
import { useServices } from "../kit/services";
import { unsavedEdit } from "../messages/unsaved-edit";
import {
  type ChatControls,
  ChatControlsContext,
  NO_CHOICES,
  type Panel,
} from "../open-chat/chat-controls";
import { useChat } from "../open-chat/use-chat";
import { useDraft } from "../open-chat/use-draft";
import { useWarmUp } from "../open-chat/use-warm-up";
import { ChatMenu } from "./chat-menu";
import styles from "./chat-screen.module.css";
import { Welcome } from "./welcome";

const Conversation = lazy(async () => (await import("./conversation/conversation")).Conversation);
const FindInChat = lazy(async () => (await import("../search/find-in-chat")).FindInChat);
const ChatPanel = lazy(async () => (await import("./chat-panel")).ChatPanel);

const HostBar = lazy(async () => (await import("../live/host-bar")).HostBar);
const GuestChat = lazy(async () => (await import("../live/guest-chat")).GuestChat);

/** A stored chat or, with no id, a new one. It stays mounted from one to the next, so the composer keeps its focus. */
export function ChatScreen({ id }: { id?: string }): ReactNode {
  const services = useServices();
  const { store, turns, handlers, toolbox } = services;
  const features = useFeatures();
  const [, navigate] = useLocation();
  const draft = useDraft(id ?? NEW_CHAT_DRAFT);
  const warm = useWarmUp(draft, id ? Conversation.preload : undefined);
  const view = useChat(id, draft, warm);
  const { thread, state, chat, project } = view;
  const model = view.model ?? undefined;
  const [panel, setPanel] = useState<Panel>();
  const [choices, setChoices] = useState<SendChoices>(NO_CHOICES);
  const [editingId, setEditingId] = useState<string>();

  useEffect(() => {
    setPanel(undefined);
    setEditingId(id && unsavedEdit(store, id)?.id);
  }, [store, id]);
  useEffect(() => setChoices(NO_CHOICES), [draft]);
  useEffect(() => {
    // A failure is met again, and shown, when the chat needs the part.
    if (warm)
      void Promise.allSettled([
        Conversation.preload(),
        FindInChat.preload(),
        turns(),
        handlers(),
        toolbox(),
        loadMenus(features),
      ]);
  }, [warm, turns, handlers, toolbox, features]);

  const controls = useMemo(
    (): ChatControls => ({ model, act: (action) => attempt(turns().then(action)), open: setPanel }),
    [model, turns],
  );

  const goTemporary = async (): Promise<void> =>
    (await import("./temporary/temporary-chat")).startFrom(services, draft, navigate);

  if (state && !chat) return <MissingChat />;
  if (id && !state && (history.state as { isGuest?: true } | null)?.isGuest) return null;
  if (chat?.live === "guest") return <GuestChat key={chat.id} chat={chat} draft={draft} />;
  const title = chat ? displayTitle(chat) : id ? "Chat" : "New chat";
  return (
    <ChatControlsContext value={controls}>
      {/* The title goes into the browser's history. */}
      <PageHeader title={store.isTemporary ? "Temporary chat" : title}>
        {!id && !store.isTemporary && (
          <IconButton
            icon={MessageCircleDashed}
            label="Temporary chat"
            repeats={false}
            onClick={() => attempt(goTemporary())}
          />
        )}
        {chat && project && (
          <LinkButton
            href={projectPath(project.id)}
            variant="ghost"
            icon={Folder}
            title={`Project: ${project.name}`}
          >
            <span className={classes(styles.project, "truncate")}>{project.name}</span>
          </LinkButton>
        )}
        <ChatMenu view={view} />
      </PageHeader>
      {chat && panel?.name === "find" && (
        <FindInChat
          chatId={chat.id}
          onReveal={(messageId) => navigate(chatPath(chat.id, messageId), { replace: true })}
          onClose={() => setPanel(undefined)}
        />
      )}
      <div className={styles.body}>
        {!id && <Welcome view={view} draft={draft} />}
        {thread && state && chat && (
          <Conversation
            key={chat.id}
            {...{ thread, state, chat, editingId }}
            onEdit={setEditingId}
          />
        )}
      </div>
      {chat?.live === "host" && <HostBar key={chat.id} chatId={chat.id} draft={draft} />}
      <Composer {...{ view, draft, choices }} onChoices={setChoices} onEdit={setEditingId} />
      {panel && (
        <ChatPanel
          {...{ panel, view, draft, choices }}
          onChoices={setChoices}
          onClose={() => setPanel(undefined)}
        />
      )}
    </ChatControlsContext>
  );
}

export function MissingChat(): ReactNode {
  return (
    <Page title="Chat not found">
      <EmptyState
        icon={MessageCircleDashed}
        title="This chat is not on this device"
        actions={
          <>
            <LinkButton href="/new" variant="primary">
              Start a chat
            </LinkButton>
            <LinkButton href="/settings/data">Restore a backup</LinkButton>
          </>
        }
      >
        Chats are kept in the browser where they were written. To bring one here, share it from
        there, or set up sync.
      </EmptyState>
    </Page>
  );
}
