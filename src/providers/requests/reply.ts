import type { CallPart, ReasoningPart, TextPart, Usage } from "../../domain";
import type { RequestImage, StreamEvent } from "../contract";

export type ReplyPart = TextPart | ReasoningPart | CallPart | RequestImage;

/** One reply as far as it has streamed. A call's id is empty if the server sent none. */
export interface Reply {
  parts: Map<number, ReplyPart>;
  usage?: Usage;
}

export function emptyReply(): Reply {
  return { parts: new Map() };
}

/** Adds an event to the reply. The part that it changes is replaced, so the others keep their identity. */
export function addToReply(reply: Reply, event: StreamEvent): void {
  if (event.type === "usage") reply.usage = event.usage;
  if (!("part" in event)) return;
  const previous = reply.parts.get(event.part);
  const providerData = event.data ?? previous?.providerData;
  const shared = providerData ? { providerData } : {};

  if (event.type === "image") {
    const { mime, base64 } = event;
    reply.parts.set(event.part, { ...shared, type: "image", mime, base64 });
  } else if (event.type === "call") {
    const call = previous?.type === "call" ? previous : undefined;
    reply.parts.set(event.part, {
      ...shared,
      type: "call",
      callId: event.id ?? call?.callId ?? "",
      name: event.name ?? call?.name ?? "",
      args: (call?.args ?? "") + event.args,
      state: "streaming",
    });
  } else {
    const before = previous && "text" in previous ? previous.text : "";
    reply.parts.set(event.part, { ...shared, type: event.type, text: before + event.text });
  }
}
