import { outlineOf, packMessage, unpackMessage } from "../exchange/share";
import { contendForLock } from "../lib";
import { createRooms, dial, type Rooms } from "../rooms";
import { amongPeers } from "../store";
import type { Services } from "./services";

/** Joins rooms to the share format, the turn loop and the browser. */
export function startRooms({
  store,
  activity,
  turns,
}: Pick<Services, "store" | "activity" | "turns">): Rooms {
  const closed = new AbortController();
  store.closedBy.subscribe(() => closed.abort());
  const rooms = createRooms(
    {
      store,
      now: Date.now,
      dial,
      contend: (chatId, lead, stop) =>
        contendForLock(amongPeers(`whittle-room-${chatId}`), lead, stop),
      pack: (message, choices) => packMessage(store, message, choices),
      unpack: (bundle) => unpackMessage(store, bundle),
      outline: outlineOf,
      liveParts: (messageId) => activity.get().get(messageId)?.parts.get(),
      addGuestMessage: async (chatId, message) => (await turns()).addGuestMessage(chatId, message),
    },
    closed.signal,
  );
  // The browser may freeze a hidden tab, so the one in view runs the rooms.
  document.addEventListener("visibilitychange", () => {
    if (!document.hidden)
      for (const chatId of rooms.seats.get()?.keys() ?? []) rooms.attend(chatId);
  });
  return rooms;
}
