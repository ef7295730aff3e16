import { onTestFinished } from "vitest";
import { newChat } from "../../src/domain/tables/chat";
import { newMessage } from "../../src/domain/tables/message";

import { openStore } from "../../src/store/store";

/** Not an id: a test that seeds its randomness would meet the database of an earlier run. */
let databases = 0;

/** An empty database that closes with the test. Pass the same `name` twice for two tabs. */
export async function testStore({ name = `test-${++databases}`, ...options } = {}) {
  const store = await openStore({ name, ...options });
  onTestFinished(() => store.close());
  return store;
}

/** Stores a chat whose messages alternate between user and assistant. */
export async function addChat(store, texts, fields = {}) {
  const chat = newChat({ title: texts[0] ?? "", ...fields });
  const messages = [];
  for (const [index, text] of texts.entries()) {
    const role = index % 2 === 0 ? "user" : "assistant";
    messages.push(newMessage(chat.id, messages.at(-1), { role, parts: [{ type: "text", text }] }));
  }
  chat.leafId = messages.at(-1)?.id ?? null;
  await store.write(async (tx) => {
    await tx.putMany("chats", [chat]);
    await tx.putMany("messages", messages);
  });
  return { chat, messages };
}
