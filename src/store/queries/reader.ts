import Dexie from "dexie";
import {
  branchTo,
  byId,
  type Chat,
  type Message,
  type MessageStatus,
  type ModuleValue,
  type Records,
  ROOM_SEAT,
  type Setting,
  type TableName,
  type Version,
} from "../../domain";
import { type Database, tableOf } from "../database/database";

const BATCH_RECORDS = 500;

/** The queries. Inside `store.write` they see that transaction; inside `store.live` they are tracked. */
export interface Reader {
  get<T extends TableName>(table: T, id: string): Promise<Records[T] | undefined>;
  getMany<T extends TableName>(
    table: T,
    ids: readonly string[],
  ): Promise<(Records[T] | undefined)[]>;
  /** A whole table, trashed records included. Use `batches` for chats and messages. */
  all<T extends TableName>(table: T): Promise<Records[T][]>;
  count(table: TableName): Promise<number>;
  /** A whole table in id order, a batch at a time, so that memory stays flat. */
  batches<T extends TableName>(table: T, size?: number): AsyncGenerator<Records[T][]>;
  setting<T>(setting: Setting<T>): Promise<T>;
  /** The most recently active chat that is neither archived nor trashed. It reads past all that are. */
  latestChat(): Promise<Chat | undefined>;
  /** When any chat last got a message. It reads one key, and so suits a live query. */
  lastActiveAt(): Promise<number | undefined>;
  /** A chat's messages on all branches, shallowest first, within the given depths (inclusive). */
  messages(chatId: string, fromDepth?: number, toDepth?: number): Promise<Message[]>;
  /** The visible messages from the root down to `leafId`. */
  branch(leafId: string | null): Promise<Message[]>;
  messagesWithStatus(statuses: readonly MessageStatus[]): Promise<Message[]>;
  /** Those of the owner's main text, or of another field. Newest first. */
  versions(ownerId: string, field?: string): Promise<Version[]>;
  moduleValues(moduleId: string): Promise<ModuleValue[]>;
  /** Those that are in the chat or in the project, trashed ones included. */
  documents(within: { chatId?: string; projectId?: string }): Promise<Records["documents"][]>;
  documentUpdates(documentId: string): Promise<Records["documentUpdates"][]>;
  /** All that is kept of the chat's room or, with no id, this device's seat in each room. */
  rooms(chatId?: string): Promise<Records["rooms"][]>;
}

export function createReader(db: Database): Reader {
  const messages: Reader["messages"] = (chatId, fromDepth = 0, toDepth = Infinity) =>
    db.messages
      .where("[chatId+depth]")
      .between([chatId, fromDepth], [chatId, toDepth], true, true)
      .toArray();

  return {
    get: (table, id) => tableOf(db, table).get(id),
    getMany: (table, ids) => tableOf(db, table).bulkGet([...ids]),
    all: (table) => tableOf(db, table).toArray(),
    count: (table) => tableOf(db, table).count(),
    async *batches(table, size = BATCH_RECORDS) {
      for (let after = ""; ;) {
        const batch = await tableOf(db, table).where("id").above(after).limit(size).toArray();
        const last = batch.at(-1);
        if (!last) return;
        yield batch;
        after = last.id;
      }
    },
    setting: ({ table, id, schema, fallback }) =>
      db[table].get(id).then((record) => {
        const parsed = record && schema.safeParse(record.value);
        return parsed?.success ? parsed.data : fallback;
      }),
    async latestChat() {
      // Pages, since a cursor waits for the database at every chat that it passes.
      for (let size = 1; ; size *= 32) {
        const page = await db.chats.orderBy("activeAt").reverse().limit(size).toArray();
        const listed = page.find((chat) => (chat.trashedAt ?? chat.archivedAt) === undefined);
        if (listed || page.length < size) return listed;
      }
    },
    lastActiveAt: () => db.chats.orderBy("activeAt").lastKey() as Promise<number | undefined>,
    messages,
    async branch(leafId) {
      const leaf = leafId === null ? undefined : await db.messages.get(leafId);
      if (!leaf) return [];
      const above = byId(await messages(leaf.chatId, 0, leaf.depth));
      return branchTo(leaf.id, above).filter((message) => message.trashedAt === undefined);
    },
    messagesWithStatus: (statuses) =>
      Dexie.Promise.all(statuses.map((status) => db.messages.where({ status }).toArray())).then(
        (lists) => lists.flat(),
      ),
    versions: (ownerId, field) =>
      db.versions
        .where({ ownerId })
        .filter((version) => version.field === field)
        .reverse()
        .sortBy("createdAt"),
    moduleValues: (moduleId) => db.moduleValues.where({ moduleId }).toArray(),
    documents: ({ chatId = "", projectId = "" }) =>
      db.documents.where("chatIds").equals(chatId).or("projectId").equals(projectId).toArray(),
    documentUpdates: (documentId) => db.documentUpdates.where({ documentId }).toArray(),
    rooms: (chatId) =>
      (chatId ? db.rooms.where({ chatId }) : db.rooms.where("id").startsWith(ROOM_SEAT)).toArray(),
  };
}
