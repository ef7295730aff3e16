import {
  type ChatPassage,
  type ChatQuestion,
  isReadable,
  type Message,
  textOf,
} from "../../domain";
import type { Store } from "../../store";
import type { Hit, SearchRequest } from "../contract";
import { excerpt, markText } from "../marks";
import { filtersOf } from "../matches";
import { fewOfEach, type Likeness, rankPassages, type Scored } from "./fusion";
import { type ChatText, isShown, type LibraryIndex, type LibraryText } from "./library-index";
import { textAt } from "./spans";
import { formsIn } from "./words";

/** The share of its chat's title's score that a passage gains. */
const TITLE_WEIGHT = 0.2;
/** The same for the other side of its exchange. A question names the subject, and its answer often does not. */
const PARTNER_WEIGHT = 0.5;
const MOST_HITS = 100;
const MOST_PASSAGES = 6;
const PASSAGES_PER_CHAT = 4;
const NEIGHBOUR_CHARS = 600;

const chatTextOf = (text: LibraryText): ChatText | undefined => ("chat" in text ? text : undefined);

/** The same for a user's message and its answers. */
function exchangeOf({ passage: { owner } }: Scored<LibraryText>): unknown {
  const message = chatTextOf(owner)?.message;
  return (message?.role === "user" ? message.id : message?.parentId) ?? owner;
}

type Found = Scored<LibraryText> & { partner?: Scored<LibraryText> };

/** The best passage of each message or item. A title stands for its chat only where none of its messages does. */
function rankLibrary(
  { index }: LibraryIndex,
  query: string,
  accepts: (text: LibraryText) => boolean,
  likeness: Likeness | undefined,
): { best: Found[]; stems: string[] } {
  const { best, stems } = rankPassages(index, query, accepts, likeness);
  const titles = new Map<unknown, number>();
  const quoted = new Set<unknown>();
  const [questions, answers] = [new Map<unknown, Found>(), new Map<unknown, Found>()];
  for (const found of best.toReversed()) {
    const text = chatTextOf(found.passage.owner);
    if (text?.message) quoted.add(text.chat);
    else if (text) titles.set(text.chat, found.score);
    if (text?.message && !text.file)
      (text.message.role === "user" ? questions : answers).set(exchangeOf(found), found);
  }
  // What was not ranked scored no more than this.
  const least = best.at(-1)?.score ?? 0;
  const raised = best.flatMap((found): Found[] => {
    const text = chatTextOf(found.passage.owner);
    if (text && !text.message && quoted.has(text.chat)) return [];
    const partner = (text?.message?.role === "user" ? answers : questions).get(exchangeOf(found));
    const gain =
      PARTNER_WEIGHT * (partner?.score ?? least) + TITLE_WEIGHT * (titles.get(text?.chat) ?? least);
    return [{ ...found, score: found.score + gain, partner }];
  });
  const subjectOf = ({ passage: { owner } }: Found): unknown => chatTextOf(owner)?.message ?? owner;
  return {
    best: fewOfEach(
      raised.sort((a, b) => b.score - a.score),
      1,
      subjectOf,
    ),
    stems,
  };
}

/** What the search page shows. */
export async function rankedHits(
  library: LibraryIndex,
  request: SearchRequest,
  likeness: Likeness | undefined,
): Promise<{ hits: Hit[]; total: number }> {
  const passes = filtersOf(request, library.messages);
  const accepts = (text: LibraryText): boolean =>
    "table" in text
      ? passes.item(text)
      : isShown(text) &&
        passes.project(text.chat) &&
        (text.message ? passes.message(text.message) : passes.title(text.chat));
  const { best, stems } = rankLibrary(library, request.query, accepts, likeness);
  const shown = best.slice(0, Math.min(request.limit, MOST_HITS));

  const hits = shown.map(async ({ passage }): Promise<Hit> => {
    const { owner } = passage;
    const said = textAt(await library.read(owner), passage);
    const snippet = excerpt(said, formsIn(said, stems));
    const name = "table" in owner ? owner.title : owner.chat.title;
    const title = markText(name, formsIn(name, stems));
    if ("table" in owner) {
      const { table, id, place, projectId } = owner;
      return { table, id, place, projectId, title, snippet: said ? snippet : undefined };
    }
    const { chat, message, file } = owner;
    return {
      chatId: chat.id,
      title,
      archived: chat.archived,
      projectId: chat.projectId,
      timeMs: message?.createdAt ?? chat.activeAt,
      message: message && {
        id: message.id,
        role: message.role,
        model: message.model,
        snippet: { ...snippet, source: file?.name },
      },
    };
  });
  return { hits: await Promise.all(hits), total: Math.min(best.length, MOST_HITS) };
}

/** What a model is given of other chats: exchanges, each by its best passage and one from its other side. */
export async function chatPassages(
  store: Store,
  library: LibraryIndex,
  { query, exceptChatId }: ChatQuestion,
  likeness: Likeness | undefined,
): Promise<ChatPassage[]> {
  const accepts = (text: LibraryText): boolean =>
    "chat" in text && text.chat.id !== exceptChatId && !library.isHidden(text);
  const { best } = rankLibrary(library, query, accepts, likeness);
  const chosen = fewOfEach(
    fewOfEach(best, 1, exchangeOf),
    PASSAGES_PER_CHAT,
    ({ passage }) => chatTextOf(passage.owner)?.chat,
  );

  const found: ChatPassage[] = [];
  for (const { passage, partner } of chosen.slice(0, MOST_PASSAGES)) {
    const { chat, message, file } = passage.owner as ChatText;
    const stored = message
      ? await store.read.get("messages", message.id)
      : (await store.read.messages(chat.id, 0, 0)).find(isQuotable);
    if (!stored || !isQuotable(stored)) continue;
    const text = message
      ? textAt(await library.read(passage.owner), passage)
      : opening(stored.parts);
    const neighbour = partner
      ? textAt(await library.read(partner.passage.owner), partner.passage)
      : opening((await neighbourOf(store, stored))?.parts ?? []);
    found.push({
      ...{ chatId: chat.id, messageId: stored.id, title: chat.title, timeMs: stored.createdAt },
      ...{ role: stored.role, fileName: file?.name, text },
      neighbour: neighbour || undefined,
    });
  }
  return found;
}

function isQuotable(message: Message): boolean {
  return message.trashedAt === undefined && isReadable(message);
}

/** An answer's question, or a question's latest answer. One seldom makes sense without the other. */
async function neighbourOf(
  store: Store,
  { id, chatId, depth, role, parentId }: Message,
): Promise<Message | undefined> {
  const candidates =
    role === "user"
      ? (await store.read.messages(chatId, depth + 1, depth + 1)).filter(
          (one) => one.parentId === id,
        )
      : await store.read.getMany("messages", [parentId ?? ""]);
  return candidates.findLast(
    (one) => one && isQuotable(one) && (one.role === "user") !== (role === "user"),
  );
}

function opening(parts: Message["parts"]): string {
  const text = textOf(parts).trim();
  return text.length > NEIGHBOUR_CHARS ? `${text.slice(0, NEIGHBOUR_CHARS).toWellFormed()}…` : text;
}
