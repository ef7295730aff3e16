import {
  type AnyRecord,
  type Change,
  type Chat,
  displayTitle,
  isReadable,
  isUnfinished,
  type Message,
  type TableName,
  textFilesOf,
  textOf,
} from "../../domain";
import { createLanes } from "../../lib";
import { textOfBatches } from "../../lib/shared-text";
import { scanMessages, type Store } from "../../store";
import type { Authored } from "../matches";
import { findablesOf, searchedTables } from "../text-cache";
import {
  createPassageIndex,
  type IndexedText,
  type PassageIndex,
  RANKED_CHARS,
} from "./passage-index";

const STEP_RECORDS = 1000;

/** One object for each chat, which is changed in place, so that its texts can point at it. */
export interface IndexedChat extends Pick<Chat, "id" | "activeAt" | "projectId" | "isPrivate"> {
  title: string;
  archived: boolean;
  /** Deleted, in the trash, or not on this device yet. */
  isGone: boolean;
}

/** A chat's title, a message's own words, or one of its attachments. */
export interface ChatText {
  chat: IndexedChat;
  message?: Authored;
  file?: { textId: string; name: string };
}

/** A text of any other table's record, such as a project's file or a document. */
export interface ItemText {
  table: TableName;
  id: string;
  place: number;
  projectId?: string;
  title: string;
  read: () => Promise<string>;
}

export type LibraryText = ChatText | ItemText;

/** The passages of all that can be searched. It lives in memory alone, and holds no text. */
export interface LibraryIndex {
  readonly index: PassageIndex<LibraryText>;
  readonly messages: ReadonlyMap<string, Authored>;
  readonly models: ReadonlySet<string>;
  /** Reads the library, and says after each step what share of it is done. Call it once. */
  load(onProgress: (fraction: number) => void): Promise<void>;
  /** Notes the records that `catchUp` must read again, and says whether there were any. */
  note(changes: readonly Change[]): boolean;
  catchUp(): Promise<void>;
  /** The text as it is stored now. */
  read(text: LibraryText): Promise<string>;
  /** Whether no model may be shown it: it is deleted, or it or its project is private. */
  isHidden(text: LibraryText): boolean;
  isOpenProject(id: string): boolean;
}

export const projectOf = (text: LibraryText): string | undefined =>
  ("chat" in text ? text.chat : text).projectId;

export const isShown = (text: LibraryText): boolean => !("chat" in text && text.chat.isGone);

/** The start of a stored text that is enough for ranking. */
export async function startOf(blob: Blob | undefined): Promise<string> {
  return (await blob?.slice(0, 3 * RANKED_CHARS).text())?.slice(0, RANKED_CHARS) ?? "";
}

