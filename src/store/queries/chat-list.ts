import { type Chat, HELD, UNFINISHED_STATUSES } from "../../domain";
import type { Store } from "../store";

const FIRST_PAGE_CHATS = 40;
/** Each page is this many times the last, so that the oldest chat is a few reads away. */
const PAGE_GROWTH = 4;

export interface RecentChats {
  /** Every pinned chat and the most recently active others, newest first. */
  chats: readonly Chat[];
  complete: boolean;
}

export interface RecentChatsWatcher {
  /** Reads the next page, unless one is on its way. */
  more(): void;
  /** Reads every page, and resolves to the whole list. */
  all(): Promise<readonly Chat[]>;
  stop(): void;
}

function isListed(chat: Chat): boolean {
  return chat.trashedAt === undefined && chat.archivedAt === undefined;
}

export function mostActiveFirst(a: Chat, b: Chat): number {
  return b.activeAt - a.activeAt || (a.id < b.id ? 1 : -1);
}

/**
 * The chats that are neither archived nor trashed, a page at a time. A change costs a read of the
 * changed chats alone, however far the list has been read.
 */
export function watchRecentChats(
  store: Store,
  onValue: (value: RecentChats) => void,
  onError: (error: unknown) => void,
): RecentChatsWatcher {
  const held = new Map<string, Chat>();
  /** Every listed chat that was active at or after this time is held. */
  let readDownTo = Infinity;
  let pageChats = FIRST_PAGE_CHATS;
  let paging = false;
  let stopped = false;
  let chats: readonly Chat[] = [];

  // One read at a time, so that an older one cannot overwrite a newer one.
  let queue = Promise.resolve();
  const enqueue = (read: () => Promise<void>): Promise<void> =>
    (queue = queue
      .then(read)
      .then(() => {
        chats = [...held.values()].sort(mostActiveFirst);
        if (!stopped) onValue({ chats, complete: readDownTo === -Infinity });
      })
      .catch(onError));

  const hold = (id: string, chat: Chat | undefined): void => {
    if (chat && isListed(chat) && (chat.activeAt >= readDownTo || chat.pinnedAt !== undefined))
      held.set(id, chat);
    else held.delete(id);
  };

  async function readPage(): Promise<void> {
    // The bound is inclusive, since the last page may have ended amid chats of the same time.
    const older = store.db.chats.where("activeAt").belowOrEqual(readDownTo).reverse();
    const page = await older.limit(pageChats).toArray();
    readDownTo = page[pageChats - 1]?.activeAt ?? -Infinity;
    pageChats *= PAGE_GROWTH;
    for (const chat of page) hold(chat.id, chat);
  }

  void enqueue(async () => {
    const [pinned] = await Promise.all([store.db.chats.orderBy("pinnedAt").toArray(), readPage()]);
    for (const chat of pinned) hold(chat.id, chat);
  });

  const changed = new Set<string>();
  const unsubscribe = store.onChange((changes) => {
    const idle = changed.size === 0;
    for (const { table, key } of changes) if (table === "chats") changed.add(key);
    if (!idle || changed.size === 0) return;
    void enqueue(async () => {
      const ids = [...changed];
      changed.clear();
      const found = await store.read.getMany("chats", ids);
      ids.forEach((id, index) => hold(id, found[index]));
    });
  });

  return {
    more() {
      if (paging || readDownTo === -Infinity) return;
      paging = true;
      void enqueue(() => readPage().finally(() => (paging = false)));
    },
    async all() {
      await enqueue(async () => {
        while (readDownTo > -Infinity) await readPage();
      });
      return chats;
    },
    stop() {
      stopped = true;
      unsubscribe();
    },
  };
}

export type ChatMark = "answering" | "waiting";

/**
 * Reports which chats are answering or awaiting approval. It reads the messages only when one
 * starts or ends, not each time that a streaming answer is saved.
 */
export function watchChatMarks(
  store: Store,
  onValue: (marks: ReadonlyMap<string, ChatMark>) => void,
  onError: (error: unknown) => void,
): () => void {
  async function report(): Promise<void> {
    const marks = new Map<string, ChatMark>();
    for (const message of await store.read.messagesWithStatus(UNFINISHED_STATUSES)) {
      const { chatId, status, failure, trashedAt } = message;
      if (trashedAt !== undefined || failure?.kind === HELD.kind) continue;
      if (marks.get(chatId) !== "waiting")
        marks.set(chatId, status === "waiting" ? "waiting" : "answering");
    }
    onValue(marks);
  }
  report().catch(onError);
  return store.onChange((changes) => {
    if (changes.some(({ newStatus }) => newStatus)) report().catch(onError);
  });
}

export async function archivedChats(store: Store): Promise<Chat[]> {
  const chats = await store.db.chats.orderBy("archivedAt").toArray();
  return chats.filter((chat) => chat.trashedAt === undefined).sort(mostActiveFirst);
}

export async function projectChats(store: Store, projectId: string): Promise<Chat[]> {
  const chats = await store.db.chats.where({ projectId }).toArray();
  return chats.filter(isListed).sort(mostActiveFirst);
}

/** The listed chat that was active just before or just after this one. */
export function adjacentChat(
  store: Store,
  chat: Chat,
  side: "older" | "newer",
): Promise<Chat | undefined> {
  const index = store.db.chats.where("activeAt");
  const [range, sign] =
    side === "older"
      ? [index.belowOrEqual(chat.activeAt).reverse(), 1]
      : [index.aboveOrEqual(chat.activeAt), -1];
  return range
    .filter((other) => other.id !== chat.id && isListed(other))
    .filter((other) => sign * mostActiveFirst(chat, other) < 0)
    .first();
}
