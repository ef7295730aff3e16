import { type CallPart, callsOf, type Part, type TextPart } from "./part";
import { isLive, MEMORY_TOOLS } from "./privacy";
import type { Source } from "./sources";
import type { Chat } from "./tables/chat";
import { isUnfinished, type Message } from "./tables/message";
import { BUILTIN_OWNER, toolRef } from "./tool";

// What is taken out of a message before anyone else can read it, or can ask a model about it.

export const SEARCH_CHATS = toolRef(BUILTIN_OWNER, "search_chats");

/** A call to a tool that the chat lacked has only its name. */
function isMemoryCall({ tool, name }: CallPart): boolean {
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

export function withoutResult(call: CallPart): CallPart {
  const result = call.result && { ok: call.result.ok, text: "[The result was not shared.]" };
  return { ...call, setAside: undefined, result };
}

export function withSources(part: TextPart, change: (source: Source) => Source): TextPart {
  const { citations, sources } = part;
  return {
    ...part,
    ...(citations && {
      citations: citations.map((one) => ({ ...one, source: change(one.source) })),
    }),
    ...(sources && { sources: sources.map(change) }),
  };
}

/** Guests get no memory, no result that the host kept from the model too, and nothing that quotes the host's other chats. */
export function withoutPrivate(parts: readonly Part[]): Part[] {
  // What a call gave to code is in the result of that code's call, which stands after it.
  const callers = new Set<string | undefined>();
  return withoutMemories(parts).map((part) => {
    if (part.type === "text")
      return withSources(part, (source) =>
        source.chatId === undefined
          ? source
          : { title: "A source that was not shared", label: source.label },
      );
    if (
      part.type !== "call" ||
      !(part.withheld || part.tool === SEARCH_CHATS || callers.has(part.callId))
    )
      return part;
    callers.add(part.callerId);
    return withoutResult(part);
  });
}

/**
 * The messages as the chat's model may read them. In a live chat that is as its guests do, since they
 * could ask it for the rest. The answer that it is writing stays whole, or it would not see its own calls.
 */
export function forModelOf(chat: Chat | undefined, messages: Message[]): Message[] {
  if (!chat || !isLive(chat)) return messages;
  return messages.map((message) =>
    isUnfinished(message) ? message : { ...message, parts: withoutPrivate(message.parts) },
  );
}
