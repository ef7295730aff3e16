import type { CallPart, ReasoningPart, TextPart, Usage } from "../../domain";
import type { RequestImage, StreamEvent } from "../contract";

export type ReplyPart =
  | TextPart
  | ReasoningPart
  | CallPart
  | RequestImage
  | { type: "file"; file: File; providerData?: undefined };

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
  if (event.type === "file")
    return void reply.parts.set(event.part, { type: "file", file: event.file });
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
      args: (event.restarts ? "" : (call?.args ?? "")) + event.args,
      state: "streaming",
    });
  } else if (event.type === "step") {
    reply.parts.set(event.part, { ...shared, type: "reasoning", text: "", step: event.step });
  } else if (event.type === "sources") {
    const { type, part, data, ...found } = event;
    const text = previous?.type === "text" ? previous : { text: "" };
    reply.parts.set(part, { ...text, ...shared, ...found, type: "text" });
  } else {
    const before = previous && "text" in previous ? previous : { text: "" };
    reply.parts.set(event.part, {
      ...before,
      ...shared,
      type: event.type,
      text: before.text + event.text,
    });
  }
}
