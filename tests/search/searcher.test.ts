import { expect, onTestFinished, test, vi } from "vitest";
import { newMessage } from "../../src/domain/tables/message";
import { newId } from "../../src/lib/id";
import { createSearcher } from "../../src/search/searcher";
import { listTrash, purgeTrash, setTrashed } from "../../src/store/trash";
import { addChat, testStore } from "../support/store";

const text = (words) => [{ type: "text", text: words }];
const eventually = (check) => vi.waitFor(check, { timeout: 20_000, interval: 5 });

/** Watches a search. `latest()` is its last complete result, and `shown()` that result's lines. */
function watch(searcher, query, filters = {}) {
  const results = [];
  onTestFinished(
    searcher.library({ query, limit: 50, ...filters }, (result) => results.push(result)),
  );
  const latest = () => results.findLast(({ value }) => value?.complete)?.value;
  const shown = () => latest()?.hits.map((hit) => hit.message?.snippet.text ?? hit.title.text);
  return {
    results,
    latest,
    shown,
    shows: (lines) => eventually(() => expect(shown()).toEqual(lines)),
  };
}

async function addMessage(store, chat, parent, fields) {
  const message = newMessage(chat.id, parent, { role: "assistant", ...fields });
  await store.write((tx) => tx.putMany("messages", [message]));
  return message;
}

async function attachment(store, name, content) {
  const id = await store.files.put(new Blob([content]));
  return { type: "file", fileId: id, textId: id, name, mime: "text/plain", size: content.length };
}

test("titles, other branches, tool results and attachments are searched, titles first", async () => {
  const store = await testStore();
  await addChat(store, ["hello"], { title: "Otter facts" });
  const { chat, messages } = await addChat(store, ["question", "answer"]);
  const add = (createdAt, parts) => addMessage(store, chat, messages[0], { createdAt, parts });
  const result = { ok: true, text: "one otter seen" };
  await add(1, text("an otter on another branch"));
  await add(2, [{ type: "call", callId: "1", name: "count", args: "{}", state: "done", result }]);
  await add(3, [...text("see this"), await attachment(store, "notes.txt", "The ÖTTER sleeps")]);

  const searcher = createSearcher(store);
  const search = watch(searcher, "otter");
  await search.shows([
    "Otter facts",
    "The ÖTTER sleeps",
    "one otter seen",
    "an otter on another branch",
  ]);
  const sources = search.latest().hits.map((hit) => hit.message?.snippet.source);
  expect(sources).toEqual([undefined, "notes.txt", "Result of count", undefined]);
  await watch(searcher, "this sleeps").shows(["see this"]);
  await watch(searcher, '"this notes"').shows([]);
});

test("a project's files are found by name and text, for as long as the project has them", async () => {
  const store = await testStore();
  const files = [
    await attachment(store, "diet.txt", "An otter eats urchins"),
    await attachment(store, "Otter.md", "nothing"),
  ];
  const project = { id: "p", name: "P", instructions: "", tools: [], files };
  await store.write((tx) => tx.put("projects", project));
  await addChat(store, ["hello", "an otter"]);
  const searcher = createSearcher(store);
  const search = watch(searcher, "otter");
  await search.shows(["diet.txt", "Otter.md", "an otter"]);
  expect(search.latest().hits.slice(0, 2)).toMatchObject([
    { projectId: "p", snippet: { text: "An otter eats urchins", marks: [[3, 8]] } },
    { projectId: "p", title: { marks: [[0, 5]] }, snippet: undefined },
  ]);
  await watch(searcher, "diet urchins", { projectId: "p" }).shows(["diet.txt"]);
  for (const filter of [{ projectId: "q" }, { role: "user" }, { model: "a/b" }, { fromMs: 1 }])
    await watch(searcher, "urchins", filter).shows([]);

  const added = await attachment(store, "new.txt", "one more otter");
  await store.write((tx) => tx.update("projects", "p", { files: [added] }));
  await search.shows(["new.txt", "an otter"]);
  await setTrashed(store, "projects", ["p"], true);
  await search.shows(["an otter"]);
});

test("a chat whose title and message both match is listed once, at that message", async () => {
  const store = await testStore();
  const { messages } = await addChat(store, ["otter", "no"]);
  const search = watch(createSearcher(store), "otter");
  await search.shows(["otter"]);
  expect(search.latest().hits[0].message.id).toBe(messages[0].id);
});

