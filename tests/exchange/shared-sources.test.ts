import { expect, test } from "vitest";
import { newMessage, passagesOf, textWithSources } from "../../src/domain";
import {
  EVERYTHING,
  fragmentIn,
  gather,
  narrow,
  openFragment,
  spotKeys,
  toBundle,
  toLink,
  toMarkdown,
} from "../../src/exchange/share";
import { addChat, testStore } from "../support/store";

const PAGE = { url: "https://a.example/", title: "Page", passage: "PAGE-WORDS" };
const KEY = `sk-${"a1".repeat(15)}`;
const PARTS = [
  { type: "text", text: "Looking." },
  { type: "reasoning", text: "", step: { action: "search", queries: ["QUERY"], sources: [PAGE] } },
  { type: "text", text: "It is " },
  {
    type: "text",
    text: "so.",
    citations: [{ start: 0, end: 3, source: PAGE }],
    sources: [
      { fileName: "OWN-FILE.pdf", page: 2, passage: KEY },
      { chatId: "CHAT-ID", messageId: "MESSAGE-ID", title: "OWN-CHAT" },
    ],
  },
];

async function shared(choices) {
  const store = await testStore();
  const { chat, messages } = await addChat(store, ["Question"]);
  const answer = newMessage(chat.id, messages[0], { role: "assistant", parts: PARTS });
  await store.write(async (tx) => {
    await tx.put("messages", answer);
    await tx.update("chats", chat.id, { leafId: answer.id });
  });
  return narrow(await gather(store, { table: "chats", id: chat.id }), {
    ...EVERYTHING,
    ...choices,
  });
}

test("a version 1 link carries steps and sources, and no id of another chat", async () => {
  const bundle = await toBundle(await shared({ reasoning: false }));
  expect(JSON.stringify(bundle)).not.toMatch(/CHAT-ID|MESSAGE-ID/);
  const fragment = fragmentIn((await toLink(new URL("https://chat.example/"), bundle, "")).value);
  expect(fragment).toMatch(/^1\./);
  const { messages } = (await openFragment({ kind: "link", fragment })).value;
  expect(textWithSources(messages[1].parts)).toBe(
    "Looking.\n\nIt is so.[1]\n\nSources:\n\n1. [Page](https://a.example/)\n2. OWN-FILE.pdf, page 2\n3. OWN-CHAT",
  );
});

test("without tool results, a share keeps a page's address and nothing of the user's own", async () => {
  const text = JSON.stringify(await toBundle(await shared({ toolResults: false })));
  expect(text).toContain(PAGE.url);
  expect(text).not.toMatch(/PAGE-WORDS|OWN-|sk-/);
});

test("a key in a cited passage is spotted", async () => {
  expect(await spotKeys(await shared(), [])).toMatchObject([{ place: "message 2" }]);
});

test("a transcript tells the step, and keeps a cited sentence in one piece", async () => {
  expect(toMarkdown(await shared())).toContain(
    "**Searched the web for “QUERY”**\n\n1. [Page](https://a.example/)\n\nIt is so.[1]\n\nSources:",
  );
});

test("search reads queries, titles, addresses and passages", () => {
  const found = passagesOf(PARTS).filter(({ source }) => source === "Sources");
  expect(found.map(({ text }) => text).join()).toMatch(
    /QUERY.*Page.*a\.example.*PAGE-WORDS.*OWN-FILE/s,
  );
});
