import {
  branchTo,
  byId,
  filesOf,
  isReadable,
  latestBelow,
  type Message,
  type ModelRef,
  newChat,
  oldestFirst,
  type Part,
  sourcesAfterEdit,
  stopCalls,
  stopped,
  textOf,
  UNFINISHED_STATUSES,
} from "../../domain";
import { newId } from "../../lib";
import type { Store, Writer } from "../../store";
import { addedNames } from "../drafts/mentions";
import type { Dependencies } from "../loop/dependencies";
import { passSeam } from "../loop/seams";
import { append, appendSibling, skipApprovals } from "./append";
import { findMentioned, withTools } from "./send";

async function moveLeafBelow(tx: Writer, message: Message): Promise<void> {
  const below = await tx.messages(message.chatId, message.depth + 1);
  await tx.update("chats", message.chatId, { leafId: latestBelow(message, below).id });
}

/** A new version takes the place of what follows the old one, which must not run on out of sight. */
async function stopDeeper(tx: Writer, deviceId: string, { chatId, depth }: Message): Promise<void> {
  for (const message of await tx.messagesWithStatus(UNFINISHED_STATUSES))
    if (message.chatId === chatId && message.depth > depth && message.deviceId === deviceId)
      await tx.update("messages", message.id, stopped);
}

/** Makes the current branch pass through the message, unless it already does. */
export async function showMessage(store: Store, id: string): Promise<Message | undefined> {
  const message = await store.read.get("messages", id);
  const chat = message && (await store.read.get("chats", message.chatId));
  if (!message || !chat) return undefined;
  const below = byId(await store.read.messages(chat.id, message.depth));
  if (branchTo(chat.leafId, below)[0]?.id !== id)
    await store.write((tx) => moveLeafBelow(tx, message));
  return message;
}

/** Goes on from one of several compared answers, and with its model. */
export function pickAnswer(store: Store, answer: Message): Promise<void> {
  return store.write(async (tx) => {
    await tx.update("messages", answer.id, { picked: true });
    await skipApprovals(tx, ({ id, parentId }) => parentId === answer.parentId && id !== answer.id);
    await tx.update("chats", answer.chatId, { model: answer.model });
    await moveLeafBelow(tx, answer);
  });
}

/** Asks again, as a new version beside the old one. */
export async function retry(
  store: Store,
  old: Message,
  model: ModelRef | undefined,
): Promise<void> {
  const { role, kind, handlerUrl, sourceId, keepFromDepth, forceTool } = old;
  await store.write(async (tx) => {
    await tx.update("messages", old.id, stopped);
    await stopDeeper(tx, store.deviceId, old);
    await appendSibling(tx, old, {
      role,
      kind,
      handlerUrl,
      sourceId,
      keepFromDepth,
      forceTool,
      model: role === "assistant" || kind === "summary" ? model : undefined,
      parts: [],
      status: "queued",
      deviceId: store.deviceId,
    });
  });
}

/** Queues an answer below a message that has none. */
export async function answer(
  store: Store,
  prompt: Message,
  model: ModelRef | undefined,
): Promise<void> {
  const { deviceId } = store;
  await store.write(async (tx) => {
    await stopDeeper(tx, deviceId, prompt);
    await append(tx, prompt.chatId, prompt, {
      role: "assistant",
      model,
      parts: [],
      status: "queued",
      deviceId,
    });
  });
}

/**
 * Adds a version with other text. With `replaced`, it takes the place of those parts alone. The
 * user's own passes `beforeSend`, but for the hooks of the modules in `without`.
 */
