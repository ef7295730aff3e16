import { type CallPart, callsOf, type Part } from "./part";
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
        ({ kind, parts }) => kind === "handler" || kind === "agent" || parts.some(isFromOutside),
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

/** A call to a tool that the chat lacked has only its name. */
export function isMemoryCall({ tool, name }: CallPart): boolean {
  return MEMORY_TOOLS.includes(tool ?? toolRef(BUILTIN_OWNER, name));
}

/**
 * The parts as others may get them: without the calls that saved or dropped a memory. Code that made
 * such a call spells the memory out, so only the files that it wrote are left of it.
 */
export function withoutMemories(parts: readonly Part[]): Part[] {
  const callers = new Set<string | undefined>();
  // A call stands before the one whose code made it.
  for (const call of callsOf(parts))
    if (isMemoryCall(call) || callers.has(call.callId)) callers.add(call.callerId);
  return parts.flatMap((part): Part[] => {
    if (part.type !== "call") return [part];
    if (isMemoryCall(part)) return [];
    if (!callers.has(part.callId)) return [part];
    const { result, setAside, providerData, ...call } = part;
    const text = "[Left out, as it changed a memory.]";
    return [
      { ...call, args: "{}", result: result && { ok: result.ok, files: result.files, text } },
    ];
  });
}
