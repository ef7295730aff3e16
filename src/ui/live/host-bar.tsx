import { Users } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import type { DraftSession } from "../../chat";
import { Button } from "../kit/controls/button";
import { Dialog } from "../kit/dialogs/dialog";
import { attempt } from "../kit/layout/toast";
import { useRoom, useRoomView } from "../open-chat/use-room";
import { HostControls } from "./host-controls";
import { StatusBar } from "./status-bar";
import { usePresence } from "./use-presence";

/** Above the composer of a chat that the user hosts. */
export function HostBar({ chatId, draft }: { chatId: string; draft: DraftSession }): ReactNode {
  const { rooms, seat, room } = useRoom(chatId);
  const view = useRoomView(room);
  const [isOpen, setOpen] = useState(false);
  usePresence(chatId, rooms, room, view?.entries);
  useEffect(
    () => draft.content.subscribe(() => room?.setTyping(draft.content.get().text !== "")),
    [draft, room],
  );

  return (
    <>
      <StatusBar seat={seat} view={view}>
        {room && (
          <Button variant="ghost" icon={Users} onClick={() => setOpen(true)}>
            Guests
          </Button>
        )}
        {rooms && seat === "elsewhere" && (
          <Button variant="ghost" onClick={() => rooms.attend(chatId)}>
            Use it here
          </Button>
        )}
        {rooms && seat === "none" && (
          <Button variant="ghost" onClick={() => attempt(rooms.close(chatId))}>
            End it
          </Button>
        )}
      </StatusBar>
      {isOpen && rooms && room && (
        <Dialog title="Live chat" onClose={() => setOpen(false)}>
          <HostControls room={room} onEnd={() => rooms.close(chatId)} />
        </Dialog>
      )}
    </>
  );
}
