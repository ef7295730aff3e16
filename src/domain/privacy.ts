import type { Part } from "./part";
import type { Chat } from "./tables/chat";
import { isReadable, type Message } from "./tables/message";
import { BUILTIN_OWNER, splitToolRef, toolRef } from "./tool";
import { FETCH_PAGE, WEB_SEARCH } from "./web/fetch-rule";

/** Whether the chat neither reads nor adds to what is known of the user: no memories, and no other chats. */
export function keepsToItself(chat: Pick<Chat, "temporary" | "live">): boolean {
  return chat.temporary === true || isLive(chat);
}

export function isLive({ live }: Pick<Chat, "live">): boolean {
  return live === "host" || live === "guest";
}

/** Whether someone else wrote one of the messages in a live chat. */
export function holdsGuests(branch: readonly Message[]): boolean {
  return branch.some(({ author }) => author !== undefined);
}

/**
 * Whether someone other than the user and the model has had a say in the branch, and so may have given
 * the model orders. A hidden message still counts, as later answers can carry its words on.
 */
export function holdsOutsideContent(branch: readonly Message[]): boolean {
  return (
    holdsGuests(branch) ||
    branch
      .filter(isReadable)
      .some(
        ({ kind, outside, parts }) =>
          kind === "handler" ||
          kind === "agent" ||
          outside !== undefined ||
          parts.some(isFromOutside),
      )
  );
}

function isFromOutside(part: Part): boolean {
  if (part.type === "file") return part.fromServer === true;
  if (part.type === "reasoning") return part.step !== undefined && part.step.action !== "code";
  if (part.type === "text") {
    const cited = (part.citations ?? []).map(({ source }) => source);
    return [...cited, ...(part.sources ?? [])].some(({ url }) => url !== undefined);
  }
  if (part.type !== "call" || !part.result || part.tool === undefined) return false;
  // A result does not say whether its module went to the network, so each counts, as a server's does.
  const isBuiltin = splitToolRef(part.tool).owner === BUILTIN_OWNER;
  return !isBuiltin || part.tool === WEB_SEARCH || part.tool === FETCH_PAGE;
}

export const MEMORY_TOOLS = ["remember", "forget"].map((name) => toolRef(BUILTIN_OWNER, name));
