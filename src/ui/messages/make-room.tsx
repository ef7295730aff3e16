import type { ReactNode } from "react";
import type { Turns } from "../../chat";
import type { Chat, Message } from "../../domain";
import { Button } from "../kit/controls/button";
import { showToast, showUndo } from "../kit/layout/toast";
import { useServices } from "../kit/services";
import { useChatControls } from "../open-chat/chat-controls";

const NOTHING_OLDER =
  "There are no older turns. Shorten the last message, or pick a model with a larger window.";

interface MakeRoomProps {
  chatId: string;
  /** An answer that failed for want of room, to ask for again. */
  failed?: Message;
  onDone?: () => void;
}

/** The two ways to make a chat fit its model's window. Neither removes anything that is stored. */
export function MakeRoom({ chatId, failed, onDone }: MakeRoomProps): ReactNode {
  const { store, models } = useServices();
  const { model, act } = useChatControls();

  const run =
    (trim: (turns: Turns, chat: Chat, windowTokens?: number) => Promise<boolean>) => () => {
      onDone?.();
      act(async (turns) => {
        const chat = await store.read.get("chats", chatId);
        const info = model ? await models.info(model) : undefined;
        if (chat && !(await trim(turns, chat, info?.contextTokens)))
          showToast({ text: NOTHING_OLDER });
      });
    };
  const summarise = run((turns, chat, windowTokens) =>
    turns.summariseOlder(chat, model, windowTokens),
  );
  const leaveOut = run(async (turns, chat, windowTokens) => {
    const ids = await turns.leaveOutOlder(chat, windowTokens);
    if (ids.length === 0) return false;
    showUndo(`${ids.length} older messages are left out of requests`, () =>
      turns.setExcluded(chatId, ids, false),
    );
    if (failed) await turns.tryAgain(failed, model);
    return true;
  });

  return (
    <>
      <Button onClick={summarise}>Summarise older turns</Button>
      <Button onClick={leaveOut}>Leave out older turns</Button>
    </>
  );
}
