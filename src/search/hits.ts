import { filesOf, type Part, passagesOf } from "../domain";
import type { Store } from "../store";
import type { ChatHit, Hit, ItemHit, Snippet } from "./contract";
import { markText } from "./marks";
import type { ChatMatch, Match } from "./matches";
import { bestSnippet } from "./passages";
import type { Term } from "./terms";
import type { CachedItem, CachedMessage, CachedText, TextCache } from "./text-cache";

/** The snippets that one query has made. A changed record is a new key, and so gets a new one. */
export type Snippets = WeakMap<CachedText, Snippet>;

/** The matches as they are shown. The cache holds folded text alone, so this reads the store. */
export async function describeMatches(
  store: Store,
  cache: TextCache,
  matches: readonly Match[],
  terms: readonly Term[],
  snippets: Snippets,
): Promise<Hit[]> {
  const holdsAny = (textId: string | undefined, wanted: readonly Term[]): textId is string =>
    wanted.some((term) => term.test(cache.files.get(textId ?? "") ?? ""));
  const textOf = async (id: string): Promise<string> =>
    (await store.files.getLocal(id))?.text() ?? "";

  async function quoteMessage(message: CachedMessage, parts: readonly Part[]): Promise<void> {
    const passages = passagesOf(parts);
    const lacking = terms.filter((term) => !term.test(message.folded));
    const file = filesOf(parts).find(({ textId }) => holdsAny(textId, lacking));
    if (file?.textId) passages.push({ text: await textOf(file.textId), source: file.name });
    snippets.set(message, bestSnippet(passages, terms));
  }

  async function quoteItem(item: CachedItem): Promise<void> {
    if (snippets.has(item)) return;
    const passages = [...item.findable.passages];
    const textId = item.textIds?.find((id) => holdsAny(id, terms));
    if (textId) passages.push({ text: await textOf(textId) });
    const snippet = bestSnippet(passages, terms);
    if (snippet.marks.length > 0) snippets.set(item, snippet);
  }

  const unquoted = matches.flatMap((match) =>
    "chat" in match && match.message && !snippets.has(match.message) ? match.message : [],
  );
  const stored = await store.read.getMany(
    "messages",
    unquoted.map(({ id }) => id),
  );
  // One at a time, as each may hold a large file in memory.
  for (const [index, message] of unquoted.entries())
    await quoteMessage(message, stored[index]?.parts ?? []);
  for (const match of matches) if ("findable" in match) await quoteItem(match);

  return matches.map((match) =>
    "chat" in match ? chatHit(match, terms, snippets) : itemHit(match, terms, snippets),
  );
}

function chatHit(
  { chat, message }: ChatMatch,
  terms: readonly Term[],
  snippets: Snippets,
): ChatHit {
  const snippet = message && snippets.get(message);
  return {
    chatId: chat.id,
    title: markText(chat.title, terms),
    archived: chat.archived,
    projectId: chat.projectId,
    timeMs: message?.createdAt ?? chat.activeAt,
    message: snippet && { id: message.id, role: message.role, model: message.model, snippet },
  };
}

function itemHit(item: CachedItem, terms: readonly Term[], snippets: Snippets): ItemHit {
  const { table, id, place, projectId, findable } = item;
  return {
    table,
    id,
    place,
    projectId,
    title: markText(findable.title, terms),
    snippet: snippets.get(item),
  };
}
