import { type Chat, fileIdsOf, type Message } from "../../../domain";
import { sameValue } from "../../../lib";
import type { Store } from "../../../store";

/**
 * An imported message's `updatedAt` is this far past its `createdAt`, and the first release's is not
 * past it at all. So a better reading counts as the later copy, and any change by the user as later still.
 */
export const READING = 1;

/** Ends the id of a message that an earlier import had put under the wrong parent. */
const MOVED = "m";

/** A message as this import reads it. */
export interface Fresh {
  message: Message;
  /** The ids that it had if an earlier reader took fewer of its steps. */
  formerIds: string[];
}

export interface Fitted {
  /** To be stored. */
  messages: Message[];
  /** The id that each of the fresh messages has in the store. */
  ids: Map<string, string>;
  /** Stored messages that now have a copy in the right place, and nothing else below them. */
  replacedIds: string[];
}

/** Not if the user changed it, or if it has files from a ZIP that a bare JSON file lacks. */
function mayReplace(stored: Message, fresh: Message): boolean {
  const keepsFiles = fileIdsOf(fresh.parts).length >= fileIdsOf(stored.parts).length;
  return keepsFiles && stored.updatedAt <= stored.createdAt + READING;
}

/**
 * Lays a chat's fresh messages, parents first, over those that are stored. What the user changed
 * stays as it is. A parent never changes, so a message that belongs under another is copied there.
 */
export function fitToStored(fresh: readonly Fresh[], all: readonly Message[]): Fitted {
  const stored = new Map(all.map((message) => [message.id, message]));
  const placed = new Map<string | null, Message>();
  const claimed = new Set(fresh.map(({ message }) => message.id));
  const messages: Message[] = [];
  const copied = new Set<string>();

  for (const { message, formerIds } of fresh) {
    // One that this reader stored with other parts is an answer that has gone on since.
    const former = formerIds
      .map((id) => (claimed.has(id) ? undefined : stored.get(id)))
      .find(
        (each) =>
          each &&
          (each.updatedAt !== each.createdAt + READING || sameValue(each.parts, message.parts)),
      );
    const own = stored.get(message.id + MOVED) ?? stored.get(message.id) ?? former;
    const parent = placed.get(message.parentId);
    const place = { parentId: parent?.id ?? null, depth: parent ? parent.depth + 1 : 0 };
    let result: Message = { ...message, ...place };
    if (own) {
      const { id, parentId, depth, createdAt } = own;
      claimed.add(id);
      result = mayReplace(own, message)
        ? { ...message, id, parentId, depth, createdAt, updatedAt: createdAt + READING }
        : own;
      if (parentId !== place.parentId && id !== message.id + MOVED) {
        if (result !== own) messages.push(result);
        copied.add(id);
        result = { ...result, ...place, id: message.id + MOVED };
      }
    }
    if (result !== own) messages.push(result);
    placed.set(message.id, result);
  }

  // The user's own messages, and those of other exports, keep all that is above them.
  for (const message of all.filter(({ id }) => !copied.has(id)))
    for (let above = message.parentId; above !== null && copied.delete(above);)
      above = stored.get(above)?.parentId ?? null;
  return {
    messages: messages.filter(({ id }) => !copied.has(id)),
    ids: new Map(fresh.map(({ message: { id } }) => [id, placed.get(id)?.id ?? id])),
    replacedIds: [...copied],
  };
}

/** Empties messages that have their copies, as deleting them for good would, and opens the chat at `leafId` if it was on one. */
export function retire(
  store: Store,
  { id, leafId }: Chat,
  replacedIds: readonly string[],
): Promise<void> {
  return store.write(async (tx) => {
    for (const each of replacedIds)
      await tx.update("messages", each, { parts: [], trashedAt: store.now() });
    await tx.update("chats", id, (chat) =>
      replacedIds.includes(chat.leafId ?? "") ? { leafId } : {},
    );
  });
}
