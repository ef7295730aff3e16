import { newChat, newMessage } from "../../src/domain";

const record = (id, fields) => ({ id, createdAt: 1, updatedAt: 1, ...fields });

/** One plain record of each table, with no rights. */
export const RECORDS = {
  chats: newChat(record("chat", { title: "Title" })),
  messages: newMessage("chat", undefined, record("message", { role: "assistant", parts: [] })),
  modules: record("module", { source: "export function add() {}", tools: [], autoRun: [] }),
  prompts: record("prompt", { kind: "prompt", name: "Name", text: "Text", tools: [] }),
  projects: record("project", { name: "Name", instructions: "", tools: [], files: [] }),
  documents: record("document", { title: "Title", editedAt: 1, chatIds: [] }),
  providers: record("provider", {
    name: "Name",
    protocol: "gemini",
    baseUrl: "https://models.example",
    models: [],
    enabled: false,
  }),
  mcpServers: record("server", {
    name: "Name",
    url: "https://tools.example",
    headerNames: [],
    tools: [],
    autoRun: [],
    enabled: false,
  }),
  handlers: record("handlers", { yaml: "match: .", enabled: false }),
  settings: record("defaultSystemPrompt", { value: "Be brief." }),
  drafts: record("new", { text: "Draft", files: [] }),
};
