import { expect, test } from "vitest";
import { callsOf, filesOf } from "../../src/domain/part";
import { toTurns } from "../../src/exchange/import/chats/turns";
import { toBase64 } from "../../src/lib/encoding/bytes";
import { testStore } from "../support/store";
import { ADD, chatGptChat, importing, onlyChat, PNG, zipOf } from "./support";

const PNG_URL = `data:image/png;base64,${toBase64(PNG)}`;

async function read(content, name?) {
  const store = await testStore();
  const report = await importing(store, content, name);
  expect(report.failures).toEqual([]);
  return { store, report, ...(await onlyChat(store)) };
}

const said = (role, text, fields = {}) => ({
  author: { role },
  content: { content_type: "text", parts: [text] },
  ...fields,
});

test("a ChatGPT answer that branches midway keeps its shared steps on both branches", async () => {
  const nodes = [
    "Plot it",
    said("assistant", "plot(x)", { recipient: "python.exec" }),
    said("tool", "done"),
    said("assistant", "First"),
    said("assistant", "Second", { parent: "n2" }),
  ];
  const { messages, texts } = await read(chatGptChat("a", nodes, { current_node: "n3" }));
  expect(texts).toEqual(["Plot it", "First"]);
  expect(messages.flatMap(({ parts }) => callsOf(parts))).toMatchObject(
    Array(2).fill({ name: "python_exec", args: '{"input":"plot(x)"}', result: { text: "done" } }),
  );
});

test("ChatGPT's images are found in its ZIP under either naming, also after the bare JSON was imported", async () => {
  const image = (asset_pointer) => ({ content_type: "image_asset_pointer", asset_pointer });
  const parts = [image("file-service://file-Ab1"), image("sediment://file_00c2"), "Two"];
  const chats = [chatGptChat("a", [{ content: { content_type: "multimodal_text", parts } }])];
  const { store, report, texts } = await read(chats);
  expect(report.leftBehind).toMatchObject([
    { what: "Attachments that are not in the export", count: 2 },
  ]);
  expect(texts[0]).toContain("was not in the export");

  const zip = zipOf({
    "conversations.json": chats,
    "file-Ab1-my photo.png": PNG,
    "user-1/file_00c2.dat": PNG,
  });
  expect((await importing(store, zip, "export.zip")).chats.updated).toBe(1);
  const files = filesOf((await onlyChat(store)).branch[0].parts);
  expect(files).toMatchObject(Array(2).fill({ mime: "image/png", name: "image.png" }));
  expect((await store.files.get(files[0].fileId)).size).toBe(PNG.length);
});

test("an image of a kind that no provider takes is kept as a plain file, and counted", async () => {
  const metadata = { attachments: [{ id: "file-A", name: "a.heic", mime_type: "image/heic" }] };
  const chats = [chatGptChat("a", [said("user", "Look", { metadata })])];
  const zip = zipOf({ "conversations.json": chats, "file-A.dat": Uint8Array.of(0, 1, 2) });
  const { report, branch } = await read(zip, "export.zip");
  expect(filesOf(branch[0].parts)).toMatchObject([{ mime: "application/octet-stream", size: 3 }]);
  expect(report.unreadFiles).toBe(1);
});

test("texts on either side of an attachment stay apart", async () => {
  const message = {
    sender: "human",
    text: "Why?",
    attachments: [{ file_name: "a.rs", extracted_content: "fn main() {}" }],
    files: [{ file_name: "b.png" }],
  };
  const { chat, texts } = await read([{ uuid: "c", chat_messages: [message] }]);
  expect(texts).toEqual(["Why?\n\n[The attachment “b.png” was not in the export.]"]);
  expect(chat.title).toBe("Why?");
});

test("ChatGPT's newer citation markers become links", async () => {
  const marker = "\ue200cite\ue202turn0search1\ue201";
  const metadata = {
    content_references: [{ matched_text: marker, alt: "([Site](https://a.example))" }],
  };
  const answer = said("assistant", `Yes ${marker}\ue200other\ue201`, { metadata });
  expect((await read(chatGptChat("a", ["Q", answer]))).texts[1]).toBe(
    "Yes ([a.example](<https://a.example>))",
  );
});

test("a tree with a cycle, an unknown parent and an unknown current message loses nothing", async () => {
  const nodes = [said("user", "A", { parent: "n1" }), "B", said("user", "C", { parent: "gone" })];
  const { messages } = await read(chatGptChat("a", nodes, { current_node: "nowhere" }));
  expect(messages.map(({ depth }) => depth)).toEqual([0, 0, 1]);
});

test("a chat of 20,000 messages in one line overflows no stack", async () => {
  const messages = Array.from({ length: 20_000 }, (_, index) => ({
    key: `${index}`,
    parent: `${index - 1}`,
    role: "user",
    parts: [{ type: "text", text: "x" }],
  }));
  expect(toTurns(messages.reverse(), "19999")).toMatchObject({
    current: "19999",
    turns: { length: 20_000 },
  });
});

