import * as z from "zod/mini";
import {
  byId,
  type Chat,
  defineSetting,
  knowing,
  type LogEntry,
  merge,
  type Message,
  newChat,
  oldestFirst,
  rulesOf,
  stampAt,
  stampTimeMs,
  textOf,
  titleFrom,
  wholeEntry,
  withDepths,
} from "../../domain";
import type { Store } from "../store";
import type { Writer } from "../writing/writer";
import { replaying } from "./record-state";

// A chat that one device purged while another wrote in it is rescued: it returns, in the trash, with
// the messages that the purge did not know of.

/** A rescue carries the earliest stamps there are, so that a restored backup of the chat outranks it. */
const RESCUE_TIME_MS = { fromMessages: 0, fromChat: 1 };

const BATCH_CHATS = 50;

const unsettledChats = defineSetting("local", "syncUnsettledChats", z.array(z.string()), []);

/** Notes those of the chats that were ever purged, for `settleChats` to look at. */
export async function noteChats(store: Store, tx: Writer, ids: Iterable<string>): Promise<void> {
  const entries = await store.db.log.bulkGet(Array.from(new Set(ids), (id) => ["chats", id]));
  const purged = entries.flatMap((entry) => (entry?.deleted || entry?.life ? entry.key : []));
  if (purged.length === 0) return;
  await tx.set(unsettledChats, [...new Set([...(await tx.setting(unsettledChats)), ...purged])]);
}

/** Brings back a purged chat if messages remain in it. `last` is its record, where that is still known. */
export async function rescueChat(
  store: Store,
  tx: Writer,
  id: string,
  last?: Chat,
): Promise<boolean> {
  const messages = (await tx.messages(id)).sort(oldestFirst);
  const [first, newest] = [messages[0], messages.at(-1)];
  if (!first || !newest) return false;
  const chat = last ?? newChat({ id, title: titleFrom(textOf(first.parts)) });
  const leafId = messages.some((message) => message.id === chat.leafId) ? chat.leafId : newest.id;
  const stamp = stampAt(RESCUE_TIME_MS[last ? "fromChat" : "fromMessages"], store.deviceId);
  const tombstone = await store.db.log.get(["chats", id]);
  const entry = wholeEntry("chats", id, stamp, (tombstone?.life ?? 0) + 1);
  const now = stampTimeMs(tx.journal.clock.next());
  await replaying(tx, () => tx.putMany("chats", [{ ...chat, leafId, trashedAt: now }]));
  await store.db.log.put(tombstone ? knowing(entry, tombstone) : entry);
  return true;
}

/**
 * The purging device can rescue a chat only from its messages. This gives such a rescue the title and
 * the settings that this device still had, in all fields that nobody has edited since.
 */
export async function completeRescue(
  store: Store,
  tx: Writer,
  entry: LogEntry,
  rescued: Chat,
  last: Chat,
): Promise<void> {
  if (stampTimeMs(entry.base) !== RESCUE_TIME_MS.fromMessages) return;
  const stamp = stampAt(RESCUE_TIME_MS.fromChat, store.deviceId);
  const own = wholeEntry("chats", entry.key, stamp, entry.life);
  const { leafId, trashedAt } = rescued;
  const { stamps, record } = merge(
    { stamps: own, record: { ...last, leafId, trashedAt } },
    { stamps: entry, record: rescued },
    rulesOf("chats"),
  );
  await replaying(tx, () => tx.putMany("chats", [record as Chat]));
  await store.db.log.put({ ...own, ...stamps });
}

/** Mends the noted chats. Call it when all that the storage holds has been applied. */
export async function settleChats(store: Store): Promise<void> {
  while ((await store.read.setting(unsettledChats)).length > 0)
    await store.write(async (tx) => {
      const ids = await tx.setting(unsettledChats);
      for (const id of ids.slice(0, BATCH_CHATS)) await settle(store, tx, id);
      await tx.set(unsettledChats, ids.slice(BATCH_CHATS));
    });
}

async function settle(store: Store, tx: Writer, id: string): Promise<void> {
  if (!(await tx.get("chats", id)) && !(await rescueChat(store, tx, id))) return;
  const chat = await tx.get("chats", id);
  const entry = await store.db.log.get(["chats", id]);
  const messages = await tx.messages(id);
  await relink(store, tx, messages);
  if (!chat || !entry) return;

  // What a chat was rescued for may turn out to have been purged too, by a third device.
  const newest = messages.sort(oldestFirst).at(-1);
  const isRescue = stampTimeMs(entry.base) <= RESCUE_TIME_MS.fromChat && !entry.worked;
  if (isRescue && !newest && chat.trashedAt !== undefined) await tx.purge("chats", [id]);
  else if (chat.leafId && (await store.db.log.get(["messages", chat.leafId]))?.deleted)
    await tx.update("chats", id, { leafId: newest?.id ?? null });
}

/**
 * Makes a root of each message whose parent is gone, and undoes that when the parent returns. Every
 * device derives this for itself, so it is not logged as an edit.
 */
async function relink(store: Store, tx: Writer, stored: readonly Message[]): Promise<void> {
  const logged = await store.db.log.bulkGet(stored.map(({ id }) => ["messages", id]));
  const truth = stored.map((message, index) => ({
    ...message,
    parentId: logged[index]?.lostParentId ?? message.parentId,
  }));
  const placed = byId(withDepths(truth));
  const moved: Message[] = [];
  const entries: LogEntry[] = [];
  stored.forEach(({ id, parentId, depth }, index) => {
    const [message, entry] = [placed.get(id), logged[index]];
    if (!message || !entry || (message.parentId === parentId && message.depth === depth)) return;
    const lostParentId = message.parentId === null ? truth[index]?.parentId : undefined;
    moved.push(message);
    entries.push({ ...entry, lostParentId: lostParentId ?? undefined });
  });
  await replaying(tx, () => tx.putMany("messages", moved));
  await store.db.log.bulkPut(entries);
}
