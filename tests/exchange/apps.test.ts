import { expect, test } from "vitest";
import { toBase64 } from "../../src/lib/encoding/bytes";
import { testStore } from "../support/store";
import { CHATGPT, CLAUDE, TIDES, words } from "./app-exports";
import { chatGptChat, documentsIn, importing, onlyChat, PNG, shown, zipOf } from "./support";

async function imported(content, name?) {
  const store = await testStore();
  const report = await importing(store, content, name);
  expect(report.failures).toEqual([]);
  const left = Object.fromEntries(report.leftBehind.map(({ what, names }) => [what, names]));
  return { store, report, left };
}
async function transcript(content, name?) {
  const { store, ...rest } = await imported(content, name);
  const { chat, branch, messages } = await onlyChat(store);
  return { store, chat, branch, messages, lines: branch.map(shown), ...rest };
}
const jsonLines = (rows) => rows.map((row) => JSON.stringify(row)).join("\n");

test("ChatGPT: reasoning, a search, citations, names and drafts are as the app showed them", async () => {
  const { lines, branch, left } = await transcript([CHATGPT[0]]);
  expect(lines[1]).toEqual([
    "thought: I should look.",
    `search: high tide → ${TIDES.url}`,
    "At noon, says the harbour master.[1]",
    `source: ${TIDES.url}`,
  ]);
  expect(branch[1].parts[0].durationMs).toBe(4000);
  expect(lines[3]).toEqual(["> **Noon**\n> \n> Be early."]);
  expect(left).toEqual({ "Widgets, such as maps, products and rows of pictures": ["Chat search"] });
});

test("ChatGPT: a canvas is a document as the current branch left it, and its other texts are versions", async () => {
  const { store, chat, lines } = await transcript([CHATGPT[1]]);
  const [document] = await documentsIn(store);
  expect(document).toMatchObject({
    title: "depth",
    language: "python",
    text: "a = 10\nb = 2",
    chatIds: [chat.id],
    versions: ["a = 1\nb = 2", "pass"],
  });
  expect(lines[1]).toEqual([`create_document: depth at ${document.id}`, "Done."]);
  expect(lines[3][0]).toBe(`edit_document: depth at ${document.id}`);
});

test("ChatGPT: a chart comes from the ZIP, a report is the answer, and all that is missing is named", async () => {
  const { lines, left } = await transcript(
    zipOf({
      "conversations.json": [CHATGPT[2]],
      "file-C1-a.png": PNG,
      "message_feedback.json": [{ rating: 1 }],
    }),
    "export.zip",
  );
  expect(lines[1]).toEqual([
    "python: done",
    "file: chart.png",
    "The numbers (“tides.csv” was not in the export)",
  ]);
  expect(lines[3]).toEqual(["api_tool_call_tool: done", "# Tides\n\nThey turn."]);
  expect(lines[5]).toEqual(["bio: done"]);
  expect(left).toEqual({
    "Files that ChatGPT made, which its export does not hold": ["Chat chart"],
    "Files that no imported chat uses": ["message_feedback.json"],
  });
  expect((await imported([CHATGPT[2]])).left["Attachments that are not in the export"]).toEqual([
    "chart",
  ]);
});

test("ChatGPT: each passage of a research cites its own address", async () => {
  const cite = (start_line_num, url) => ({
    metadata: { url, extra: { cited_message_idx: 7, start_line_num } },
  });
  const metadata = { citations: [cite(1, "https://a.test/1"), cite(9, "https://b.test/9")] };
  const { lines, left } = await transcript([
    chatGptChat("a", [
      "Why?",
      { ...words("One【7†L1-L2】 two【7†L9-L9】 three【8†L1】"), metadata },
    ]),
  ]);
  expect(lines[1]).toEqual([
    "One[1] two[2] three",
    "source: https://a.test/1",
    "source: https://b.test/9",
  ]);
  expect(left).toEqual({ "Citations whose source is not in the export": ["Chat a"] });
});

