import { expect, onTestFinished, test, vi } from "vitest";
import { createActivity } from "../../src/chat/loop/activity";
import { createThread } from "../../src/chat/thread";
import { addChat, testStore } from "../support/store";

const texts = (count) => Array.from({ length: count }, (_, n) => `Turn ${n}`);

async function opened(store, chatId) {
  const thread = createThread(store, createActivity(), chatId);
  onTestFinished(thread.open());
  await thread.loadFrom(Infinity);
  return thread;
}

test("a chat opens with its end alone, and reads further back on request", async () => {
  const store = await testStore();
  const { chat, messages } = await addChat(store, texts(200));
  const thread = await opened(store, chat.id);
  expect(thread.state.get().rows.length).toBeLessThan(50);
  expect(thread.state.get().hasEarlier).toBe(true);
  await thread.loadFrom(0);
  expect(thread.state.get().rows.map(({ message }) => message)).toEqual(messages);
  expect(thread.state.get().hasEarlier).toBe(false);
});

test("a change redraws only its own row", async () => {
  const store = await testStore();
  const { chat, messages } = await addChat(store, texts(3));
  const thread = await opened(store, chat.id);
  const before = thread.state.get().rows;
  await store.write((tx) => tx.update("messages", messages[1].id, { excluded: true }));
  await vi.waitFor(() => expect(thread.state.get().rows[1].message.excluded).toBe(true));
  expect(thread.state.get().rows.map((row, index) => row === before[index])).toEqual([
    true,
    false,
    true,
  ]);
});

test("a chat whose leaf has not arrived shows what has", async () => {
  const store = await testStore();
  const { chat } = await addChat(store, texts(3));
  await store.write((tx) => tx.update("chats", chat.id, { leafId: "in transit" }));
  expect((await opened(store, chat.id)).state.get().rows).toHaveLength(3);
});
