import { expect, onTestFinished, test } from "vitest";
import { retrieval } from "../../src/chat/retrieval/in-requests";
import { fitProjectFiles } from "../../src/chat/retrieval/project-files";
import { searchesChats } from "../../src/domain";
import { createRanker } from "../../src/search/ranking/ranker";
import { saveSetting } from "../../src/store";
import { searchChats, searchFiles } from "../../src/tools/builtins/catalog/retrieval";
import { storeFile } from "../../src/library";
import { addChat, testStore } from "../support/store";
import { testTurns } from "../support/turns";

const sized = (name, textChars) => ({ type: "file", name, textChars });
const namesIn = (files) => files.map(({ name }) => name);

test("a project's files take half of the window, and a large one leaves its room to the next", () => {
  const files = [sized("a", 5000), sized("b", 5000), sized("c", 2000)];
  const { sent, rest } = fitProjectFiles(files, { contextTokens: 4000 });
  expect([namesIn(sent), namesIn(rest)]).toEqual([["a", "c"], ["b"]]);
  const many = (textChars) => Array.from({ length: 2000 }, (_, n) => sized(`${n}`, textChars));
  expect(fitProjectFiles(many(1), { contextTokens: 4000 }).sent).toHaveLength(79);
  expect(fitProjectFiles(many(undefined), { contextTokens: 1e6 }).sent).toHaveLength(20);
});

/** A chat in a project with these texts as files. The two searches are the real ones. */
async function inProject(texts, info, setup = {}, own = []) {
  const store = await testStore();
  const files = await Promise.all(
    texts.map((text, n) => storeFile(store, `${n}.txt`, new Blob([text]))),
  );
  await store.write((tx) =>
    tx.put("projects", { id: "p", name: "P", instructions: "", tools: [], files }),
  );
  const ranker = createRanker(store, { model: async () => undefined });
  onTestFinished(ranker.close);
  const host = { store, baseUrl: new URL("https://chat.example/"), retrieval: async () => ranker };
  const tools = [
    ...[searchChats, searchFiles, { name: "read_file" }].map((tool) => ({
      ...tool,
      ref: `builtin#${tool.name}`,
    })),
    ...own,
  ];
  const toolbox = {
    resolve: async (refs) => [
      ...new Set(refs.flatMap((one) => tools.filter(({ ref }) => ref === one))),
    ],
    run: (wanted, args, context) =>
      tools.find(({ ref }) => ref === wanted).run(args, context, host),
    warm() {},
  };
  const loop = await testTurns({ store, toolbox, info, extensions: [retrieval] });
  async function ask(text) {
    await loop.send(text, { setup: { systemPrompt: "", tools: [], projectId: "p", ...setup } });
    await loop.until("done");
    return { tools: loop.requests.at(-1).tools, said: JSON.stringify(loop.requests.at(-1).turns) };
  }
  return { store, ask };
}

test("what fits goes whole, however long, and a chat from before the standard set can search the rest", async () => {
  const long = `${"word ".repeat(30_000)}the end`;
  const roomy = await (
    await inProject([long], { contextTokens: 200_000 }, { tools: ["builtin#read_file"] })
  ).ask("Hi");
  expect([roomy.said.includes("the end"), namesIn(roomy.tools)]).toEqual([true, ["read_file"]]);
  const tight = await (await inProject([long], { contextTokens: 8000 })).ask("Hi");
  expect([tight.said.includes("word"), namesIn(tight.tools)]).toEqual([
    false,
    ["search_files", "read_file"],
  ]);
});

test("a user's own search_files keeps its name, also within the standard set", async () => {
  const standard = { tools: ["builtin#search_files", "mine#search_files"], note: false };
  const own = [{ ref: "mine#search_files", name: "search_files", description: "Mine" }];
  const { tools, said } = await (
    await inProject(["word ".repeat(9000)], { contextTokens: 16_000 }, { standard }, own)
  ).ask("Hi");
  expect(tools[0]).toMatchObject({ name: "search_files", description: "Mine" });
  expect(said).toContain("Search them with search_files_2");
});

test("a model without tools is given the passages, and those of other chats only while that is on and safe", async () => {
  const text = `${"Nothing much.\n".repeat(1000)}The roof is slate.`;
  const { store, ask } = await inProject([text], { contextTokens: 4000, tools: false });
  await addChat(store, ["And the roof?", "Mend it in May."]);
  const before = await ask("What of the roof?");
  expect(before.said).toContain("The roof is slate.");
  expect(before.said).not.toContain("in May");
  await saveSetting(store, searchesChats, true);
  expect((await ask("The roof, again?")).said).toContain("Mend it in May.");

  const { id } = (await store.read.all("chats")).find(({ projectId }) => projectId);
  for (const patch of [{ live: "host" }, { live: undefined, source: "share" }]) {
    await store.write((tx) => tx.update("chats", id, patch));
    expect((await ask("The roof, once more?")).said).not.toContain("in May");
  }
});