test("Claude's thinking, parallel calls and documents are kept", async () => {
  const content = [
    { type: "thinking", thinking: "Hm" },
    { type: "tool_use", id: "x", name: "one", input: { n: 1 } },
    { type: "tool_use", id: "y", name: "two", input: {} },
    { type: "tool_result", tool_use_id: "x", content: [{ text: "1" }] },
    { type: "tool_result", tool_use_id: "y", content: "no", is_error: true },
    { type: "text", text: "Done" },
  ];
  const attachments = [{ file_name: "a.pdf", extracted_content: "Größe" }];
  const chat_messages = [
    { sender: "human", text: "Q", attachments },
    { sender: "assistant", content },
  ];
  const { branch } = await read([{ uuid: "u", chat_messages }]);
  expect(filesOf(branch[0].parts)).toMatchObject([{ name: "a.pdf", textChars: 5 }]);
  expect(branch[1].parts).toMatchObject([
    { type: "reasoning" },
    { name: "one", result: { ok: true, text: "1" } },
    { name: "two", result: { ok: false, text: "no" } },
    { text: "Done", round: 1 },
  ]);
  expect(callsOf(branch[1].parts).map(({ round }) => round)).toEqual([undefined, undefined]);
});

test.each([
  {
    content:
      '<details type="reasoning" done="true" duration="2">\n<summary>Thought</summary>\n&gt; Hm\n</details>\n' +
      '<details type="tool_calls" done="true" id="c" name="find" arguments="&quot;{\\&quot;q\\&quot;:1}&quot;" result="&quot;a &lt; b&quot;">\n<summary>Ran</summary>\n</details>\nDone',
  },
  {
    content: "",
    output: [
      { type: "reasoning", content: [{ text: "Hm" }] },
      { type: "function_call", call_id: "c", name: "find", arguments: '{"q":1}' },
      { type: "function_call_output", call_id: "c", output: [{ text: "a < b" }] },
      { type: "message", content: [{ text: "Done" }] },
    ],
  },
])("Open WebUI's reasoning and calls are read from either of its forms (%#)", async (answer) => {
  const messages = {
    a: {
      role: "user",
      content: "Q",
      files: [{ type: "image", url: PNG_URL }],
      timestamp: 1_700_000_000,
    },
    b: { role: "assistant", parentId: "a", ...answer },
  };
  const { chat, branch } = await read([
    { pinned: true, chat: { history: { messages }, params: { system: "Be brief" } } },
  ]);
  expect(chat).toMatchObject({
    systemPrompt: "Be brief",
    createdAt: 1_700_000_000_000,
    pinnedAt: expect.any(Number),
  });
  expect(filesOf(branch[0].parts)).toMatchObject([{ mime: "image/png" }]);
  expect(branch[1].parts).toMatchObject([
    { type: "reasoning", text: "Hm" },
    { name: "find", args: '{"q":1}', result: { text: "a < b" } },
    { text: "Done" },
  ]);
});

test("LibreChat's content parts and errors are kept", async () => {
  const content = [
    { type: "think", think: "Hm" },
    { type: "tool_call", tool_call: { name: "calc", args: '{"x":1}', output: "2" } },
    { type: "text", text: { value: "Two" } },
  ];
  const children = [
    { messageId: "b", error: true, text: "No credit", createdAt: "2025-01-01T00:00:01Z" },
    { messageId: "c", content, createdAt: "2025-01-01T00:00:02Z" },
  ];
  const root = {
    messageId: "a",
    isCreatedByUser: true,
    text: "Q",
    createdAt: "2025-01-01T00:00:00Z",
    children,
  };
  const { branch, messages } = await read({ conversationId: "c", messagesTree: [root] });
  expect(branch[1].parts).toMatchObject([
    { text: "Hm" },
    { result: { text: "2" } },
    { text: "Two" },
  ]);
  expect(messages.find(({ status }) => status === "failed").failure.detail).toBe("No credit");
});

test.each(["3/4/2024, 1:05:00 PM", "04.03.2024, 13:05:00", "2024/3/4 下午1:05:00"])(
  "NextChat's date %s is read by the session's last update, and its key is left behind",
  async (date) => {
    const tools = [{ function: { name: "look", arguments: "{}" }, content: "seen" }];
    const messages = [
      {
        role: "user",
        date,
        content: [
          { type: "text", text: "Q" },
          { type: "image_url", image_url: { url: PNG_URL } },
        ],
      },
      { role: "assistant", date, content: "A", tools },
    ];
    const session = { id: "s", topic: "T", lastUpdate: new Date(2024, 2, 5).getTime(), messages };
    const { store, branch } = await read({
      "chat-next-web-store": { sessions: [session] },
      "access-control": { openaiApiKey: "sk-private" },
    });
    expect(branch[0].createdAt).toBe(new Date(2024, 2, 4, 13, 5).getTime());
    expect(branch.flatMap(({ parts }) => parts.map(({ type }) => type))).toEqual([
      "text",
      "file",
      "call",
      "text",
    ]);
    expect(await store.vault.list()).toEqual([]);
  },
);

