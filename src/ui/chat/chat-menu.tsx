import { Columns2, Search, Share2, SlidersHorizontal, Sparkles, Wrench } from "lucide-react";
import type { ReactNode } from "react";
import type { Chat } from "../../domain";
import { useChatMenu } from "../chat-list/use-chat-menu";
import { useActionsOn, useSubjectOnScreen } from "../feature/subject-actions";
import { IconButton } from "../kit/controls/button";
import { MenuButton } from "../kit/controls/menu";
import { useActions } from "../kit/keyboard/actions";
import { useChatControls } from "../open-chat/chat-controls";
import type { ChatView } from "../open-chat/use-chat";

/** The controls in a chat's header, and the same actions for the command palette. */
export function ChatMenu({ view }: { view: ChatView }): ReactNode {
  const { open } = useChatControls();
  const settings = {
    label: "System prompt and parameters",
    icon: SlidersHorizontal,
    run: () => open({ name: "settings" }),
  };
  useActions([
    settings,
    {
      label: "Change the model",
      icon: Sparkles,
      shortcut: "Mod+Shift+M",
      run: () => open({ name: "model" }),
    },
    { label: "Choose tools", icon: Wrench, shortcut: "Mod+.", run: () => open({ name: "tools" }) },
    { label: "Compare models", icon: Columns2, run: () => open({ name: "compare" }) },
  ]);
  return (
    <>
      <IconButton icon={settings.icon} label={settings.label} onClick={settings.run} />
      {view.chat && <StoredChatMenu chat={view.chat} />}
    </>
  );
}

function StoredChatMenu({ chat }: { chat: Chat }): ReactNode {
  const controls = useChatControls();
  const { open } = controls;
  const filing = useChatMenu(chat);
  const isKept = !chat.temporary;
  const share = { label: "Share this chat", icon: Share2, run: () => open({ name: "share" }) };
  const actions = useActionsOn("chat", { chat, controls });
  useSubjectOnScreen(actions);
  const find = {
    label: "Find in this chat",
    icon: Search,
    shortcut: "Mod+F",
    run: () => open({ name: "find" }),
  };
  const onTheChat = filing.items.flatMap((item) =>
    item && item !== "separator" ? { ...item, keywords: "this chat" } : [],
  );
  useActions(isKept ? [share, find, ...onTheChat] : [find]);
  return (
    <>
      {isKept && <IconButton icon={Share2} label="Share" onClick={share.run} />}
      <MenuButton
        label="Chat options"
        items={async () => [
          find,
          ...(await actions()),
          ...(isKept ? ["separator" as const, ...filing.items] : []),
        ]}
      />
      {filing.dialogs}
    </>
  );
}
