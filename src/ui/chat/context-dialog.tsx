import type { ReactNode } from "react";
import { measureContext } from "../../chat";
import type { Chat } from "../../domain";
import { Dialog } from "../kit/dialogs/dialog";
import { useLoaded, useServices } from "../kit/services";
import { MakeRoom } from "../messages/make-room";
import { ChatUsage } from "../usage/chat-usage";

interface ContextDialogProps {
  chat: Chat;
  windowTokens: number | undefined;
  onClose: () => void;
}

export function ContextDialog({ chat, windowTokens, onClose }: ContextDialogProps): ReactNode {
  const { store } = useServices();
  const use = useLoaded(() => measureContext(store.read, chat, Infinity), [store, chat]);
  const size = windowTokens
    ? `of the model's ${windowTokens.toLocaleString()}`
    : "; the size of this model's window is not known";
  return (
    <Dialog
      title="Context and usage"
      onClose={onClose}
      actions={<MakeRoom chatId={chat.id} onDone={onClose} />}
    >
      <p>
        The next request holds about <strong>{use?.tokens.toLocaleString() ?? "…"} tokens</strong>
        {windowTokens && " "}
        {size}.
      </p>
      <p className="muted">
        Whittle never cuts what you or the model wrote. When the window fills, old tool results
        become files that the model can read again. A summary stands in for the older turns; leaving
        them out drops them from requests. Either way they stay here to read, and each message's
        menu can leave it out or take it back.
      </p>
      <ChatUsage chatId={chat.id} />
    </Dialog>
  );
}
