import { strToU8, zipSync } from "fflate";
import * as Y from "yjs";
import { citedIn, withPlainMarks } from "../../src/domain";
import { textOf } from "../../src/domain/part";
import { type TableName, tablesFor } from "../../src/domain/tables/tables";
import { backupToBlob } from "../../src/exchange/backup/write-backup";
import { runImport } from "../../src/exchange/import/run-import";
import { textIn } from "../../src/lib/shared-text";
import { rawDatabaseOf } from "../../src/store/database/raw-database";

export const PNG = Uint8Array.from([0x89, 0x50, 0x4e, 0x47, 13, 10, 26, 10, 0, 0, 0, 13, 200]);
export const ADD = "/** Adds. */\nexport function add(a: number, b: number) { return a + b; }";

const bytesOf = (content) =>
  content instanceof Uint8Array
    ? content
    : strToU8(typeof content === "string" ? content : JSON.stringify(content));

export const fileOf = (content, name = "export.json") => new File([bytesOf(content)], name);

export const zipOf = (files) =>
  zipSync(
    Object.fromEntries(Object.entries(files).map(([name, content]) => [name, bytesOf(content)])),
  );

export const importing = (store, content, name?) => runImport(store, [fileOf(content, name)]);

export async function backupOf(store, options?) {
  const { blob } = await backupToBlob(rawDatabaseOf(store), options);
  return new Uint8Array(await blob.arrayBuffer());
}

/** A backup as anyone could write one. */
export function handMadeBackup(entries, version = 1) {
  const lines = entries.map((entry) => (typeof entry === "string" ? entry : JSON.stringify(entry)));
  return zipOf({
    "manifest.json": { format: "whittle-backup", version },
    "records.jsonl": lines.join("\n"),
  });
}

export async function contentsOf(store, tables: TableName[] = tablesFor("backup")) {
  const contents = { files: await store.files.ids() };
  for (const table of tables) contents[table] = await store.read.all(table);
  return contents;
}

/** The store's one chat, with its current branch. */
export async function onlyChat(store) {
  const [chat, ...others] = await store.read.all("chats");
  if (!chat || others.length > 0)
    throw new Error(`There are ${others.length + Number(!!chat)} chats`);
  const branch = await store.read.branch(chat.leafId);
  const messages = await store.read.messages(chat.id);
  return { chat, branch, messages, texts: branch.map(({ parts }) => textOf(parts)) };
}

export function moduleRecord(id, source = ADD, fields = {}) {
  return { id, createdAt: 1, updatedAt: 1, source, tools: [], autoRun: [], ...fields };
}

/** A ChatGPT conversation. Each node is a text, or the fields of a message with perhaps a `parent`. */
export function chatGptChat(id, nodes, fields = {}) {
  const mapping = { root: { message: null, parent: null } };
  for (const [index, node] of nodes.entries()) {
    const { parent, ...rest } =
      typeof node === "string" ? { content: { content_type: "text", parts: [node] } } : node;
    const author = { role: index % 2 === 0 ? "user" : "assistant" };
    mapping[`n${index}`] = {
      parent: parent ?? (index === 0 ? "root" : `n${index - 1}`),
      message: { author, create_time: 1_700_000_000 + index, ...rest },
    };
  }
  return { id, title: `Chat ${id}`, create_time: 1_700_000_000, mapping, ...fields };
}

/** A message as a reader meets it: a line for each part, then one for each source. */
export function shown({ parts }) {
  const lines = withPlainMarks(parts).map((part) => {
    const [view] = part.result?.views ?? [];
    if (view) return `${part.name}: ${view.title} at ${view.id}`;
    if (part.type === "call") return `${part.name}: ${part.state}`;
    if (part.type === "file") return `file: ${part.name}`;
    if (part.type === "text") return part.text.trim();
    const { action, queries = [], sources = [] } = part.step ?? {};
    return action
      ? `${action}: ${queries} → ${sources.map(({ url }) => url)}`
      : `thought: ${part.text}`;
  });
  return [
    ...lines,
    ...citedIn(parts).sources.map(({ url, fileName }) => `source: ${url ?? fileName}`),
  ];
}

/** The store's documents, each with its text and those of its versions. */
export async function documentsIn(store) {
  const [batches, versions] = [
    await store.read.all("documentUpdates"),
    await store.read.all("versions"),
  ];
  return (await store.read.all("documents")).map((document) => {
    const doc = new Y.Doc();
    for (const { documentId, updates } of batches)
      if (documentId === document.id) for (const update of updates) Y.applyUpdate(doc, update);
    const own = versions.filter(({ ownerId }) => ownerId === document.id);
    return { ...document, text: textIn(doc).toJSON(), versions: own.map(({ text }) => text) };
  });
}
