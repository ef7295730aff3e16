import { useEffect } from "react";
import type { Room, Rooms } from "../../rooms";

/** While a live chat is on screen, this tab runs its room, and tells the others what the user has seen. */
export function usePresence(
  chatId: string,
  rooms: Rooms | undefined,
  room: Room | undefined,
  entries = 0,
): void {
  useEffect(() => {
    const attend = (): void => rooms?.attend(chatId);
    addEventListener("focus", attend);
    if (rooms?.seats.get()?.get(chatId) === "elsewhere" && !document.hidden) attend();
    return () => removeEventListener("focus", attend);
  }, [chatId, rooms]);

  useEffect(() => {
    const markRead = (): void => void (document.hidden || room?.markRead());
    document.addEventListener("visibilitychange", markRead);
    markRead();
    return () => document.removeEventListener("visibilitychange", markRead);
  }, [room, entries]);
}
