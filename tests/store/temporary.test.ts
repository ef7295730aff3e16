import { expect, onTestFinished, test, vi } from "vitest";
import { defaultSystemPrompt } from "../../src/domain";
import { openTemporaryStore, saveSetting } from "../../src/store";
import { openVectorCache } from "../../src/store/database/vector-cache";
import { addChat, testStore } from "../support/store";
import { RECORDS } from "../tables/records";

async function stores() {
  const lasting = await testStore();
  await addChat(lasting, ["Earlier"]);
  await lasting.write(async (tx) => {
    await tx.put("modules", RECORDS.modules);
    await tx.put("memories", { id: "m", text: "Keeps bees.", isOn: true });
  });
  const temporary = await openTemporaryStore(lasting);
  onTestFinished(() => temporary.store.close());
  return { lasting, ...temporary };
}

test("it follows the user's set-up and keys, and knows none of their chats or memories", async () => {
  const { lasting, store } = await stores();
  expect(await store.read.all("modules")).toMatchObject([{ id: "module" }]);
  expect([await store.read.count("chats"), await store.read.count("memories")]).toEqual([0, 0]);

  await lasting.vault.set("secret:A", "key");
  await saveSetting(lasting, defaultSystemPrompt, "Be brief.");
  await lasting.write((tx) => tx.purge("modules", ["module"]));
  await vi.waitFor(async () => expect(await store.read.count("modules")).toBe(0));
  expect(await store.read.setting(defaultSystemPrompt)).toBe("Be brief.");
  expect(await store.vault.get("secret:A")).toBe("key");
});

test("nothing reaches the lasting store until it is kept, and then no record there changes", async () => {
  const { lasting, store, keep } = await stores();
  const heard = vi.fn();
  lasting.onChange(heard);
  const { chat } = await addChat(store, ["Secret", "Yes"], { temporary: true });
  await saveSetting(store, defaultSystemPrompt, "Only here");
  await store.write((tx) => tx.update("modules", "module", { autoRun: ["add"] }));
  await store.files.put(new Blob(["attached, then removed"]));
  await openVectorCache(store).put([{ key: 1 }]);
  expect(heard).not.toHaveBeenCalled();
  expect((await indexedDB.databases()).map(({ name }) => name).join()).not.toContain("temporary");

  await keep();
  expect(await lasting.read.get("chats", chat.id)).toEqual({ ...chat, temporary: undefined });
  expect(await lasting.read.branch(chat.leafId)).toHaveLength(2);
  expect((await lasting.read.get("modules", "module")).autoRun).toEqual([]);
  expect(await lasting.read.setting(defaultSystemPrompt)).toBe("");
  expect(await lasting.files.ids()).toEqual([]);
});
