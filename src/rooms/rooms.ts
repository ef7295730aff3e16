import { type Chat, defineSetting, isLive, newChat } from "../domain";
import * as z from "zod/mini";
import { createSignal, type JsonObject, type Signal } from "../lib";
import type { Room, RoomDependencies } from "./contract";
import { forgetRoom, putEntries, putSeat, readSeats } from "./journal";
import type { Invitation } from "./link";
import { cleanName, type Mode, toEntries } from "./protocol/events";
import { newIdentity, newRoomKey } from "./protocol/identity";
import { newSeat } from "./protocol/seat";
import { runRoom } from "./room";

/** The name that the user last went by in a live chat. */
export const liveName = defineSetting("local", "liveName", z.string(), "");

/** `elsewhere` is a room that another tab has taken over. */
export type Seated = Room | "starting" | "elsewhere";

interface Hosting extends Pick<Invitation, "base" | "relay"> {
  name: string;
  mode: Mode;
  /** Which parts of a message guests get, as for a share. */
  choices: JsonObject;
}

export interface Rooms {
  /** By chat. Undefined until the database has answered. */
  seats: Signal<ReadonlyMap<string, Seated> | undefined>;
  goLive(chatId: string, hosting: Hosting): Promise<void>;
  /** The chat that is in this room already, if there is one. */
  chatIn(invitation: Invitation): Promise<string | undefined>;
  /** Resolves to the id of the guest's copy of the chat, which fills once the host has let them in. */
  join(invitation: Invitation, name: string): Promise<string>;
  /** Has this tab run the chat's room. */
  attend(chatId: string): void;
  /** Makes it an ordinary chat again, also where its room is on another device. */
  close(chatId: string): Promise<void>;
}

/** Runs each room in which this device has a seat, until `stop`. */
export function createRooms(deps: RoomDependencies, stop: AbortSignal): Rooms {
  const { store } = deps;
  const seats = createSignal<ReadonlyMap<string, Seated> | undefined>(undefined);
  const held = new Map<
    string,
    { control: AbortController; takeOver: () => void; seated: Seated; isClosing?: true }
  >();
  const show = (): void => seats.set(new Map([...held].map(([id, { seated }]) => [id, seated])));

  function hold(chatId: string): void {
    const control = new AbortController();
    const lead = async (deposed: AbortSignal): Promise<void> => {
      const room = await runRoom(deps, chatId, deposed, () => held.get(chatId)?.takeOver());
      const own = held.get(chatId);
      if (!own || !room || deposed.aborted) return;
      own.seated = room;
      deposed.addEventListener("abort", () => {
        own.seated = "elsewhere";
        show();
      });
      show();
      closeIfOver(chatId, await store.read.get("chats", chatId));
    };
    const ended = AbortSignal.any([stop, control.signal]);
    const takeOver = deps.contend(
      chatId,
      (deposed) => void lead(deposed).catch(console.error),
      ended,
    );
    held.set(chatId, { control, takeOver, seated: "starting" });
  }

  /** A room ends when its chat is put in the trash, or is ended from another tab or device. */
  function closeIfOver(chatId: string, chat: Chat | undefined): void {
    if (chat && isLive(chat) && chat.trashedAt === undefined) return;
    if (typeof held.get(chatId)?.seated === "object") close(chatId).catch(console.error);
  }

  async function close(chatId: string): Promise<void> {
    const own = held.get(chatId);
    if (!own) return store.write((tx) => forgetRoom(tx, chatId));
    // The tab that runs it sees the change, and closes it.
    if (typeof own.seated === "string")
      return void (await store.write((tx) => tx.update("chats", chatId, { live: "ended" })));
    if (own.isClosing) return;
    own.isClosing = true;
    await own.seated.close().finally(() => delete own.isClosing);
  }

  const stopWatching = store.live(
    async () => {
      const ids = (await store.read.rooms()).map(({ chatId }) => chatId);
      return { ids, chats: await store.read.getMany("chats", ids) };
    },
    ({ ids, chats }) => {
      const [come, gone] = [
        ids.filter((id) => !held.has(id)),
        [...held].filter(([id]) => !ids.includes(id)),
      ];
      for (const [id, { control }] of gone) {
        held.delete(id);
        control.abort();
      }
      come.forEach(hold);
      if (!seats.get() || come.length + gone.length > 0) show();
      ids.forEach((id, index) => closeIfOver(id, chats[index]));
    },
    console.error,
  );
  stop.addEventListener("abort", stopWatching);

  async function chatIn({ roomId }: Invitation): Promise<string | undefined> {
    const found = [...(await readSeats(store))].find(
      ([, seat]) => seat.roomId === roomId && !seat.parting,
    );
    return found?.[0];
  }

  return {
    seats,
    chatIn,
    close,
    attend(chatId) {
      const own = held.get(chatId);
      if (typeof own?.seated === "string") own.takeOver();
    },
    async goLive(chatId, { mode, name: typedName, ...hosting }) {
      const identity = await newIdentity();
      const { id, publicKey, exchangeKey } = identity;
      const name = cleanName(typedName) || "Host";
      const members = [{ id, publicKey, exchangeKey, name }];
      const entries = await toEntries(id, identity, 0, [
        { type: "roster", mode, members, ended: false },
      ]);
      const seat = newSeat({
        ...hosting,
        roomId: id,
        name,
        identity,
        hostKey: publicKey,
        keys: [newRoomKey()],
      });
      await store.write(async (tx) => {
        if ((await tx.rooms(chatId)).length > 0) return;
        if (!(await tx.update("chats", chatId, { live: "host" }))) return;
        await putSeat(tx, chatId, seat);
        await putEntries(tx, chatId, entries);
        await tx.set(liveName, cleanName(typedName));
      });
    },
    async join(invitation, typedName) {
      const joined = await chatIn(invitation);
      if (joined) return joined;
      const { key, ...place } = invitation;
      const name = cleanName(typedName);
      const seat = newSeat({ ...place, name, identity: await newIdentity(), keys: [key] });
      return store.write(async (tx) => {
        const { id } = await tx.put(
          "chats",
          newChat({ title: "Live chat", source: "live", live: "guest" }),
        );
        await putSeat(tx, id, seat);
        await tx.set(liveName, name);
        return id;
      });
    },
  };
}
