import { ArrowDown, ArrowUp, MessageSquare, SquarePen, TextIcon } from "lucide-react";
import type { ReactNode } from "react";
import { useSearch } from "wouter";
import { leaveProjectDraft } from "../../chat";
import { chatPath } from "../../domain";
import { adjacentChat } from "../../store";
import type { Feature, FeatureContext } from "../feature/feature";
import { SHORTCUTS } from "../kit/keyboard/shortcut-keys";
import { lazy } from "../kit/layout/lazy";
import { attempt } from "../kit/layout/toast";
import { openChat } from "../open-chat/open-chat";
import { ChatScreen } from "./chat-screen";
import { LatestChat } from "./latest-chat";

const ForkScreen = lazy(async () => (await import("./fork-screen")).ForkScreen);

const TemporaryChat = lazy(async () => (await import("./temporary/temporary-chat")).TemporaryChat);

function ChatRoute({ id }: { id?: string }): ReactNode {
  const isTemporary = new URLSearchParams(useSearch()).has("temporary");
  return isTemporary && !id ? <TemporaryChat /> : <ChatScreen id={id} />;
}

async function step(
  { services: { store }, navigate }: FeatureContext,
  side: "older" | "newer",
): Promise<void> {
  const chat = await store.read.get("chats", openChat.get()?.id ?? "");
  const next = await (chat ? adjacentChat(store, chat, side) : store.read.latestChat());
  if (next) navigate(chatPath(next.id));
}

const leaveProject = ({ services }: FeatureContext): void =>
  attempt(leaveProjectDraft(services.store));
const NEW_CHAT = { label: "New chat", icon: SquarePen, shortcut: SHORTCUTS.newChat };

export const chatFeature = {
  screens: {
    root: () => <LatestChat />,
    newChat: () => <ChatRoute />,
    newChatAlias: () => <ChatRoute />,
    chat: ({ id }) => <ChatRoute id={id} />,
    fork: ({ id = "", messageId }) => <ForkScreen chatId={id} messageId={messageId} />,
  },
  shortcuts: (context) => [
    {
      ...NEW_CHAT,
      common: true,
      run() {
        context.navigate("/new");
        leaveProject(context);
      },
    },
    {
      label: "Newer chat",
      icon: ArrowUp,
      shortcut: SHORTCUTS.newerChat,
      run: () => attempt(step(context, "newer")),
    },
    {
      label: "Older chat",
      icon: ArrowDown,
      shortcut: SHORTCUTS.olderChat,
      run: () => attempt(step(context, "older")),
    },
  ],
  sidebar: { links: [{ ...NEW_CHAT, href: "/new", onClick: leaveProject }] },
  records: { chats: { icon: MessageSquare, path: chatPath }, messages: { icon: TextIcon } },
  menus: () => import("./menus"),
} satisfies Feature;
