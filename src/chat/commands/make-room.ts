import type { Chat, ModelRef } from "../../domain";
import type { Store } from "../../store";
import { estimateTokens, recentFrom } from "../context/context";
import { readContext } from "../context/read-context";
import { append, closeLeaf } from "./append";

/** The messages that making room would touch: all but the newest, which fill a third of the window at most. */
async function olderPart(
  store: Store,
  chat: Chat,
  windowTokens = Infinity,
): Promise<{ ids: string[]; keepFromDepth: number | undefined }> {
  const context = await readContext(store.read, chat.leafId);
  const total = estimateTokens(context.flatMap(({ parts }) => parts));
  const start = recentFrom(context, Math.min(windowTokens, total) / 3);
  return {
    // A summary stays: leaving it out would bring back all that it stands for.
    ids: context.slice(0, start).flatMap(({ id, kind }) => (kind === "summary" ? [] : id)),
    keepFromDepth: context[start]?.depth,
  };
}

/** Queues a summary of the older turns. False if there are none. */
export async function summariseOlder(
  store: Store,
  chat: Chat,
  model: ModelRef | undefined,
  windowTokens?: number,
): Promise<boolean> {
  const { ids, keepFromDepth } = await olderPart(store, chat, windowTokens);
  if (ids.length === 0) return false;
  const { deviceId } = store;
  await store.write(async (tx) => {
    const leaf = await closeLeaf(tx, chat.id);
    const queued = { parts: [], status: "queued" as const, model, deviceId };
    const summary = await append(tx, chat.id, leaf, {
      ...queued,
      role: "app",
      kind: "summary",
      keepFromDepth,
    });
    if (leaf?.failure?.kind !== "context-too-long" || leaf.role !== "assistant") return;
    await append(tx, chat.id, summary, { ...queued, role: "assistant" });
  });
  return true;
}

/** Leaves the older turns out of requests, and resolves to their ids. */
export async function leaveOutOlder(
  store: Store,
  chat: Chat,
  windowTokens?: number,
): Promise<string[]> {
  const { ids } = await olderPart(store, chat, windowTokens);
  await setExcluded(store, chat.id, ids, true);
  return ids;
}

export function setExcluded(
  store: Store,
  chatId: string,
  ids: readonly string[],
  excluded: boolean,
): Promise<void> {
  return store.write(async (tx) => {
    const updatedAt = Date.now();
    const messages = (await tx.getMany("messages", ids)).filter((message) => !!message);
    await tx.putMany(
      "messages",
      messages.map((message) => ({ ...message, excluded: excluded || undefined, updatedAt })),
    );
    await tx.update("chats", chatId, { contextChangedAt: updatedAt });
  });
}
