import { expect, onTestFinished, test } from "vitest";
import { linkedFolders, phrase } from "../../src/domain";
import { fail, ok } from "../../src/lib";
import { createDocuments } from "../../src/library/documents/documents";
import { createRanker } from "../../src/search/ranking/ranker";
import { openVectorCache, saveSetting, setTrashed } from "../../src/store";
import { topicVector } from "../support/embeddings";
import { addChat, testStore } from "../support/store";

const refusal = (kind, status) => fail({ kind, status, message: phrase("media.no-vectors") });

/** A ranker as after a page load. `embedder.refuse(texts)` may return a failure. */
function open(store, model) {
  const embedder = {
    chosen: model,
    sent: [],
    projects: [],
    model: async () => embedder.chosen,
    async embed(_, texts, projectId) {
      embedder.projects.push(projectId);
      const refused = embedder.refuse?.(texts);
      if (!refused) embedder.sent.push(...texts);
      return refused ?? ok(texts.map((text) => Float32Array.from(topicVector(text))));
    },
    inTurn: (work) => work(),
  };
  const ranker = createRanker(store, embedder);
  onTestFinished(ranker.close);
  const first = (watch, request, isFinal) =>
    new Promise((resolve) => {
      const stop = watch(request, ({ value }) => isFinal(value) && (stop(), resolve(value)));
    });
  return {
    embedder,
    ranker,
    indexed: () => first(ranker.index, {}, ({ stage, failure }) => stage === "ready" || failure),
    page: (query, filters) =>
      first(ranker.ranked, { query, limit: 20, ...filters }, ({ complete }) => complete),
    chats: async (query, exceptChatId) =>
      (await ranker.inChats({ query, exceptChatId }, () => {})).found,
    files: (query, files, mayEmbed = true) =>
      ranker.inFiles(
        {
          query,
          mayEmbed,
          files: files.map(([name, textId, folderOf]) => ({ name, textId, folderOf })),
        },
        {
          read: async (textId) => (textId === "absent" ? undefined : new Blob([textId])),
          report() {},
        },
      ),
  };
}

async function storedVectors(store) {
  let count = 0;
  for await (const page of openVectorCache(store).pages()) count += page.length;
  return count;
}
const change = (store, table, id, patch) => store.write((tx) => tx.update(table, id, patch));
const addProject = (store, id, fields) =>
  store.write((tx) =>
    tx.put("projects", { id, name: id, instructions: "", tools: [], files: [], ...fields }),
  );
const textsOf = (found) => found.map(({ text }) => text).sort();

test("a model is given passages with their other half, but not the trash, what is private or its own chat", async () => {
  const store = await testStore();
  await addProject(store, "secret", { isPrivate: true });
  const { chat, messages } = await addChat(store, ["What about the roof?", "Replace it in May."], {
    title: "House",
  });
  const own = await addChat(store, ["my own roof"]);
  const hidden = await addChat(store, ["a private roof"], { isPrivate: true });
  await addChat(store, ["a project's roof"], { projectId: "secret" });
  await addChat(store, ["a trashed roof"], { trashedAt: 1 });
  const { chats, page } = open(store);

  expect(await chats("what did we decide about the roofs?", own.chat.id)).toMatchObject([
    { chatId: chat.id, messageId: messages[0].id, title: "House", neighbour: "Replace it in May." },
  ]);
  expect((await chats("replace"))[0].neighbour).toBe("What about the roof?");
  // The user's own search finds what is private.
  expect((await page("roof")).total).toBe(4);

  await change(store, "chats", hidden.chat.id, { isPrivate: undefined });
  await change(store, "chats", own.chat.id, { projectId: "secret" });
  await change(store, "messages", messages[0].id, { trashedAt: 1 });
  expect(textsOf(await chats("roof"))).toEqual(["a private roof"]);
  expect((await chats("replace"))[0].neighbour).toBeUndefined();
});

test("the page ranks messages, titles, files and documents, marks the words and keeps to its filters", async () => {
  const store = await testStore();
  const textId = await store.files.put(new Blob(["The gutters were cleaned."]));
  const member = {
    type: "file",
    fileId: textId,
    textId,
    name: "house/log.txt",
    mime: "text/plain",
    size: 1,
  };
  await addProject(store, "p", {
    files: [
      { ...member, name: "house", textId: undefined, mime: "inode/directory", members: [member] },
    ],
  });
  await addChat(store, ["Hello"], { title: "Gutter quotes" });
  await addChat(store, ["Help", "Clean a gutter from a ladder."]);
  const { page } = open(store);
  await page("gutter");
  await createDocuments(store, () => {}).create({
    title: "Jobs",
    text: "Paint, then clean the gutter.",
  });

  const shown = async (filters) =>
    (await page("cleaning gutters?", filters)).hits.map((hit) => {
      const { text, marks } = hit.message?.snippet ?? hit.snippet ?? hit.title;
      return `${hit.title.text}: ${marks.map((mark) => text.slice(...mark))}`;
    });
  const all = await shown();
  expect(all.slice(0, 3).sort()).toEqual([
    "Help: Clean,gutter",
    "Jobs: clean,gutter",
    "house/log.txt: gutters,cleaned",
  ]);
  expect(all.slice(3)).toEqual(["Gutter quotes: Gutter"]);
  expect(await shown({ role: "assistant" })).toEqual(["Help: Clean,gutter"]);
  expect(await shown({ projectId: "p" })).toEqual(["house/log.txt: gutters,cleaned"]);
});