export async function edit(
  deps: Dependencies,
  old: Message,
  typed: string,
  replaced?: readonly number[],
  without?: readonly string[],
): Promise<Message> {
  const { store } = deps;
  const added = old.role === "user" ? addedNames(typed, textOf(old.parts)) : [];
  const chat = await store.read.get("chats", old.chatId);
  const { refs } = await findMentioned(deps, added, chat?.tools ?? []);
  const given = { chatId: old.chatId, text: typed, files: filesOf(old.parts), without };
  const { text, files, hooked } =
    chat && old.role === "user" && replaced === undefined
      ? await passSeam(deps, "beforeSend", { ...given, setup: chat })
      : { ...given, hooked: undefined };

  const kept = stopCalls(old.parts).filter((part) => part.type !== "file" || files.includes(part));
  const parts: Part[] =
    replaced === undefined
      ? [
          ...kept.filter(({ type }) => type !== "text"),
          { type: "text", text, round: lastRound(kept), ...sourcesAfterEdit(kept, text) },
        ]
      : kept.flatMap((part, index): Part[] => {
          if (index === replaced[0]) {
            const texts = kept.filter((_, at) => replaced.includes(at));
            return [{ type: "text", text, round: part.round, ...sourcesAfterEdit(texts, text) }];
          }
          return replaced.includes(index) ? [] : [part];
        });
  const { role, kind, model, handlerUrl, sourceId, keepFromDepth } = old;
  return store.write(async (tx) => {
    await tx.update("chats", old.chatId, ({ tools }) => ({ tools: withTools(tools, refs) }));
    const { deviceId } = store;
    await stopDeeper(tx, deviceId, old);
    return appendSibling(tx, old, {
      role,
      kind,
      model,
      handlerUrl,
      sourceId,
      keepFromDepth,
      parts,
      hooked,
      deviceId,
    });
  });
}

/** The round for text that comes after all the other parts. */
function lastRound(parts: readonly Part[]): number | undefined {
  const last = parts.findLast(({ type }) => type !== "text");
  return last?.round === undefined ? undefined : last.round + (last.type === "call" ? 1 : 0);
}

/** Hides a message, and resolves to a function that brings it back. Its replies stay. */
export function remove(store: Store, message: Message): Promise<() => Promise<void>> {
  const { id, chatId, depth, parentId } = message;
  return store.write(async (tx) => {
    const now = Date.now();
    const leafId = (await tx.get("chats", chatId))?.leafId;
    const near = await tx.messages(chatId, depth, depth + 1);
    const visible = near.filter((other) => other.id !== id && other.trashedAt === undefined);
    await tx.update("messages", id, (current) => ({ ...stopped(current), trashedAt: now }));
    await tx.update("chats", chatId, { contextChangedAt: now });
    const version = visible
      .filter((other) => other.parentId === parentId)
      .sort(oldestFirst)
      .at(-1);
    if (version && leafId === id) await moveLeafBelow(tx, version);

    return async () => {
      await store.write((undo) => undo.update("messages", id, { trashedAt: undefined }));
      await showMessage(store, id);
    };
  });
}

/** Copies the branch that ends at a message, or else the current one, to a new chat. */
export function fork(
  store: Store,
  chatId: string,
  messageId?: string,
): Promise<string | undefined> {
  return store.write(async (tx) => {
    const original = await tx.get("chats", chatId);
    const branch = (await tx.branch(messageId ?? original?.leafId ?? null)).filter(isReadable);
    if (!original || branch[0]?.chatId !== chatId) return undefined;

    const ids = new Map(branch.map(({ id, createdAt }) => [id, newId(createdAt)]));
    const newIds = [...ids.values()];
    const { systemPrompt, tools, standard, model, params, projectId, isPrivate } = original;
    const title = `${original.title} (fork)`;
    const chat = newChat({
      title,
      systemPrompt,
      tools,
      standard,
      model,
      params,
      projectId,
      isPrivate,
      live: original.live && "ended",
      leafId: newIds.at(-1),
    });
    const copies = branch.map((message, depth): Message => {
      const { keepFromDepth } = message;
      return {
        ...message,
        ...stopped(message),
        id: newIds[depth] ?? newId(),
        chatId: chat.id,
        parentId: newIds[depth - 1] ?? null,
        depth,
        sourceId: ids.get(message.sourceId ?? ""),
        compareId: undefined,
        keepFromDepth:
          keepFromDepth && branch.filter((above) => above.depth < keepFromDepth).length,
        withoutHooks: undefined,
        // It was paid for once, so the copy must not count again.
        usage: undefined,
      };
    });
    await tx.put("chats", chat);
    await tx.putMany("messages", copies);
    for (const { id, chatIds } of await tx.documents({ chatId }))
      await tx.update("documents", id, { chatIds: [...chatIds, chat.id] });
    return chat.id;
  });
}