test("Claude: an early export is put in order, and its tags become reasoning and a document", async () => {
  const { store, lines } = await transcript(CLAUDE);
  const [document] = await documentsIn(store);
  expect(document).toMatchObject({
    title: "Tide & time",
    language: "html",
    text: "<b>Noon</b>\n",
    versions: ["<p>Noon</p>\n"],
  });
  const answer = [
    "thought: A page fits.",
    "Here:",
    `create_document: Tide & time at ${document.id}`,
    "Enjoy.",
  ];
  expect(lines).toEqual([["A page"], answer, ["In bold"], answer]);
});

test("Claude: artifacts follow their updates, and a citation ends where its claim does", async () => {
  const use = (input) => ({ type: "tool_use", name: "artifacts", input: { id: "a", ...input } });
  const content = [
    { type: "tool_use", name: "web_search", input: { query: "tides" } },
    { type: "tool_result", name: "web_search", content: [{ type: "knowledge", ...TIDES }] },
    {
      type: "text",
      text: "🌊 At noon. So go.",
      citations: [{ start_index: 0, end_index: 10, details: TIDES }],
    },
    use({ command: "create", type: "text/markdown", title: "Plan", content: "Leave at 9" }),
    { type: "tool_result", name: "artifacts", content: [{ text: "OK" }] },
    use({ command: "update", old_str: "9", new_str: "$& sharp" }),
    use({ command: "update", old_str: "absent", new_str: "x" }),
    { type: "hologram" },
  ];
  const { store, lines, left } = await transcript([
    { uuid: "c", name: "Trip", chat_messages: [{ uuid: "1", sender: "assistant", content }] },
  ]);
  expect(lines[0].slice(0, 2)).toEqual([`search: tides → ${TIDES.url}`, "🌊 At noon.[1] So go."]);
  expect(await documentsIn(store)).toMatchObject([{ title: "Plan", text: "Leave at $& sharp" }]);
  expect(Object.keys(left)).toEqual([
    "Content of the kind “hologram”",
    "Edits that do not fit the document as it was exported",
  ]);
});

test("Claude: projects come with their instructions and files, and a second import keeps the user's changes", async () => {
  const doc = (filename, created_at) => ({ filename, content: `In ${filename}`, created_at });
  const project = {
    uuid: "p",
    name: "Thesis",
    prompt_template: "Be brief",
    docs: [doc("a.md", "2024-01-01")],
  };
  const zip = (one) =>
    zipOf({
      "conversations.json": [{ ...CLAUDE[0], project_uuid: "p" }],
      "projects.json": [one, { uuid: "s", name: "How to", is_starter_project: true, docs: [] }],
      "memories.json": [{ memory: "Sails" }],
    });
  const { store, chat, left } = await transcript(zip(project), "data.zip");
  const [stored, ...others] = await store.read.all("projects");
  expect([stored, others]).toMatchObject([
    {
      id: chat.projectId,
      name: "Thesis",
      instructions: "Be brief",
      files: [{ name: "a.md", textChars: 7 }],
    },
    [],
  ]);
  expect(left).toEqual({
    "Claude’s own sample project": ["How to"],
    "Files that no imported chat uses": ["memories.json"],
  });

  await store.write((tx) => tx.update("projects", stored.id, { instructions: "Mine", files: [] }));
  const later = new Date(Date.now() + 60_000).toISOString();
  await importing(
    store,
    zip({ ...project, updated_at: later, docs: [...project.docs, doc("b.md", later)] }),
    "data.zip",
  );
  expect(await store.read.all("projects")).toMatchObject([
    { instructions: "Mine", files: [{ name: "b.md" }] },
  ]);
});

