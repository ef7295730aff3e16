import { ROOM_SEAT } from "../domain";
import type { Store, Writer } from "../store";
import { postIdOf } from "./protocol/events";
import type { LogEntry } from "./protocol/frames";
import type { Journal, Seat } from "./protocol/seat";

/** The tab that ran the room before wrote to its log after this one had read it. */
export class StaleLogError extends Error {}

export interface StoredJournal extends Journal {
  /** `alongside` writes in the same transaction. */
  save(change: Partial<Seat>, alongside?: (tx: Writer) => Promise<unknown>): Promise<void>;
}

/** This device's seats, by chat. */
export async function readSeats(store: Store): Promise<Map<string, Seat>> {
  const records = await store.read.rooms();
  return new Map(records.map(({ chatId, value }) => [chatId, value as unknown as Seat]));
}

export async function putSeat(tx: Writer, chatId: string, seat: Seat): Promise<void> {
  await tx.put("rooms", { id: ROOM_SEAT + chatId, chatId, value: { ...seat } });
}

export async function putEntries(
  tx: Writer,
  chatId: string,
  entries: readonly LogEntry[],
): Promise<void> {
  const times = { createdAt: Date.now(), updatedAt: Date.now() };
  const records = entries.map((value) => ({
    ...times,
    id: `log:${chatId}/${postIdOf(value)}`,
    chatId,
    value,
  }));
  const stored = await tx.getMany(
    "rooms",
    records.map(({ id }) => id),
  );
  if (stored.some(Boolean)) throw new StaleLogError("Another tab has written to this live chat.");
  await tx.putMany("rooms", records);
}

/** Deletes the keys and the log. The chat stays, as an ordinary one. */
export async function forgetRoom(tx: Writer, chatId: string): Promise<void> {
  await tx.purge(
    "rooms",
    (await tx.rooms(chatId)).map(({ id }) => id),
  );
  await tx.update("chats", chatId, { live: "ended" });
}

/** Undefined if the chat has no room on this device. After `stop`, or once the room is gone, writes reject. */
export async function openJournal(
  store: Store,
  chatId: string,
  stop: AbortSignal,
): Promise<{ journal: StoredJournal; entries: LogEntry[] } | undefined> {
  const records = await store.read.rooms(chatId);
  const found = records.find(({ id }) => id === ROOM_SEAT + chatId);
  if (!found) return undefined;
  let seat = found.value as unknown as Seat;

  const write = <T>(work: (tx: Writer, stored: Seat) => Promise<T>): Promise<T> =>
    store.write(async (tx) => {
      const stored = await tx.get("rooms", found.id);
      if (!stored || stop.aborted) throw new Error("This chat is no longer live in this tab.");
      return work(tx, stored.value as unknown as Seat);
    });
  return {
    entries: records.filter((record) => record !== found).map(({ value }) => value as LogEntry),
    journal: {
      seat: () => seat,
      async save(change, alongside) {
        await write(async (tx, stored) => {
          await alongside?.(tx);
          await putSeat(tx, chatId, { ...stored, ...change });
        });
        seat = { ...seat, ...change };
      },
      append: (entries) => write((tx) => putEntries(tx, chatId, entries)),
    },
  };
}