test("each filter narrows the results", async () => {
  const store = await testStore();
  for (const [name, createdAt] of [
    ["a", 100],
    ["b", 200],
  ]) {
    const { chat } = await addChat(store, [], { projectId: name });
    const asked = await addMessage(store, chat, undefined, {
      role: "user",
      createdAt,
      parts: text(`x ${name}?`),
    });
    await addMessage(store, chat, asked, {
      model: `p/${name}`,
      createdAt: createdAt + 1,
      parts: text(`x ${name}!`),
    });
  }
  const searcher = createSearcher(store);
  await watch(searcher, "x", { projectId: "a" }).shows(["x a!", "x a?"]);
  await watch(searcher, "x", { role: "user" }).shows(["x b?", "x a?"]);
  await watch(searcher, "x", { model: "p/b" }).shows(["x b!", "x b?"]);
  await watch(searcher, "x", { fromMs: 101, untilMs: 201 }).shows(["x b?", "x a!"]);
  const limited = watch(searcher, "x", { limit: 1 });
  await limited.shows(["x b!"]);
  expect(limited.latest()).toMatchObject({ total: 4, models: ["p/a", "p/b"] });
});

test("an open search follows another tab's edits, deletions and restores", async () => {
  const name = newId();
  const [store, other] = [await testStore({ name }), await testStore({ name })];
  const search = watch(createSearcher(store), "otter");
  await search.shows([]);

  const { chat, messages } = await addChat(other, ["question", "an otter"]);
  const { id } = messages[1];
  await search.shows(["an otter"]);
  const file = await attachment(other, "a.txt", "otter in a file");
  await other.write((tx) => tx.update("messages", id, { parts: [file] }));
  await search.shows(["otter in a file"]);
  for (const [table, key] of [
    ["chats", chat.id],
    ["messages", id],
  ]) {
    await setTrashed(other, table, [key], true);
    await search.shows([]);
    await setTrashed(other, table, [key], false);
    await search.shows(["otter in a file"]);
  }
  await setTrashed(other, "messages", [id], true);
  await purgeTrash(other, await listTrash(other));
  await setTrashed(other, "messages", [id], false);
  await other.write((tx) => tx.update("chats", chat.id, { title: "Otter" }));
  await search.shows(["Otter"]);
});

test("an attachment is found once its file reaches this device", async () => {
  const store = await testStore();
  const file = await attachment(await testStore(), "late.txt", "an otter");
  await addMessage(store, (await addChat(store, [])).chat, undefined, { parts: [file] });
  const search = watch(createSearcher(store), "otter");
  await search.shows([]);
  await store.files.put(new Blob(["an otter"]));
  await search.shows(["an otter"]);
});

test("a message that is deleted while the library is read does not come back", async () => {
  const store = await testStore();
  const { messages } = await addChat(store, Array(520).fill("otter"), { title: "" });
  const search = watch(createSearcher(store), "otter");
  await store.write((tx) => tx.purge("messages", [messages[0].id, messages.at(-1).id]));
  await eventually(() => expect(search.latest()?.total).toBe(518));
});

test("a query past the limit is refused with the limit", async () => {
  const search = watch(createSearcher(await testStore()), "x".repeat(100_000));
  await eventually(() => expect(search.results[0]?.error).toContain("1,000 characters"));
});

test("find-in-chat counts the matches on the current branch, and follows a switch of branch", async () => {
  const store = await testStore();
  const { chat, messages } = await addChat(store, ["Otter, otter", "none"]);
  const parts = [{ type: "reasoning", text: "an otter?" }, ...text("no")];
  const sibling = await addMessage(store, chat, messages[0], { parts });
  let found;
  onTestFinished(
    createSearcher(store).chat({ chatId: chat.id, text: "OTTER" }, ({ value }) => (found = value)),
  );
  await eventually(() => expect(found).toEqual([{ messageId: messages[0].id, count: 2 }]));
  await store.write((tx) => tx.update("chats", chat.id, { leafId: sibling.id }));
  await eventually(() =>
    expect(found[1]?.aside).toMatchObject({ source: "Reasoning", text: "an otter?" }),
  );
});
