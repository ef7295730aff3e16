import type { Message } from "../domain";
import type { SearchRequest } from "./contract";
import type { Term } from "./terms";
import type { CachedChat, CachedItem, CachedMessage, CachedText, TextCache } from "./text-cache";

export interface ChatMatch {
  chat: CachedChat;
  /** Unset if only the title matched. */
  message?: CachedMessage;
}

export type Match = ChatMatch | CachedItem;

/**
 * All that matches: first each chat whose title does, by its newest matching message if it has
 * one, then what other tables hold, such as projects' files, and then the other messages, newest first.
 */
export function findMatches(cache: TextCache, terms: Term[], request: SearchRequest): Match[] {
  if (terms.length === 0) return [];
  const passes = filtersOf(request, cache.messages);
  const holds = textTest(cache, terms);

  const found: Required<ChatMatch>[] = [];
  for (const message of cache.messages.values()) {
    if (!passes.message(message) || !holds(message)) continue;
    const chat = cache.chats.get(message.chatId);
    if (chat && passes.project(chat)) found.push({ chat, message });
  }
  found.sort((a, b) => b.message.createdAt - a.message.createdAt);

  const titled = new Map<CachedChat, ChatMatch>();
  for (const chat of cache.chats.values())
    if (passes.project(chat) && terms.every((term) => term.test(chat.folded)))
      titled.set(chat, { chat });
  const others = found.filter((match) => {
    const first = titled.get(match.chat);
    if (!first || first.message) return true;
    first.message = match.message;
    return false;
  });
  const first: Match[] = [...titled.values()]
    .filter(({ chat, message }) => message ?? passes.title(chat))
    .sort((a, b) => b.chat.activeAt - a.chat.activeAt);
  const items = [...cache.items.values()].flat();
  return first.concat(items.filter(passes.item).filter(holds), others);
}

export type Authored = Pick<Message, "id" | "parentId" | "role" | "model" | "createdAt">;

interface Filters {
  project: (within: { projectId?: string }) => boolean;
  message: (message: Authored) => boolean;
  title: (chat: { activeAt: number }) => boolean;
  item: (item: { projectId?: string }) => boolean;
}

/** What passes the request's filters. A message or a title must pass `project` with its chat too. */
export function filtersOf(
  request: SearchRequest,
  messages: ReadonlyMap<string, Authored>,
): Filters {
  const { projectId, role, model, fromMs = -Infinity, untilMs = Infinity } = request;
  const inPeriod = (timeMs: number): boolean => timeMs >= fromMs && timeMs < untilMs;
  const project: Filters["project"] = (within) => !projectId || within.projectId === projectId;
  const ofModel = model === undefined ? undefined : turnsWith(messages, model);
  return {
    project,
    message: (message) =>
      (!role || message.role === role) &&
      inPeriod(message.createdAt) &&
      (ofModel?.has(message.id) ?? true),
    // A title has no author, and an item has no date either.
    title: ({ activeAt }) => !role && !ofModel && inPeriod(activeAt),
    item: (item) =>
      !role && !ofModel && fromMs === -Infinity && untilMs === Infinity && project(item),
  };
}

/** Tells whether a text and its files hold every term. Each file is scanned once a term. */
function textTest(cache: TextCache, terms: readonly Term[]): (text: CachedText) => boolean {
  const tests = terms.map((term) => {
    const known = new Map<string, boolean>();
    const inFile = (id: string): boolean => {
      const held = known.get(id) ?? term.test(cache.files.get(id) ?? "");
      known.set(id, held);
      return held;
    };
    return { term, inFile };
  });
  return ({ folded, textIds }) => {
    for (const { term, inFile } of tests)
      if (!term.test(folded) && !textIds?.some(inFile)) return false;
    return true;
  };
}

/** The ids of a model's answers, and of the user's messages that they answer. */
function turnsWith(messages: ReadonlyMap<string, Authored>, model: string): Set<string> {
  const ids = new Set<string>();
  for (const { id, parentId, model: author } of messages.values()) {
    if (author !== model) continue;
    ids.add(id);
    if (parentId !== null && messages.get(parentId)?.role === "user") ids.add(parentId);
  }
  return ids;
}
