import {
  Eye,
  EyeOff,
  FolderOpen,
  Gauge,
  GitFork,
  MessageCircleDashed,
  MessageSquare,
  Pencil,
  Sparkles,
  Trash2,
} from "lucide-react";
import { type Chat, chatPath, displayTitle, TEMPORARY_PATH, textOf } from "../../domain";
import { mostActiveFirst } from "../../store";
import type { Menus } from "../feature/feature";
import { showUndo } from "../kit/layout/toast";

const RECENT_CHATS = 5;

const isArchived = (chat: Chat): boolean => chat.archivedAt !== undefined;

export const menus: Menus = {
  actions: {
    message: [
      ({ message, edit }) =>
        message.role !== "user" &&
        !!textOf(message.parts) && { label: "Edit", icon: Pencil, run: edit },
      ({ message, controls }) =>
        message.role === "assistant" && {
          label: "Retry with another model",
          icon: Sparkles,
          run: () => controls.open({ name: "retry", message }),
        },
      ({ message, controls: { act, model } }) =>
        message.role === "user" && {
          label: "Ask the model from here",
          icon: MessageSquare,
          run: () => act((turns) => turns.answer(message, model)),
        },
      ({ message: { id, chatId } }, { navigate, services }) =>
        !services.store.isTemporary && {
          label: "Fork from here",
          icon: GitFork,
          run: () => navigate(`${chatPath(chatId)}/fork/${encodeURIComponent(id)}`),
        },
      ({ message: { id, chatId, kind, excluded }, controls }) =>
        kind !== "divider" && {
          label: excluded ? "Include in requests" : "Leave out of requests",
          icon: excluded ? Eye : EyeOff,
          run: () => controls.act((turns) => turns.setExcluded(chatId, [id], !excluded)),
        },
      ({ message, controls }) => ({
        label: "Delete",
        icon: Trash2,
        danger: true,
        run: () =>
          controls.act(async (turns) =>
            showUndo("Deleted the message", await turns.remove(message)),
          ),
      }),
    ],
    chat: [
      ({ controls }) => ({
        label: "Files in this chat",
        icon: FolderOpen,
        run: () => controls.open({ name: "files" }),
      }),
      ({ controls }) => ({
        label: "Context and usage",
        icon: Gauge,
        run: () => controls.open({ name: "context" }),
      }),
      ({ chat }, { navigate }) =>
        !chat.temporary && {
          label: "Fork this chat",
          icon: GitFork,
          run: () => navigate(`${chatPath(chat.id)}/fork`),
        },
    ],
  },

  commands: ({ navigate }) => [
    {
      group: "Actions",
      label: "Temporary chat",
      icon: MessageCircleDashed,
      keywords: "new private incognito",
      run: () => navigate(TEMPORARY_PATH),
    },
  ],

  /** Every chat outside the trash, the most recent first and the archived last. */
  async items({ services, navigate }) {
    const chats = [];
    // In batches, so that a large library does not hold up typing.
    for await (const batch of services.store.read.batches("chats", 1000)) chats.push(...batch);
    return chats
      .filter((chat) => chat.trashedAt === undefined)
      .sort((a, b) => Number(isArchived(a)) - Number(isArchived(b)) || mostActiveFirst(a, b))
      .map((chat, index) => ({
        id: `chat/${chat.id}`,
        group: "Chats",
        label: displayTitle(chat),
        icon: MessageSquare,
        detail: isArchived(chat) && "Archived",
        recent: index < RECENT_CHATS,
        run: () => navigate(chatPath(chat.id)),
      }));
  },
};