test("DeepSeek: both layouts, with branches, reasoning, searches and files", async () => {
  const prompt = [
    { type: "FILE", files: [{ file_name: "a.png", export_path: "chat_sessions/d_files/7_a.png" }] },
    { type: "REQUEST", content: "Tide?" },
  ];
  const answer = [
    { type: "SEARCH", results: [{ ...TIDES, cite_index: 1 }] },
    { type: "THINK", content: "Hm" },
    { type: "RESPONSE", content: "Noon[citation:1]." },
  ];
  const head = { id: "d", title: "Tide", inserted_at: "2025-01-05T03:21:57.000000+08:00" };
  const node = (parent, fragments) => ({ parent, message: fragments && { fragments } });
  const mapping = {
    root: node(null),
    1: node("root", prompt),
    2: node("1", [{ type: "RESPONSE", content: "No idea" }]),
    3: node("1", answer),
  };
  const messages = [
    { id: 1, parent_id: null, role: "USER", fragments: prompt },
    { id: 3, parent_id: 1, role: "ASSISTANT", fragments: answer },
  ];
  const early = await transcript([{ ...head, mapping }]);
  const late = await transcript(
    zipOf({ "chat_sessions/d.json": { ...head, messages }, "chat_sessions/d_files/7_a.png": PNG }),
    "d.zip",
  );
  for (const { lines, report } of [early, late]) {
    expect(report.sources).toEqual(["DeepSeek"]);
    expect(lines[1]).toEqual([
      `search:  → ${TIDES.url}`,
      "thought: Hm",
      "Noon[1].",
      `source: ${TIDES.url}`,
    ]);
  }
  expect(early.messages).toHaveLength(3);
  expect(late.lines[0]).toEqual(["file: a.png", "Tide?"]);
});

test("Grok: dates, the current branch, cards, artifacts and uploads", async () => {
  const response = (_id, sender, message, fields = {}) => ({
    response: {
      _id,
      sender,
      message,
      create_time: { $date: { $numberLong: "1750000000000" } },
      ...fields,
    },
  });
  const card =
    '<grok:render card_id="c" card_type="citation_card"><argument name="citation_id">0</argument></grok:render>';
  const responses = [
    response("u", "human", "Tide?", { file_attachments: ["f1"] }),
    response(
      "a",
      "grok-3",
      `Noon.${card}\n<xaiArtifact artifact_id="x" title="t.py" contentType="text/python">\nnoon()</xaiArtifact>`,
      {
        parent_response_id: "u",
        thinking_trace: "Hm",
        card_attachments_json: [JSON.stringify({ id: "c", ...TIDES })],
      },
    ),
    response("b", "ASSISTANT", "Later", { parent_response_id: "u" }),
  ];
  const backend = {
    conversations: [{ conversation: { id: "g", title: "Tide", leaf_response_id: "a" }, responses }],
    projects: [],
    media_posts: [{ id: 1 }],
  };
  const { store, branch, lines, left } = await transcript(
    zipOf({ "ttl/prod-grok-backend.json": backend, "ttl/prod-mc-asset-server/f1/content": PNG }),
    "g.zip",
  );
  expect(branch[0].createdAt).toBe(1_750_000_000_000);
  expect(lines[0]).toEqual(["Tide?", "file: attachment.png"]);
  expect(lines[1].slice(0, 3)).toEqual([
    "thought: Hm",
    "Noon.[1]",
    expect.stringContaining("create_document: t.py"),
  ]);
  expect(await documentsIn(store)).toMatchObject([
    { title: "t.py", language: "python", text: "noon()" },
  ]);
  expect(left).toEqual({ "Other sections of the file": ["media_posts"] });
});

test("AI Studio: a file with no extension gives its name, and citations count bytes", async () => {
  const uri = `https://www.google.com/url?sa=E&q=${encodeURIComponent(TIDES.url)}`;
  const grounding = {
    webSearchQueries: ["marée"],
    corroborationSegments: [{ index: 8, uri, footnoteNumber: 1 }],
    groundingSources: [{ referenceNumber: 1, uri }],
  };
  const chunks = [
    { role: "user", inlineImage: { mimeType: "image/png", data: toBase64(PNG) } },
    { role: "user", driveDocument: { id: "d1" } },
    { role: "user", text: "Quand ?" },
    { role: "model", text: "Hm", isThought: true },
    { role: "model", text: "À midi. Voilà.", grounding },
  ];
  const file = {
    runSettings: { model: "models/gemini-x" },
    systemInstruction: { text: "Bref" },
    chunkedPrompt: { chunks },
  };
  const { chat, branch, lines } = await transcript(
    zipOf({ "Google AI Studio/Marée": file }),
    "drive.zip",
  );
  expect([chat.title, chat.systemPrompt, branch[1].model]).toEqual(["Marée", "Bref", "gemini-x"]);
  expect(lines).toEqual([
    [
      "file: image.png",
      "[The document in Google Drive](<https://drive.google.com/file/d/d1>)\n\nQuand ?",
    ],
    ["thought: Hm", "search: marée → ", "À midi.[1] Voilà.", `source: ${TIDES.url}`],
  ]);
});

