import { expect, test } from "vitest";
import { labelSources } from "../../src/chat/web/source-labels";
import { newMessage } from "../../src/domain";
import { addChat, testStore } from "../support/store";

test("searches side by side give each page one number, after those of the answers above", async () => {
  const store = await testStore();
  const { chat, messages } = await addChat(store, ["Question"]);
  const result = { ok: true, text: "", sources: [{ url: "a", label: 4 }] };
  const parts = [
    { type: "call", callId: "c", name: "web_search", args: "{}", state: "done", result },
  ];
  const above = newMessage(chat.id, messages[0], { role: "assistant", parts });
  const answer = newMessage(chat.id, above, { role: "assistant", parts: [] });
  await store.write((tx) => Promise.all([above, answer].map((one) => tx.put("messages", one))));

  const label = async (...urls) =>
    (
      await labelSources(
        store,
        answer.id,
        urls.map((url) => ({ url })),
      )
    ).map((one) => one.label);
  expect(await Promise.all([label("b", "a"), label("c", "b")])).toEqual([
    [5, 4],
    [6, 5],
  ]);
});
