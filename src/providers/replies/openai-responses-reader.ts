import { isObject, type JsonObject } from "../../lib";
import type { Finish } from "../contract";
import type { ChunkReader } from "../protocols/adapter";
import { numberIn, objectIn, objectsIn, textIn } from "../requests/wire";
import { readServedItems } from "./openai-responses-items";
import { ReplyWriter } from "./reply-writer";
import { statedCostUsd } from "./shared-fields";

const CAUSES: Record<string, Finish> = {
  completed: "stop",
  max_output_tokens: "length",
  max_tokens: "length",
  content_filter: "refusal",
};

export function readResponseEvents(writer: ReplyWriter): ChunkReader {
  /** By output index. `streamed` items have had their content as deltas. */
  const items = new Map<unknown, { part: number; streamed: boolean }>();
  const served = readServedItems(writer);
  let refused = false;

  function itemAt(index: unknown): { part: number; streamed: boolean } {
    const item = items.get(index) ?? { part: writer.newPart(), streamed: false };
    items.set(index, item);
    return item;
  }

  function addDelta(index: unknown, type: "text" | "reasoning" | "call", text: string): void {
    if (!text) return;
    const item = itemAt(index);
    if (type === "call") writer.call(item.part, { args: text });
    else writer.write(type, item.part, text);
    item.streamed = true;
  }

  function finishItem(index: unknown, item: JsonObject): void {
    const { part, streamed } = itemAt(index);
    const unsent = (list: unknown, gap: string): string =>
      streamed
        ? ""
        : objectsIn(list)
            .map((entry) => textIn(entry.text ?? entry.refusal))
            .join(gap);
    if (item.type === "function_call") {
      const args = streamed ? "" : textIn(item.arguments);
      const { thought_signature } = item;
      const data = thought_signature ? { fields: { thought_signature } } : undefined;
      writer.call(part, { id: textIn(item.call_id), name: textIn(item.name), args, data });
    } else if (item.type === "message") {
      const data = item.phase ? { phase: item.phase } : undefined;
      writer.write("text", part, unsent(item.content, ""), data);
      served.annotate(part, objectsIn(item.content));
    } else if (item.type === "reasoning") {
      const { id, summary = [], encrypted_content } = item;
      const data = encrypted_content
        ? { reasoningItem: { id, summary, encrypted_content } }
        : undefined;
      const text = unsent(summary, "\n\n") || unsent(item.content, "");
      if (data || text) writer.write("reasoning", part, text, data);
    } else served.finish(part, item);
  }

  function finishResponse(response: JsonObject, status: string): void {
    if (items.size === 0)
      for (const [index, item] of objectsIn(response.output).entries()) finishItem(index, item);
    if (isObject(response.usage)) {
      const { input_tokens, output_tokens, input_tokens_details } = response.usage;
      const details = objectIn(input_tokens_details);
      writer.usage = {
        input: numberIn(input_tokens) ?? 0,
        output: numberIn(output_tokens) ?? 0,
        cacheRead: numberIn(details.cached_tokens ?? details.cache_read_input_tokens),
        cacheWrite: numberIn(details.cache_write_tokens),
        searches: served.searches() || undefined,
        costUsd: statedCostUsd(response.usage),
      };
    }
    writer.endWith(textIn(objectIn(response.incomplete_details).reason) || status, CAUSES);
    if (refused) writer.reason = "refusal";
    if (response.error || status === "failed") writer.error = { error: response.error };
    writer.closed = true;
  }

  return {
    read(chunk) {
      const index = chunk.output_index;
      const item = objectIn(chunk.item);
      switch (chunk.type) {
        case "response.refusal.delta":
          refused = true;
          return addDelta(index, "text", textIn(chunk.delta));
        case "response.output_text.delta":
          return addDelta(index, "text", textIn(chunk.delta));
        case "response.reasoning_summary_text.delta":
        case "response.reasoning_text.delta":
          return addDelta(index, "reasoning", textIn(chunk.delta));
        case "response.reasoning_summary_part.added":
          return addDelta(index, "reasoning", chunk.summary_index ? "\n\n" : "");
        case "response.function_call_arguments.delta":
          return addDelta(index, "call", textIn(chunk.delta));
        case "response.reasoning.search_results":
          return served.number(chunk.results);
        case "response.output_item.added":
          if (item.type === "function_call") finishItem(index, { ...item, arguments: "" });
          else served.begin(itemAt(index).part, item);
          return;
        case "response.output_item.done":
          return finishItem(index, item);
        case "response.completed":
        case "response.incomplete":
        case "response.failed":
          return finishResponse(objectIn(chunk.response), chunk.type.slice("response.".length));
        default:
          if (chunk.type === "error" || chunk.error) writer.error = chunk;
          else if (chunk.object === "response")
            finishResponse(chunk, textIn(chunk.status) || "completed");
      }
    },
    end: () => served.end(),
  };
}
