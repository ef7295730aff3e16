import { readFile } from "node:fs/promises";
import { describe, expect, test } from "vitest";
import { childrenByParent } from "../../src/domain/message-tree";
import { callsOf, filesOf, textOf } from "../../src/domain/part";
import { corpusPath, hasCorpus } from "../support/corpus";
import { testStore } from "../support/store";
import { contentsOf, importing, onlyChat, shown } from "./support";

/** Chats in the file, those without any message, user and assistant messages with text, and branch points. */
const COUNTS = {
  "chatcraft/chatcraft-db.json": [4, 0, 5, 4, 1],
  "chatgpt/librechat-chatgpt-tree.json": [1, 0, 5, 6, 2],
  "chatgpt/librechat-chatgpt-export.json": [2, 0, 5, 5, 0],
  "chatgpt/polylogue-thoughts.json": [1, 0, 1, 2, 1],
  "claude/openwebui-importer-claude.json": [85, 84, 5, 5, 0],
  "claude/chatlore-branches-tools.json": [3, 1, 3, 3, 1],
  "openwebui/openwebui-importer-chat.json": [1, 0, 1, 1, 0],
  "openwebui/chat-analyzer-sample.json": [5, 0, 5, 6, 1],
  "nextchat/session-exporter-backup.json": [1, 0, 1, 1, 0],
  "librechat/librechat-tree.json": [1, 0, 4, 5, 2],
  "librechat/librechat-opts-nonr-branches.json": [1, 0, 2, 3, 2],
  "librechat/librechat-export.json": [1, 0, 3, 3, 0],
};

async function imported(name) {
  const store = await testStore();
  const bytes = new Uint8Array(await readFile(corpusPath("exports", name)));
  return { store, bytes, report: await importing(store, bytes) };
}

describe.skipIf(!hasCorpus)("real exports", () => {
  test.each(Object.entries(COUNTS))(
    "%s imports with its counts, and only once",
    async (name, counts) => {
      const [chats, empty, user, assistant, branchPoints] = counts;
      const { store, bytes, report } = await imported(name);
      expect(report.failures).toEqual([]);
      expect(report.chats).toEqual({
        added: chats - empty,
        updated: 0,
        unchanged: 0,
        skipped: empty,
      });

      const messages = await store.read.all("messages");
      const withText = (role) =>
        messages.filter((message) => message.role === role && textOf(message.parts).trim());
      expect([withText("user").length, withText("assistant").length]).toEqual([user, assistant]);
      const siblings = childrenByParent(
        messages.map((message) => ({ ...message, parentId: message.parentId ?? message.chatId })),
      );
      expect([...siblings.values()].filter((group) => group.length > 1)).toHaveLength(branchPoints);

      const before = await contentsOf(store);
      expect((await importing(store, bytes)).chats).toMatchObject({
        added: 0,
        updated: 0,
        unchanged: chats - empty,
      });
      expect(await contentsOf(store)).toEqual(before);
    },
  );

  test("ChatCraft keeps its ids, function, call, answer version, starred prompt and file", async () => {
    const { store, bytes } = await imported("chatcraft/chatcraft-db.json");
    const [module] = await store.read.all("modules");
    const { rows } = JSON.parse(new TextDecoder().decode(bytes)).data.data[3];
    expect(module).toMatchObject({
      id: rows[0].id,
      source: rows[0].code,
      tools: [{ name: "add" }],
    });

    const chat = await store.read.get("chats", "nE5p9YkRnebGB0ken-x1q");
    expect(chat.tools).toEqual([module.id]);
    const [, answer] = await store.read.branch(chat.leafId);
    expect(answer.parts).toMatchObject([
      {
        type: "call",
        tool: `${module.id}#add`,
        args: '{"a":2,"b":3}',
        result: { text: '{"a":2,"b":3,"sum":5}' },
      },
      { type: "text", round: 1 },
    ]);
    expect((await store.read.get("chats", "G387l17CVcD8WbQmdBYn_")).leafId).toBe(
      "8G79oKHxLEcnZF-wjJTsY",
    );
    expect(await store.read.all("prompts")).toMatchObject([{ kind: "toolkit" }]);
    const [file] = filesOf((await store.read.get("messages", "Vj0jSj4mUU7Vns0oWP72R")).parts);
    expect(file).toMatchObject({
      name: "data.csv",
      mime: "text/csv",
      fileId: expect.stringMatching(/^faf0216c/),
    });
  });

  test("ChatGPT's browsing becomes calls with results, and its citations links", async () => {
    const { store } = await imported("chatgpt/librechat-chatgpt-export.json");
    const messages = await store.read.all("messages");
    const calls = messages.flatMap(({ parts }) => callsOf(parts));
    expect(calls.map(({ name, state }) => `${name} ${state}`)).toEqual(
      Array(4).fill("browser done"),
    );
    const text = messages.map(({ parts }) => textOf(parts)).join();
    expect(text).toContain("[www.drive.com.au](<https://www.drive.com.au/");
    expect(text).not.toContain("†");
  });

  test("ChatGPT's current branch, reasoning and custom instructions are kept", async () => {
    const { store } = await imported("chatgpt/polylogue-thoughts.json");
    const { chat, branch } = await onlyChat(store);
    expect(chat.systemPrompt).toContain("Preserve structured");
    expect(branch[1].model).toBe("gpt-5-6-pro");
    expect(branch[1].parts.map(({ type }) => type)).toEqual(["reasoning", "call", "text"]);
  });
});

