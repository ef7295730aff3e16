import { type Message, type ModelRef, stopped, UNFINISHED_STATUSES } from "../../domain";
import type { Store } from "../../store";
import { retry } from "./branches";
import { releaseHeld } from "./queue";

/** Goes on with an answer that was cut off, stopped, interrupted or paused. */
export async function resume(
  store: Store,
  message: Message,
  model: ModelRef | undefined,
): Promise<void> {
  await store.write(async (tx) => {
    await releaseHeld(tx, message.chatId);
    await tx.update("messages", message.id, ({ status }) =>
      UNFINISHED_STATUSES.includes(status)
        ? {}
        : { status: "queued" as const, deviceId: store.deviceId, failure: undefined, model },
    );
  });
}

/** Makes a request that a module's hook stopped, without that module's hooks. */
export async function sendWithout(store: Store, message: Message, moduleId: string): Promise<void> {
  await store.write((tx) =>
    tx.update("messages", message.id, ({ withoutHooks = [] }) => ({
      withoutHooks: [...withoutHooks, moduleId],
    })),
  );
  await resume(store, message, message.model);
}

/** Stops what this device is writing or running in the chat. Messages queued behind it go next. */
export async function stop(store: Store, chatId: string): Promise<void> {
  await store.write(async (tx) => {
    for (const message of await tx.messagesWithStatus(UNFINISHED_STATUSES)) {
      if (message.chatId !== chatId || message.deviceId !== store.deviceId) continue;
      const prompt = await tx.get("messages", message.parentId ?? "");
      const inLine = message.role === "user" || prompt?.status === "queued";
      if (!inLine) await tx.update("messages", message.id, stopped);
    }
  });
}

/** Makes another device's unfinished message this one's. Its calls must be approved anew. */
export async function takeOver(store: Store, message: Message): Promise<void> {
  const { deviceId } = store;
  await store.write(async (tx) => {
    const answers = (await tx.messagesWithStatus(["queued"])).filter(
      ({ parentId }) => parentId === message.id,
    );
    for (const { id } of [message, ...answers])
      await tx.update("messages", id, ({ parts }) => ({
        deviceId,
        parts: parts.map((part) =>
          part.type === "call" ? { ...part, approved: undefined } : part,
        ),
      }));
  });
}

/** A message that failed before it had anything is filled in place. Any other gets a new version. */
export function tryAgain(
  store: Store,
  message: Message,
  model: ModelRef | undefined,
): Promise<void> {
  const own = message.compareId ? message.model : model;
  const asksModel = message.role === "assistant" || message.kind === "summary";
  return message.parts.length === 0
    ? resume(store, message, asksModel ? own : undefined)
    : retry(store, message, own);
}
