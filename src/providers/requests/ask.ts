import type { Failure, ModelRef } from "../../domain";
import { fail, ok, type Result } from "../../lib";
import type { ModelRequest, StreamFunction } from "../contract";
import { addToReply, emptyReply } from "./reply";

/** A request of one user message, with no tools. */
export function question(model: ModelRef, system: string, text: string): ModelRequest {
  return { model, system, tools: [], turns: [{ role: "user", parts: [{ type: "text", text }] }] };
}

/** The text of a reply, for work outside a chat. A stopped request gives what had arrived. */
export async function ask(
  stream: StreamFunction,
  request: ModelRequest,
  signal: AbortSignal,
  onText?: (textSoFar: string) => void,
): Promise<Result<string, Failure>> {
  const reply = emptyReply();
  let text = "";
  for await (const event of stream(request, signal)) {
    if (event.type === "failed") return fail(event.failure);
    addToReply(reply, event);
    if (event.type !== "text" && !(event.type === "reasoning" && text)) continue;
    text = [...reply.parts.values()]
      .map((part) => (part.type === "text" ? part.text : ""))
      .join("");
    onText?.(text);
  }
  return ok(text);
}
