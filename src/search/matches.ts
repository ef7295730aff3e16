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
  const { projectId, role, model, fromMs = -Infinity, untilMs = Infinity } = request;
  const inPeriod = (timeMs: number): boolean => timeMs >= fromMs && timeMs < untilMs;
  const inProject = (item: CachedChat | CachedItem): boolean =>
    !projectId || item.projectId === projectId;
  const holds = textTest(cache, terms);
  const ofModel = model === undefined ? undefined : turnsWith(cache, model);

  const found: Required<ChatMatch>[] = [];
  for (const message of cache.messages.values()) {
    if ((role && message.role !== role) || !inPeriod(message.createdAt)) continue;
    if ((ofModel && !ofModel.has(message.id)) || !holds(message)) continue;
    const chat = cache.chats.get(message.chatId);
    if (chat && inProject(chat)) found.push({ chat, message });
  }
  found.sort((a, b) => b.message.createdAt - a.message.createdAt);

  const titled = new Map<CachedChat, ChatMatch>();
  for (const chat of cache.chats.values())
    if (inProject(chat) && terms.every((term) => term.test(chat.folded)))
      titled.set(chat, { chat });
  const others = found.filter((match) => {
    const first = titled.get(match.chat);
    if (!first || first.message) return true;
    first.message = match.message;
    return false;
  });
  // A title has no author, so it passes no filter by role or model.
  const first: Match[] = [...titled.values()]
    .filter(({ chat, message }) => message ?? (!role && !ofModel && inPeriod(chat.activeAt)))
    .sort((a, b) => b.chat.activeAt - a.chat.activeAt);
  // Those have neither an author nor a date.
  const unfiltered = !role && !ofModel && fromMs === -Infinity && untilMs === Infinity;
  const items = unfiltered ? [...cache.items.values()].flat() : [];
  return first.concat(items.filter(inProject).filter(holds), others);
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
function turnsWith({ messages }: TextCache, model: string): Set<string> {
  const ids = new Set<string>();
  for (const { id, parentId, model: author } of messages.values()) {
    if (author !== model) continue;
    ids.add(id);
    if (parentId !== null && messages.get(parentId)?.role === "user") ids.add(parentId);
  }
  return ids;
}
