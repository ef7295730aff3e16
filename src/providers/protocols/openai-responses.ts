import { isObject, type JsonObject } from "../../lib";
import { numberIn, objectIn, objectsIn, textIn } from "../requests/wire";
import type { Adapter, ChunkReader, Outgoing } from "./adapter";
import {
  callIds,
  dataUrl,
  forcedTool,
  IMAGE_NOTE,
  isOwn,
  resultText,
  type UserPart,
} from "./history";
import type { ReplyWriter } from "./reply-writer";
import { portableSchema } from "./tool-schema";

/** OpenAI's Responses API, used without server-side state: each request carries the whole history. */
export const adapter: Adapter = {
  path: () => "responses",
  body,
  concessions: {
    "reasoning-summary": /reasoning[. ]summar/i,
    "encrypted-reasoning": /encrypted content is not supported|['"]include/i,
    "reasoning-echo": /encrypted[ _]content|of type 'reasoning'/i,
  },
  reader,
};

function body(request: Outgoing): JsonObject {
  const { listed, params, conceded } = request;
  const effort = params.reasoningEffort;
  const summarises = effort !== "none" && !conceded.has("reasoning-summary");
  const forced = forcedTool(request);
  const tools = request.tools.map(({ name, description, parameters }) => ({
    type: "function",
    name,
    description,
    parameters: portableSchema(parameters),
    // Strict mode, the default here, would make every optional argument required.
    strict: false,
  }));
  return {
    model: listed.id,
    instructions: request.system.trim() ? request.system : undefined,
    input: inputOf(request),
    stream: true,
    store: false,
    include: conceded.has("encrypted-reasoning") ? undefined : ["reasoning.encrypted_content"],
    tools: tools.length > 0 ? tools : undefined,
    tool_choice: forced && { type: "function", name: forced },
    temperature: params.temperature,
    top_p: params.topP,
    max_output_tokens: params.maxOutputTokens,
    reasoning: effort && { effort, summary: summarises ? "auto" : undefined },
  };
}

function contentPart(part: UserPart): JsonObject {
  if (part.type === "text") return { type: "input_text", text: part.text };
  if (part.type === "image")
    return { type: "input_image", image_url: dataUrl(part), detail: "auto" };
  return { type: "input_file", filename: part.name, file_data: dataUrl(part) };
}

function inputOf(request: Outgoing): JsonObject[] {
  const idOf = callIds(/^[\w-]{1,64}$/);
  return request.turns.flatMap((turn): JsonObject[] => {
    if (turn.role === "user") return [{ role: "user", content: turn.parts.map(contentPart) }];
    const own = isOwn(turn, request);
    const items: JsonObject[] = [];
    const results: JsonObject[] = [];
    for (const part of turn.parts) {
      const { reasoningItem, phase } = (own && part.providerData) || {};
      if (part.type === "call") {
        const [id, args] = [idOf(part), JSON.stringify(part.args)];
        items.push({ type: "function_call", call_id: id, name: part.name, arguments: args });
        const [text, images] = [resultText(part), part.result.images ?? []];
        const output =
          images.length > 0 ? [{ type: "input_text", text }, ...images.map(contentPart)] : text;
        results.push({ type: "function_call_output", call_id: id, output });
      } else if (part.type === "reasoning") {
        if (isObject(reasoningItem)) items.push({ ...reasoningItem, type: "reasoning" });
      } else {
        const content = part.type === "text" ? part.text : IMAGE_NOTE;
        if (content.trim()) items.push({ role: "assistant", content, phase });
      }
    }
    // Reasoning is refused without the item that followed it.
    while (items.at(-1)?.type === "reasoning") items.pop();
    return [...items, ...results];
  });
}

function reader(writer: ReplyWriter): ChunkReader {
  /** By output index. `streamed` items have had their content as deltas. */
  const items = new Map<unknown, { part: number; streamed: boolean }>();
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
      writer.call(part, { id: textIn(item.call_id), name: textIn(item.name), args });
    } else if (item.type === "message") {
      const data = item.phase ? { phase: item.phase } : undefined;
      writer.write("text", part, unsent(item.content, ""), data);
    } else if (item.type === "reasoning") {
      const { id, summary = [], encrypted_content } = item;
      const data = encrypted_content
        ? { reasoningItem: { id, summary, encrypted_content } }
        : undefined;
      const text = unsent(summary, "\n\n");
      if (data || text) writer.write("reasoning", part, text, data);
    } else if (item.type === "image_generation_call" && item.result) {
      writer.image(`image/${textIn(item.output_format) || "png"}`, textIn(item.result));
    }
  }

  function finishResponse(response: JsonObject): void {
    if (items.size === 0)
      for (const [index, item] of objectsIn(response.output).entries()) finishItem(index, item);
    if (isObject(response.usage)) {
      const { input_tokens, output_tokens, input_tokens_details } = response.usage;
      writer.usage = {
        input: numberIn(input_tokens) ?? 0,
        output: numberIn(output_tokens) ?? 0,
        cacheRead: numberIn(objectIn(input_tokens_details).cached_tokens),
        cacheWrite: numberIn(objectIn(input_tokens_details).cache_write_tokens),
      };
    }
    const cause = objectIn(response.incomplete_details).reason;
    if (refused || cause === "content_filter") writer.reason = "refusal";
    else writer.reason = cause ? "length" : "stop";
    if (response.error || response.status === "failed") writer.error = { error: response.error };
    writer.complete = writer.closed = true;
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
        case "response.output_item.added":
          if (item.type === "function_call") finishItem(index, { ...item, arguments: "" });
          return;
        case "response.output_item.done":
          return finishItem(index, item);
        case "response.completed":
        case "response.incomplete":
        case "response.failed":
          return finishResponse(objectIn(chunk.response));
        default:
          if (chunk.type === "error" || chunk.error) writer.error = chunk;
          else if (chunk.object === "response") finishResponse(chunk);
      }
    },
  };
}
