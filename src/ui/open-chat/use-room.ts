import { useSyncExternalStore } from "react";
import type { Signal } from "../../lib";
import type { Room, Rooms, RoomView, Seated } from "../../rooms";
import { useLoaded, useServices } from "../kit/services";

const subscribeToNothing = () => (): void => undefined;

export function useOptionalSignal<T, U>(
  signal: Signal<T> | undefined,
  pick: (value: T) => U,
): U | undefined {
  return useSyncExternalStore(
    signal?.subscribe ?? subscribeToNothing,
    () => signal && pick(signal.get()),
  );
}

interface RoomState {
  rooms: Rooms | undefined;
  /** Undefined while it loads. `none` is a chat whose room is not on this device. */
  seat: Seated | "none" | undefined;
  /** Set if this tab runs it. */
  room: Room | undefined;
}

export function useRoom(chatId: string): RoomState {
  const services = useServices();
  const rooms = useLoaded(() => services.rooms(), [services]);
  const seat = useOptionalSignal(rooms?.seats, (seats) => seats && (seats.get(chatId) ?? "none"));
  return { rooms, seat, room: typeof seat === "object" ? seat : undefined };
}

export function useRoomView(room: Room | undefined): RoomView | undefined {
  return useOptionalSignal(room?.view, (view) => view);
}
