import {
  type AnyRecord,
  type Change,
  type Chat,
  descriptorOf,
  displayTitle,
  type Findable,
  type Message,
  type TableName,
  tablesWhere,
} from "../domain";
import { textOfBatches } from "../lib/shared-text";
import { scanMessages, type Store } from "../store";
import { fold } from "./fold";

export interface CachedChat extends Pick<Chat, "id" | "activeAt" | "projectId"> {
  title: string;
  folded: string;
  archived: boolean;
}

export interface CachedText {
  folded: string;
  /** The files that hold the rest of its text. */
  textIds: string[] | undefined;
}

export type CachedMessage = CachedText &
  Pick<Message, "id" | "chatId" | "parentId" | "role" | "model" | "createdAt">;

/** Something that a record of any other table lets be found, such as one of a project's files. */
export interface CachedItem extends CachedText {
  table: TableName;
  id: string;
  /** Among the record's findables. */
  place: number;
  projectId?: string;
  findable: Findable;
}

/** The folded text of all that is not in the trash. It lives in memory alone. */
export interface TextCache {
  readonly chats: ReadonlyMap<string, CachedChat>;
  readonly messages: ReadonlyMap<string, CachedMessage>;
  /** By `table/id`. */
  readonly items: ReadonlyMap<string, readonly CachedItem[]>;
  readonly files: ReadonlyMap<string, string>;
  readonly models: ReadonlySet<string>;
  /** Reads the library, and calls `onProgress` after each step. Call it once. */
  load(onProgress: () => void): Promise<void>;
  /** Reads the changed records again. Calls must not overlap. */
  apply(changes: readonly Change[]): Promise<void>;
  /** Reads the text of each document that has changed. That waits for a search, as typing changes one all the time. */
  readDocuments(): Promise<void>;
}

/** No term holds this, so none matches across two passages. */
const PASSAGE_BREAK = "\0";

export const searchedTables = (): TableName[] => tablesWhere(({ search }) => search);

export function createTextCache(store: Store): TextCache {
  const chats = new Map<string, CachedChat>();
  const messages = new Map<string, CachedMessage>();
  const items = new Map<string, CachedItem[]>();
  const files = new Map<string, string>();
  const models = new Set<string>();
  const unreadFiles = new Set<string>();
  const unreadDocuments = new Set<string>();
  let readingDocuments = Promise.resolve();
  /** What changed during the first reading, whose copy of it may be the older one. */
  let overtaken: Set<string> | undefined = new Set();

  function keepChat(id: string, chat: Chat | undefined): void {
    const [findable] = findablesOf("chats", chat);
    if (!chat || !findable) return void chats.delete(id);
    const { activeAt, projectId } = chat;
    const archived = chat.archivedAt !== undefined;
    const folded = fold(findable.title);
    chats.set(id, { id, activeAt, projectId, archived, title: displayTitle(chat), folded });
  }

  function cached({ title, passages, files }: Findable): CachedText {
    const textIds = files.length > 0 ? files.map(({ textId }) => textId) : undefined;
    textIds?.forEach(wantFile);
    return {
      folded: fold([title, ...passages.map(({ text }) => text)].join(PASSAGE_BREAK)),
      textIds,
    };
  }

  function keepMessage(id: string, message: Message | undefined): void {
    const [findable] = findablesOf("messages", message);
    if (!message || !findable) return void messages.delete(id);
    const { chatId, parentId, role, model, createdAt } = message;
    const { folded, textIds } = cached(findable);
    if (model && role === "assistant") models.add(model);
    messages.set(id, { id, chatId, parentId, role, model, createdAt, folded, textIds });
  }

  /** Chats and messages are kept with what the filters ask of them. */
  function keep(table: TableName, id: string, record: AnyRecord | undefined): void {
    if (table === "chats") return keepChat(id, record as Chat | undefined);
    if (table === "messages") return keepMessage(id, record as Message | undefined);
    const projectId = table === "projects" ? id : (record?.projectId as string | undefined);
    const kept = findablesOf(table, record).map((findable, place) => ({
      ...cached(findable),
      table,
      id,
      place,
      projectId,
      findable,
    }));
    for (const { findable } of kept)
      if (findable.documentId) unreadDocuments.add(findable.documentId);
    if (kept.length > 0) items.set(`${table}/${id}`, kept);
    else items.delete(`${table}/${id}`);
  }

  async function readDocuments(): Promise<void> {
    for (const id of [...unreadDocuments]) {
      unreadDocuments.delete(id);
      const passages = [{ text: textOfBatches(await store.read.documentUpdates(id)) }];
      const [item] = items.get(`documents/${id}`) ?? [];
      const findable = item && { ...item.findable, passages };
      if (findable) items.set(`documents/${id}`, [{ ...item, ...cached(findable), findable }]);
    }
  }

  function wantFile(id: string): void {
    if (!files.has(id)) unreadFiles.add(id);
  }

  async function readFiles(onProgress?: () => void): Promise<void> {
    for (const id of unreadFiles) {
      unreadFiles.delete(id);
      // The empty entry stands for a file that is wanted, and has not reached this device yet.
      files.set(id, "");
      const text = await (await store.files.getLocal(id))?.text();
      if (text !== undefined && files.has(id)) files.set(id, fold(text));
      onProgress?.();
    }
  }

  return {
    chats,
    messages,
    items,
    files,
    models,
    readDocuments: () => (readingDocuments = readingDocuments.then(readDocuments, readDocuments)),
    async load(onProgress) {
      for (const table of searchedTables().filter((name) => name !== "messages"))
        for (const record of await store.read.all(table))
          if (!overtaken?.has(`${table}/${record.id}`)) keep(table, record.id, record);
      for await (const batch of scanMessages(store)) {
        for (const message of batch)
          if (!overtaken?.size || !overtaken.has(`messages/${message.id}`))
            keepMessage(message.id, message);
        onProgress();
      }
      await readFiles(onProgress);
      overtaken = undefined;
    },
    async apply(changes) {
      const keysOf = (wanted: Change["table"]): string[] => [
        ...new Set(changes.filter(({ table }) => table === wanted).map(({ key }) => key)),
      ];
      async function reread(table: TableName): Promise<void> {
        const ids = keysOf(table);
        const records = await store.read.getMany(table, ids);
        ids.forEach((id, index) => keep(table, id, records[index]));
      }
      for (const { table, key } of changes) overtaken?.add(`${table}/${key}`);
      await Promise.all(searchedTables().map(reread));
      for (const batch of await store.read.getMany("documentUpdates", keysOf("documentUpdates")))
        if (batch) unreadDocuments.add(batch.documentId);
      for (const id of keysOf("files")) if (files.delete(id)) unreadFiles.add(id);
      if (!overtaken) await readFiles();
    },
  };
}

export function findablesOf(table: TableName, record: AnyRecord | undefined): Findable[] {
  return record && record.trashedAt === undefined
    ? (descriptorOf(table).search?.(record) ?? [])
    : [];
}