test("llama.cpp: JSON and JSON Lines give the same chat", async () => {
  const conv = { id: "l", name: "Sum", currNode: "e", lastModified: 1_750_000_000_000 };
  const calls = [{ id: "c", function: { name: "add", arguments: "{}" } }];
  const messages = [
    { id: "a", type: "root", role: "system", content: "", parent: null },
    { id: "s", role: "system", content: "Be brief", parent: "a" },
    {
      id: "b",
      role: "user",
      content: "Add",
      parent: "s",
      extra: [{ type: "TEXT", name: "n.txt", content: "1 2" }],
    },
    {
      id: "c",
      role: "assistant",
      content: "",
      reasoningContent: "Hm",
      toolCalls: JSON.stringify(calls),
      parent: "b",
    },
    { id: "d", role: "tool", content: "3", toolCallId: "c", parent: "c" },
    { id: "e", role: "assistant", content: "Three", parent: "d" },
  ].map((message) => ({ convId: "l", ...message }));
  const rows = messages.map((each) => ({
    type: "message",
    message: { ...each, toolCalls: each.toolCalls && calls },
  }));
  const session = (id) => [{ type: "session", harness: "llama.app", ...conv, id }, ...rows];
  for (const content of [{ conv, messages }, [{ conv, messages }], jsonLines(session("l"))]) {
    const { chat, lines } = await transcript(content);
    expect([chat.title, chat.systemPrompt]).toEqual(["Sum", "Be brief"]);
    expect(lines).toEqual([
      ["Add", "file: n.txt"],
      ["thought: Hm", "add: done", "Three"],
    ]);
  }
  expect((await imported(jsonLines([...session("l"), ...session("m")]))).report.chats.added).toBe(
    2,
  );
});

const LIST = [
  { role: "system", content: "Be brief" },
  { role: "User ", name: "guest", content: [{ type: "text", text: "Add" }] },
  {
    role: "assistant",
    content: null,
    tool_calls: [{ id: "c", function: { name: "add", arguments: "{}" } }],
  },
  { role: "tool", tool_call_id: "c", content: "3" },
  { role: "assistant", content: "<think>Hm</think>Three" },
];

test.each([
  ["a list", LIST],
  ["an object", { messages: LIST }],
  ["a list of lists", [LIST]],
  ["a message to each line", jsonLines(LIST)],
])("messages as %s are one chat", async (_, content) => {
  const { chat, lines } = await transcript(content);
  expect([chat.title, chat.systemPrompt]).toEqual(["Add", "Be brief"]);
  expect(lines).toEqual([["Add"], ["add: done", "thought: Hm", "Three"]]);
});

test("lines that begin alike stay apart, and a line of another shape is reported", async () => {
  const other = [
    ...LIST.slice(0, 2),
    { role: "assistant", content: "No" },
    { role: "critic", content: "Hm" },
  ];
  const { report, left } = await imported(
    jsonLines([{ messages: LIST }, { prompt: "Add" }, { messages: other }, LIST.slice(1)]),
  );
  expect(report.chats).toMatchObject({ added: 3, skipped: 1 });
  expect(report.skipped[0].name).toBe("Item 2");
  expect(Object.keys(left)).toEqual(["Entries with no known role, or no content"]);
});

test("the sources of Open WebUI and LibreChat are marks in the text", async () => {
  const sources = [
    { source: { name: "search" }, document: ["At noon"], metadata: [{ source: TIDES.url }] },
  ];
  const openWebUi = {
    history: { messages: { a: { role: "assistant", content: "Noon [1].", sources } } },
  };
  const attachments = [
    { type: "web_search", web_search: { turn: 0, organic: [{ link: TIDES.url }] } },
  ];
  const content = [{ type: "text", text: "Noon\\ue202turn0search0." }];
  const libreChat = { conversationId: "c", messages: [{ messageId: "a", content, attachments }] };
  for (const file of [openWebUi, libreChat])
    expect((await transcript(file)).lines[0]).toEqual([
      expect.stringMatching(/^Noon ?\[1\]\.$/),
      `source: ${TIDES.url}`,
    ]);
});