test("embedding goes on after a reload where it stopped, and never sends what is private", async () => {
  const store = await testStore();
  await addChat(store, ["Slates", ...Array.from({ length: 49 }, (_, n) => `Note ${n}`)], {
    title: "",
  });
  await addChat(store, ["A private tile"], { isPrivate: true });
  const before = open(store, "p/m");
  before.embedder.refuse = () =>
    before.embedder.sent.length > 0 ? refusal("rate-limit", 429) : undefined;
  expect(await before.indexed()).toMatchObject({
    fraction: 32 / 50,
    failure: { kind: "rate-limit" },
  });
  before.ranker.close();

  const after = open(store, "p/m");
  expect(await after.indexed()).toEqual({ stage: "ready", fraction: 1, passages: 50 });
  expect(after.embedder.sent).toHaveLength(18);
  expect(textsOf(await after.chats("roof"))).toEqual(["Slates"]);
  expect([...before.embedder.sent, ...after.embedder.sent].join()).not.toContain("private");

  after.embedder.refuse = () => refusal("offline");
  expect(await after.page("slate")).toMatchObject({ total: 1, failure: { kind: "offline" } });
});

test("vectors go with what is deleted or made private, and with their model", async () => {
  const store = await testStore();
  const [a, b, c] = [
    await addChat(store, ["roof"]),
    await addChat(store, ["dog"]),
    await addChat(store, ["loan"]),
  ];
  await addChat(store, ["tile"]);
  const first = open(store, "p/m");
  await first.indexed();
  expect(await storedVectors(store)).toBe(4);
  await setTrashed(store, "chats", [a.chat.id], true);
  await change(store, "chats", b.chat.id, { isPrivate: true });
  await first.indexed();
  expect(await storedVectors(store)).toBe(2);
  first.ranker.close();

  await store.write((tx) => tx.purge("chats", [c.chat.id]));
  const second = open(store, "p/m");
  await second.indexed();
  expect([await storedVectors(store), second.embedder.sent]).toEqual([1, []]);
  second.embedder.chosen = "p/other";
  await second.indexed();
  expect([await storedVectors(store), second.embedder.sent]).toEqual([1, ["tile"]]);
  second.embedder.chosen = undefined;
  await second.indexed();
  expect(await storedVectors(store)).toBe(0);
});

test("each request holds the texts of one project, and names it for its hooks", async () => {
  const store = await testStore();
  await addChat(store, ["roof"], { projectId: "p" });
  await addChat(store, ["dog"]);
  const { embedder, indexed } = open(store, "p/m");
  await indexed();
  expect(embedder.projects.toSorted()).toEqual(["p", undefined]);
});

test("a passage that the server finds too long is shortened, and holds up no other", async () => {
  const store = await testStore();
  await addChat(store, ["dog", `slate ${"1,".repeat(300)}`, "loan"], { title: "" });
  const { embedder, indexed, chats } = open(store, "p/m");
  embedder.refuse = (texts) =>
    texts.some(({ length }) => length > 200) ? refusal("server-down", 500) : undefined;
  expect(await indexed()).toMatchObject({ stage: "ready", passages: 3 });
  expect((await chats("roof"))[0].text).toMatch(/^slate/);
});

test("files are searched as they are handed over, and only a linked folder's vectors are stored", async () => {
  const store = await testStore();
  await addProject(store, "p");
  await saveSetting(store, linkedFolders, { p: { handle: {}, linkedAt: 1 } });
  const { files, embedder, indexed } = open(store, "p/m");
  const report = ["report.pdf", "[Page 1]\nMoney\n\n[Page 2]\nLoose slates"];

  expect((await files("slates", [report], false)).found).toEqual([
    { name: "report.pdf", page: 2, lines: [4, 5], text: "Loose slates" },
  ]);
  expect(embedder.sent).toEqual([]);
  expect(textsOf((await files("roof", [report])).found)).toEqual(["Loose slates"]);
  expect(await storedVectors(store)).toBe(0);

  expect(await files("budget", [["budget.txt", "absent"]], false)).toMatchObject({
    unread: 1,
    found: [{ name: "budget.txt" }],
  });
  await files("dog", [
    ["d/a.txt", "A beagle", "p"],
    ["d/b.txt", "A loan", "p"],
  ]);
  await indexed();
  expect(await storedVectors(store)).toBe(2);
  expect(textsOf((await files("dog", [["d/a.txt", "A puppy", "p"]])).found)).toEqual(["A puppy"]);
  expect(await storedVectors(store)).toBe(1);
  await saveSetting(store, linkedFolders, {});
  await indexed();
  expect(await storedVectors(store)).toBe(0);
});