const fragment = (part, ft = "content") => ({ ft, part });
const bigAgiChat = {
  id: "agi",
  autoTitle: "Sums",
  created: 1_700_000_000_000,
  messages: [
    { id: "s", role: "system", text: "Be exact" },
    {
      id: "u",
      role: "user",
      fragments: [
        fragment({ pt: "text", text: "Q" }),
        fragment({ pt: "doc", ref: "n.txt", data: { text: "1 2" } }, "attachment"),
      ],
    },
    {
      id: "a",
      role: "assistant",
      generator: { name: "gpt-4o" },
      fragments: [
        fragment({ pt: "ma", aType: "reasoning", aText: "Hm" }, "void"),
        fragment({
          pt: "tool_invocation",
          id: "t",
          invocation: { type: "function_call", name: "sum", args: "{}" },
        }),
        fragment({ pt: "tool_response", id: "t", error: false, response: { result: "3" } }),
        fragment({ pt: "text", text: "Three" }),
      ],
    },
  ],
};

test.each([
  ["one chat", bigAgiChat],
  ["all chats", { conversations: [bigAgiChat], models: { sources: [] } }],
  [
    "sections",
    {
      schema: "vnd.agi.export",
      sections: [
        {
          items: [
            { id: "f", data: {} },
            { id: "agi", data: bigAgiChat },
          ],
        },
      ],
    },
  ],
  [
    "a device backup",
    {
      storage: {
        indexedDB: {
          "keyval-store": {
            keyval: [
              {
                key: "app-chats",
                value: JSON.stringify({ state: { conversations: [bigAgiChat] } }),
              },
            ],
          },
        },
      },
    },
  ],
])("big-AGI's file of %s is read", async (_, file) => {
  const { chat, branch, report } = await read(file);
  expect(report.skipped).toEqual([]);
  expect(chat).toMatchObject({ title: "Sums", systemPrompt: "Be exact", source: "big-agi" });
  expect(filesOf(branch[0].parts)).toMatchObject([{ name: "n.txt", textChars: 3 }]);
  expect(branch[1]).toMatchObject({
    model: "gpt-4o",
    parts: [{ text: "Hm" }, { name: "sum", result: { text: "3" } }, { text: "Three" }],
  });
});

function chatCraftFile(tables) {
  const data = Object.entries(tables).map(([tableName, rows]) => ({ rows, tableName }));
  return JSON.stringify({ data: { data, databaseName: "ChatCraftDatabase" }, formatName: "dexie" });
}
const row = (id, chatId, type, text, fields = {}) => ({
  id,
  chatId,
  type,
  text,
  date: 1_700_000_000_000,
  ...fields,
});

test("ChatCraft's binary files keep their bytes, and a function that does not compile is kept and named", async () => {
  const stringContents = String.fromCharCode(
    ...Array.from(PNG, (byte) => (byte < 128 ? byte : 0xf700 + byte)),
  );
  const { store, branch, report } = await read(
    chatCraftFile({
      chats: [{ id: "new", messageIds: ["m"], fileRefs: [{ id: "f", name: "a.png" }] }],
      messages: [row("m", "new", "human", "See")],
      functions: [
        { id: "function-add-0001", name: "add", code: ADD },
        { id: "function-bad-0001", name: "bad", code: "export {" },
      ],
      files: [{ id: "f", size: 13, content: { stringContents } }],
    }),
  );
  const blob = await store.files.get(filesOf(branch[0].parts)[0].fileId);
  expect(new Uint8Array(await blob.arrayBuffer())).toEqual(PNG);
  expect(branch[0].chatId).not.toBe("new");
  expect(report.others.modules).toBe(2);
  expect(report.notes).toEqual([expect.stringContaining("function-bad-0001")]);
});

test("a ChatCraft backup that breaks off keeps only the chats whose messages all arrived", async () => {
  const file = chatCraftFile({
    chats: [
      { id: "a", summary: "Half", messageIds: ["1", "3"] },
      { id: "b", summary: "Whole", messageIds: ["2"] },
    ],
    messages: [
      row("1", "a", "human", "One"),
      row("2", "b", "human", "Two"),
      row("3", "a", "ai", "Three"),
    ],
  });
  const store = await testStore();
  const report = await importing(store, file.slice(0, file.indexOf("Three")));
  expect((await onlyChat(store)).chat.title).toBe("Whole");
  expect(report.skipped).toEqual([{ name: "Half", reason: expect.stringContaining("breaks off") }]);
  expect(report.failures).toEqual([expect.stringContaining("only in part")]);
  expect((await indexedDB.databases()).filter(({ name }) => name.endsWith("scratch"))).toEqual([]);
});
