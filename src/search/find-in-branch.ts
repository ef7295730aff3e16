import { isReadable, passagesOf } from "../domain";
import type { Store } from "../store";
import type { FindRequest, Found } from "./contract";
import { fold } from "./fold";
import { bestSnippet } from "./passages";
import { occurrences, phraseTerm } from "./terms";

/** The messages of the chat's current branch that hold the text, oldest first. */
export async function findInBranch(store: Store, { chatId, text }: FindRequest): Promise<Found[]> {
  const term = phraseTerm(text);
  const chat = term && (await store.read.get("chats", chatId));
  if (!chat) return [];
  return (await store.read.branch(chat.leafId))
    .filter(isReadable)
    .flatMap(({ id: messageId, parts }) => {
      const [visible, ...asides] = passagesOf(parts);
      const count = occurrences(fold(visible?.text ?? ""), term).length;
      if (count > 0) return { messageId, count };
      const aside = bestSnippet(asides, [term]);
      return aside.source === undefined ? [] : { messageId, count: 1, aside };
    });
}