/** The app, the titles of the documents, and what a reader meets in the current branches. */
const READS = {
  "aistudio.json": ["Google AI Studio", [], /thought: \*\*Verifying[^]*\nYes, you are/],
  "chatgpt-o1-reasoning.json": ["ChatGPT", [], /thought: Identifying[^]*\nA comprehensive list/],
  "chatgpt-web-search.json": [
    "ChatGPT",
    [],
    /search: What are people[^]*performance and cost\.\[1\][^]*source: https:\/\/www\.theverge/,
  ],
  "claude-2024-artifacts.json": [
    "Claude",
    [/^LLM Pricing.*Refined Output$/],
    /^Built me an artifact[^]*Cents and dollars[^]*Add a onkeyup/,
  ],
  "claude-artifact-tool.json": [
    "Claude",
    [/Sauces/, /Pad Thai/],
    /create_document: Vegetarian Peanut-Free Pad Thai Recipe at/,
  ],
  "grok.json": [
    "Grok",
    [],
    /^Can you explain[^]*\nWhy is sunlight important\?\nSunlight is crucial/,
  ],
  "made-big-agi.agi.json": ["big-AGI", [], /new\[1\]\.\nsource: https:\/\/example\.com\/source/],
  "made-chatgpt.json": [
    "ChatGPT",
    [/^fit$/],
    /^(?=[^]*REPORTBODY)(?=[^]*by Angela Davis, in)(?=[^]*text=first\nsource: \S+second)(?=[^]*“chart” was not)(?=[^]*Under the manifold)/,
  ],
  "made-claude-citation.json": [
    "Claude",
    [],
    /tomorrow\.\[1\]\nsource: https:\/\/example\.com\/weather/,
  ],
  "made-claude-projects.zip": ["Claude", [], /Here is the plan/],
  "made-deepseek.json": ["DeepSeek", [], /^Is sim2real solved\?\nthought: hmm\nNot yet\.$/],
  "made-openai-messages.jsonl": [
    "a list of messages",
    [],
    /^(?=[^]*bike today\.\nGreat)(?=[^]*book today\.\nTry)/,
  ],
};

test.skipIf(!hasCorpus).each(Object.entries(READS))(
  "%s reads as in its own app",
  async (name, [app, titles, words]) => {
    const store = await testStore();
    const bytes = new Uint8Array(await readFile(corpusPath("exports-2", name)));
    expect(await importing(store, bytes, name)).toMatchObject({
      sources: [app],
      failures: [],
      skipped: [],
    });
    const branches = await Promise.all(
      (await store.read.all("chats")).map(({ leafId }) => store.read.branch(leafId)),
    );
    const text = branches.flat().flatMap(shown).join("\n");
    expect(text).toMatch(words);
    expect(text).not.toMatch(/<ant|:::|[\ue200-\ue206【]|a8km123|: stopped/);
    const documents = (await store.read.all("documents")).map(({ title }) => title).sort();
    expect(documents).toEqual(titles.map((title) => expect.stringMatching(title)));
    expect(await store.read.all("projects")).toHaveLength(name.includes("projects") ? 1 : 0);
  },
);
