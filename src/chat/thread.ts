import { branchTo, type Chat, childrenByParent, type Message } from "../domain";
import { createSignal, type Signal } from "../lib";
import type { Store } from "../store";
import type { Activity, LiveAnswer } from "./loop/activity";

const PAGE_DEPTHS = 40;

export interface Row {
  message: Message;
  /** The message and its siblings, oldest first. */
  siblings: readonly Message[];
}

export interface ThreadState {
  /** Undefined if no chat has this id. */
  chat: Chat | undefined;
  /** The current branch from `fromDepth` on. A deleted message is here only if it has siblings to switch to. */
  rows: readonly Row[];
  hasEarlier: boolean;
  /** Changes together with `rows`, so that an answer never falls back to older text as it ends. */
  live: ReadonlyMap<string, LiveAnswer>;
}

/** The end of a chat's current branch, kept fresh. It reads further back only when asked to. */
export interface Thread {
  /** Undefined while it loads. */
  state: Signal<ThreadState | Error | undefined>;
  /** Resolves once the state holds that depth, and every change made before the call. */
  loadFrom(depth: number): Promise<void>;
  loadEarlier(): void;
  /** Starts reading, and returns the function that stops it. */
  open(): () => void;
}

export function createThread(store: Store, activity: Activity, chatId: string): Thread {
  const state = createSignal<ThreadState | Error | undefined>(undefined);
  const messages = new Map<string, Message>();
  const stale = new Set<string>();
  let loaded: { from: number; to: number } | undefined;
  let wantedFrom = Infinity;
  let shown: ThreadState | undefined;

  async function loadRange(from: number, to: number): Promise<void> {
    if (from > to) return;
    for (const message of await store.read.messages(chatId, from, to))
      messages.set(message.id, message);
  }

  async function read(): Promise<void> {
    const live = activity.get();
    const ended = [...(shown?.live.keys() ?? [])].filter(
      (id) => live.get(id) !== shown?.live.get(id),
    );
    const ids = [...stale, ...ended.filter((id) => messages.has(id))];
    stale.clear();
    const [chat, changed] = await Promise.all([
      store.read.get("chats", chatId),
      store.read.getMany("messages", ids),
    ]);
    ids.forEach((id, index) => {
      const message = changed[index];
      if (message) messages.set(id, message);
      else messages.delete(id);
    });

    const leafId = chat?.leafId ?? "";
    // Sync can deliver a chat before its leaf. The deepest message then stands in.
    const leaf =
      messages.get(leafId) ??
      (await store.read.get("messages", leafId)) ??
      (await store.read.messages(chatId)).at(-1);
    if (leaf) {
      const from = Math.max(0, Math.min(wantedFrom, leaf.depth - PAGE_DEPTHS));
      const to = leaf.depth + 1;
      await loadRange(from, loaded ? loaded.from - 1 : to);
      if (loaded) await loadRange(loaded.to + 1, to);
      loaded = { from: Math.min(from, loaded?.from ?? from), to: Math.max(to, loaded?.to ?? to) };
    }

    const branch = branchTo(leaf?.id ?? null, messages);
    const top = branch[0]?.depth ?? 0;
    shown = {
      chat,
      live,
      rows: rowsOf(branch, messages, shown?.rows),
      hasEarlier: top > 0 && top <= (loaded?.from ?? 0),
    };
    state.set(shown);
  }

  let reading = Promise.resolve();
  let due = false;
  function refresh(): void {
    if (due) return;
    due = true;
    reading = reading
      .then(() => {
        due = false;
        return read();
      })
      .catch((cause: unknown) => state.set(new Error("This chat could not be read.", { cause })));
  }

  function loadFrom(depth: number): Promise<void> {
    if (depth < wantedFrom) refresh();
    wantedFrom = Math.min(wantedFrom, depth);
    return reading;
  }

  return {
    state,
    loadFrom,
    loadEarlier: () => void loadFrom((loaded?.from ?? Infinity) - PAGE_DEPTHS),
    open() {
      const stopChanges = store.onChange((changes) => {
        for (const { table, key, chatId: owner } of changes) {
          if (table === "chats" && key === chatId) refresh();
          if (table !== "messages" || owner !== chatId) continue;
          // The saves of an answer that this tab is writing hold nothing that is not on screen.
          if (
            shown?.live.has(key) &&
            messages.get(key)?.status === "streaming" &&
            changes.length === 1
          )
            continue;
          stale.add(key);
          refresh();
        }
      });
      const stopActivity = activity.subscribe(refresh);
      refresh();
      return () => {
        stopChanges();
        stopActivity();
      };
    },
  };
}

/** A row that did not change keeps its identity, so that it is not drawn again. */
function rowsOf(
  branch: readonly Message[],
  messages: ReadonlyMap<string, Message>,
  previous: readonly Row[] = [],
): Row[] {
  const children = childrenByParent(messages.values());
  const leadsSomewhere = (message: Message): boolean => {
    const below = [message];
    for (const { id, trashedAt } of below) {
      if (trashedAt === undefined) return true;
      below.push(...(children.get(id) ?? []));
    }
    return false;
  };
  const before = new Map(previous.map((row) => [row.message, row]));
  return branch.flatMap((message) => {
    // The empty answer that waits below a queued prompt has nothing to show.
    if (
      message.status === "queued" &&
      message.role !== "user" &&
      messages.get(message.parentId ?? "")?.status === "queued"
    )
      return [];
    const siblings = (children.get(message.parentId) ?? []).filter(
      (sibling) => sibling === message || leadsSomewhere(sibling),
    );
    if (message.trashedAt !== undefined && siblings.length === 1) return [];
    const old = before.get(message);
    const same =
      old?.siblings.length === siblings.length &&
      siblings.every((version, index) => version === old.siblings[index]);
    return same ? old : { message, siblings };
  });
}
