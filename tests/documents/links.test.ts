import { expect, test } from "vitest";
import { fork } from "../../src/chat/commands/branches";
import {
  fragmentIn,
  gather,
  keepShare,
  openFragment,
  spotKeys,
  toBundle,
  toLink,
} from "../../src/exchange/share";
import { readBundle } from "../../src/exchange/share/bundle";
import { importing } from "../exchange/support";
import { addChat, testStore } from "../support/store";
import { addDocument, opened, storedText } from "./support";

async function shared(text) {
  const store = await testStore();
  const id = await addDocument(store, `Secret. ${text}`, {
    chatId: "chat",
    projectId: "project",
    language: "py",
  });
  const session = await opened(store, id);
  session.text.delete(0, 8);
  await session.save();
  return gather(store, { table: "documents", id });
}

test("a link holds a document's present text and nothing else of it", async () => {
  const bundle = await toBundle(await shared("x = 1\r\n"));
  expect(bundle).toEqual({
    ...{ format: "whittle-share", version: 2, records: [], files: {} },
    document: { title: "Plan", language: "py", text: "x = 1\r\n" },
  });
  const link = await toLink(new URL("https://app.example/"), bundle, "");
  const { value } = await openFragment({ kind: "link", fragment: fragmentIn(link.value) });
  const reader = await testStore();
  const { record } = await keepShare(reader, value);
  expect(record).toMatchObject({ title: "Plan", language: "py", chatIds: [] });
  expect(await storedText(reader, record.id)).toBe("x = 1\r\n");
});

test("a document's file imports once, and cannot put itself into a chat or project", async () => {
  const bundle = await toBundle(await shared("Text"));
  const file = JSON.stringify({
    ...bundle,
    document: { ...bundle.document, id: "mine", chatId: "chat", projectId: "p" },
  });
  const store = await testStore();
  for (let times = 0; times < 2; times++) await importing(store, file, "Plan.whittle.json");
  const [record, ...others] = await store.read.all("documents");
  expect([record.chatIds, record.projectId, others]).toEqual([[], undefined, []]);
  expect(await storedText(store, record.id)).toBe("Text");
});

test("a document that is too large, not valid or of a later version is refused for that reason", async () => {
  const bundle = await toBundle(await shared(""));
  const refusal = async (fields) => (await readBundle({ ...bundle, ...fields })).error;
  expect(
    (await refusal({ document: { title: "", text: "x".repeat(6 * 2 ** 20) } })).message,
  ).toContain("limit of 5 MB");
  expect((await refusal({ document: { title: "" } })).kind).toBe("damaged");
  expect((await refusal({ version: 3 })).kind).toBe("newer");
});

test("a key in a document is pointed out before it is shared", async () => {
  expect(await spotKeys(await shared("my-own-secret"), ["my-own-secret"])).toMatchObject([
    { place: "the document" },
  ]);
});

test("a fork keeps the chat's documents", async () => {
  const store = await testStore();
  const { chat } = await addChat(store, ["Hello", "Hi"]);
  const id = await addDocument(store, "Text", { chatId: chat.id });
  const forkId = await fork(store, chat.id);
  expect(await store.read.documents({ chatId: forkId })).toMatchObject([{ id }]);
});