export function createLibraryIndex(store: Store): LibraryIndex {
  const index = createPassageIndex<LibraryText>();
  const chats = new Map<string, IndexedChat>();
  const messages = new Map<string, Authored>();
  const models = new Set<string>();
  const projects = new Map<string, { isPrivate: boolean; isTrashed: boolean }>();
  /** The records that wait for each file to reach this device. */
  const awaited = new Map<string, { table: TableName; id: string }[]>();
  /** What each record's items were made from. A project is written often, and has many files. */
  const signatures = new Map<string, string>();
  const tables = searchedTables();
  let changed = new Map<Change["table"], Set<string>>();
  const inLane = createLanes();

  const fileText = async (id: string): Promise<string> => startOf(await store.files.getLocal(id));

  async function awaitedText(textId: string, table: TableName, id: string): Promise<string> {
    const blob = await store.files.getLocal(textId);
    if (!blob) awaited.set(textId, [...(awaited.get(textId) ?? []), { table, id }]);
    return startOf(blob);
  }

  function chatOf(id: string): IndexedChat {
    const chat = chats.get(id) ?? { id, activeAt: 0, title: "", archived: false, isGone: true };
    chats.set(id, chat);
    return chat;
  }

  function keepChat(id: string, record: Chat | undefined): void {
    const chat = chatOf(id);
    chat.isGone = !record || record.trashedAt !== undefined;
    const title = record && !chat.isGone ? displayTitle(record) : "";
    if (title !== chat.title)
      index.set(`chats/${id}`, title && record?.title ? [{ owner: { chat }, text: title }] : []);
    const { activeAt = 0, projectId, isPrivate, archivedAt } = record ?? {};
    Object.assign(chat, {
      title,
      activeAt,
      projectId,
      isPrivate,
      archived: archivedAt !== undefined,
    });
  }

  async function keepMessage(id: string, record: Message | undefined): Promise<void> {
    messages.delete(id);
    if (!record || record.trashedAt !== undefined || isUnfinished(record) || !isReadable(record))
      return index.set(id, []);
    const { parentId, role, model, createdAt, parts } = record;
    const [chat, message] = [chatOf(record.chatId), { id, parentId, role, model, createdAt }];
    const texts: IndexedText<LibraryText>[] = [{ owner: { chat, message }, text: textOf(parts) }];
    for (const file of textFilesOf(parts)) {
      const text = await awaitedText(file.textId, "messages", id);
      texts.push({ owner: { chat, message, file }, text, label: file.name });
    }
    if (model && role === "assistant") models.add(model);
    messages.set(id, message);
    index.set(id, texts);
  }

  async function keepItems(
    table: TableName,
    id: string,
    record: AnyRecord | undefined,
  ): Promise<void> {
    const projectId = table === "projects" ? id : (record?.projectId as string | undefined);
    const findables = findablesOf(table, record);
    const key = `${table}/${id}`;
    const signature = JSON.stringify([projectId, findables]);
    if (signatures.get(key) === signature) return;
    const texts: IndexedText<LibraryText>[] = [];
    for (const [place, { title, passages, files, documentId }] of findables.entries()) {
      const read = async (textOfFile = fileText): Promise<string> =>
        [
          ...passages.map(({ text }) => text),
          ...(await Promise.all(files.map(({ textId }) => textOfFile(textId)))),
          ...(documentId ? [textOfBatches(await store.read.documentUpdates(documentId))] : []),
        ].join("\n\n");
      const text = await read((textId) => awaitedText(textId, table, id));
      texts.push({ owner: { table, id, place, projectId, title, read }, text, label: title });
    }
    if (findables.length > 0) signatures.set(key, signature);
    else signatures.delete(key);
    index.set(key, texts);
  }

  async function keep(table: TableName, id: string, record: AnyRecord | undefined): Promise<void> {
    if (table === "chats") return keepChat(id, record as Chat | undefined);
    if (table === "messages") return keepMessage(id, record as Message | undefined);
    if (table === "projects")
      projects.set(id, {
        isPrivate: record?.isPrivate === true,
        isTrashed: !record || record.trashedAt !== undefined,
      });
    return keepItems(table, id, record);
  }

  function note(table: Change["table"], id: string): void {
    changed.set(table, (changed.get(table) ?? new Set<string>()).add(id));
  }

  /** The record is as it was, and text that it names is not. */
  function outdate(table: TableName, id: string): void {
    signatures.delete(`${table}/${id}`);
    note(table, id);
  }

  async function catchUp(): Promise<void> {
    const batchIds = [...(changed.get("documentUpdates") ?? [])];
    changed.delete("documentUpdates");
    for (const batch of await store.read.getMany("documentUpdates", batchIds))
      if (batch) outdate("documents", batch.documentId);
    const due = changed;
    changed = new Map([...due].filter(([table]) => table === "documentUpdates"));
    for (const table of tables) {
      const ids = [...(due.get(table) ?? [])];
      for (let start = 0; start < ids.length; start += STEP_RECORDS) {
        const step = ids.slice(start, start + STEP_RECORDS);
        const records = await store.read.getMany(table, step);
        for (const [at, id] of step.entries()) await keep(table, id, records[at]);
      }
    }
  }

  return {
    index,
    messages,
    models,
    load: (onProgress) =>
      inLane("", 1, async () => {
        for (const table of ["chats" as const, "projects" as const])
          for (const record of await store.read.all(table)) await keep(table, record.id, record);
        const total = await store.read.count("messages");
        let done = 0;
        for await (const batch of scanMessages(store)) {
          for (const message of batch) await keepMessage(message.id, message);
          onProgress(Math.min(1, (done += batch.length) / total));
        }
        for (const table of tables.filter(
          (name) => !["chats", "projects", "messages"].includes(name),
        ))
          for (const record of await store.read.all(table)) await keep(table, record.id, record);
      }),
    note(changes) {
      for (const { table, key } of changes) {
        if (table === "documentUpdates" || tables.includes(table as TableName)) note(table, key);
        if (table !== "files") continue;
        for (const waiting of awaited.get(key) ?? []) outdate(waiting.table, waiting.id);
        awaited.delete(key);
      }
      return changed.size > 0;
    },
    catchUp: () => inLane("", 1, catchUp),
    async read(text) {
      if ("table" in text) return text.read();
      if (text.file) return fileText(text.file.textId);
      if (!text.message) return text.chat.title;
      const stored = await store.read.get("messages", text.message.id);
      return stored && stored.trashedAt === undefined && isReadable(stored)
        ? textOf(stored.parts)
        : "";
    },
    isHidden(text) {
      const projectId = projectOf(text);
      if ("chat" in text && (text.chat.isGone || text.chat.isPrivate)) return true;
      return projectId !== undefined && projects.get(projectId)?.isPrivate === true;
    },
    isOpenProject: (id) => projects.get(id)?.isPrivate === false && !projects.get(id)?.isTrashed,
  };
}
