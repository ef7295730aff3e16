import { expect, test, vi } from "vitest";
import { newMessage } from "../../src/domain/tables/message";
import { newId } from "../../src/lib/id";
import { addChat, testStore } from "../support/store";

const filePart = (fileId) => ({ type: "file", fileId, name: "a", mime: "text/plain", size: 1 });

test("a write that throws leaves neither its records nor their log entries", async () => {
  const store = await testStore();
  const failing = store.write(async (tx) => {
    await tx.put("settings", { id: "a", value: 1 });
    throw new Error("late");
  });
  await expect(failing).rejects.toThrow("late");
  expect(await store.read.count("settings")).toBe(0);
  expect(await store.db.log.count()).toBe(0);
});

test("an invalid record is refused with the path to its kind", async () => {
  const store = await testStore();
  const write = store.write((tx) => tx.put("handlers", { id: "a", yaml: 3, enabled: true }));
  await expect(write).rejects.toThrow("yaml: expected string");
});

test("a write that bypasses the write path is refused", async () => {
  const store = await testStore();
  await expect(store.db.settings.put({ id: "a" })).rejects.toThrow("did not go through");
});

test("the log keeps one entry for a record, stamps the changed fields and holds no content", async () => {
  const store = await testStore();
  const { chat } = await addChat(store, ["hello"]);
  for (const title of ["first", "private words"])
    await store.write((tx) => tx.update("chats", chat.id, { title }));
  const entry = await store.db.log.get(["chats", chat.id]);
  expect(await store.db.log.count()).toBe(2);
  expect(Object.keys(entry.fields).sort()).toEqual(["title", "updatedAt"]);
  expect(entry.fields.title > entry.base).toBe(true);
  expect(JSON.stringify(entry)).not.toContain("private");
});

test("purging a chat takes its messages and draft, and leaves tombstones", async () => {
  const store = await testStore();
  const { chat, messages } = await addChat(store, ["a", "b"]);
  await addChat(store, ["other"]);
  await store.write((tx) => tx.put("drafts", { id: chat.id, text: "x", files: [] }));
  await store.write((tx) => tx.purge("chats", [chat.id]));
  expect(await store.read.count("messages")).toBe(1);
  expect(await store.read.count("drafts")).toBe(0);
  expect(await store.db.log.get(["messages", messages[1].id])).toMatchObject({ deleted: true });
});

test("a sweep removes old files that never got a reference, and looks at none twice", async () => {
  const DAY_MS = 24 * 60 * 60_000;
  let nowMs = Date.now();
  const store = await testStore({ now: () => nowMs });
  const put = (text) => store.files.put(new Blob([text]));
  const used = await put("used");
  await store.write((tx) => tx.put("drafts", { id: "d", text: "", files: [filePart(used)] }));
  for (let n = 0; n < 60; n++) await put(`orphan ${n}`);
  nowMs += 2 * DAY_MS;
  const young = await put("young");
  await store.files.sweep();
  expect(await store.files.ids()).toEqual([used, young].sort());

  const transactions = vi.spyOn(store.db, "transaction");
  await store.files.sweep();
  expect(transactions).not.toHaveBeenCalled();
  nowMs += 2 * DAY_MS;
  await store.files.sweep();
  expect(transactions).toHaveBeenCalled();
  expect(await store.files.ids()).toEqual([used]);
});

test("a file is stored once and goes with its last reference", async () => {
  const store = await testStore();
  const id = await store.files.put(new Blob(["x"]));
  expect(await store.files.put(new Blob(["x"]))).toBe(id);
  const holders = ["a", "b"].map((chatId) =>
    newMessage(chatId, undefined, { role: "user", parts: [filePart(id)] }),
  );
  await store.write((tx) => tx.putMany("messages", holders));
  await store.write((tx) => tx.purge("chats", ["a"]));
  expect(await store.files.ids()).toEqual([id]);
  await store.write((tx) => tx.purge("chats", ["b"]));
  expect(await store.files.ids()).toEqual([]);
});

test("two tabs that edit different fields at once keep both edits, and hear of each other", async () => {
  const name = newId();
  const [one, two] = await Promise.all([testStore({ name }), testStore({ name })]);
  expect(one.deviceId).toBe(two.deviceId);
  const { chat } = await addChat(one, ["a"]);
  const heard = [];
  two.onChange((changes) => heard.push(...changes));
  await Promise.all([
    one.write((tx) => tx.update("chats", chat.id, { title: "T" })),
    two.write((tx) => tx.update("chats", chat.id, { systemPrompt: "S" })),
  ]);
  expect(await one.read.get("chats", chat.id)).toMatchObject({ title: "T", systemPrompt: "S" });
  await one.write((tx) => tx.put("settings", { id: "x", value: 1 }));
  await vi.waitFor(() => expect(heard).toContainEqual({ table: "settings", key: "x" }));
});

test("a live query reports again after a write", async () => {
  const store = await testStore();
  const seen = [];
  const stop = store.live(
    () => store.read.count("chats"),
    (count) => seen.push(count),
    (error) => seen.push(error),
  );
  await vi.waitFor(() => expect(seen).toEqual([0]));
  await addChat(store, ["a"]);
  await vi.waitFor(() => expect(seen).toEqual([0, 1]));
  stop();
});

test("fields and parts from a later version are stored unharmed", async () => {
  const store = await testStore();
  const parts = [{ type: "hologram", beams: 3 }];
  const message = newMessage("c", undefined, { role: "user", parts, mood: "calm" });
  await store.write((tx) => tx.putMany("messages", [message]));
  await store.write((tx) => tx.update("messages", message.id, { excluded: true }));
  expect(await store.read.get("messages", message.id)).toMatchObject({ parts, mood: "calm" });
});

test("a range of depths reads only those messages", async () => {
  const store = await testStore();
  const { chat, messages } = await addChat(store, ["a", "b", "c", "d"]);
  expect(await store.read.messages(chat.id, 1, 2)).toEqual(messages.slice(1, 3));
  expect(await store.read.branch(messages[2].id)).toEqual(messages.slice(0, 3));
});

test("a write stays one transaction, however much else runs between its steps", async () => {
  const store = await testStore();
  const writing = store.write(async (tx) => {
    await tx.put("local", { id: "first" });
    for (let step = 0; step < 500; step++) await (async () => step)();
    await tx.put("local", { id: "second" });
    throw new Error(`Undone with ${(await tx.getMany("local", ["first", "second"])).length}`);
  });
  await expect(writing).rejects.toThrow("Undone with 2");
  expect(await store.read.getMany("local", ["first", "second"])).toEqual([undefined, undefined]);
});
