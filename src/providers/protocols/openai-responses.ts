import type {
  EasyInputMessage,
  ResponseCreateParamsStreaming,
  ResponseIncludable,
  ResponseInputContent,
  ResponseInputItem,
  Tool,
  WebSearchTool,
} from "openai/resources/responses/responses";
import { isObject } from "../../lib";
import { readResponseEvents } from "../replies/openai-responses-reader";
import { objectIn } from "../requests/wire";
import type { Adapter, Outgoing } from "./adapter";
import {
  callIds,
  dataUrl,
  forcedTool,
  IMAGE_NOTE,
  isOwn,
  ownData,
  resultText,
  type UserPart,
  withImagesAfterResults,
} from "./history";
import { portableSchema } from "./tool-schema";

/** OpenAI's Responses API, used without server-side state: each request carries the whole history. */
export const adapter: Adapter = {
  path: () => "responses",
  body,
  concessions: {
    "reasoning-summary": /reasoning[. ]summar|unknown field \W*summary/i,
    "search-sources": /action\.sources/,
    "encrypted-reasoning": /encrypted content is not supported|['"]include/i,
    "reasoning-echo":
      /encrypted[ _]content|'reasoning' item|of type 'reasoning'|web_search_call|not persisted/i,
    "result-images": /\boutput\b.{0,80}(string|image)|invalid type for 'input'/i,
    "large-output": /max_output_tokens is required/,
  },
  reader: readResponseEvents,
};

/** For a gateway that demands a limit on behalf of the model behind it. */
const DEMANDED_OUTPUT_TOKENS = 32_000;

function body(request: Outgoing): ResponseCreateParamsStreaming {
  const { listed, params, conceded, searchTool, dialect } = request;
  const effort = params.reasoningEffort;
  const summarises =
    effort !== "none" && !conceded.has("reasoning-summary") && !dialect.plainResponses;
  const forced = dialect.noToolChoice ? undefined : forcedTool(request);
  const tools = request.tools.map(({ name, description, parameters }): Tool => ({
    type: "function",
    name,
    description,
    parameters: portableSchema(parameters),
    // Strict mode, the default here, would make every optional argument required.
    strict: false,
  }));
  if (searchTool) tools.push({ type: searchTool as WebSearchTool["type"] });
  const include: ResponseIncludable[] = ["reasoning.encrypted_content"];
  if (searchTool && !conceded.has("search-sources")) include.push("web_search_call.action.sources");
  return {
    model: listed.id,
    instructions: request.system.trim() ? request.system : undefined,
    input: inputOf(request),
    stream: true,
    store: false,
    include: conceded.has("encrypted-reasoning") || dialect.plainResponses ? undefined : include,
    tools: tools.length > 0 ? tools : undefined,
    tool_choice: forced ? { type: "function", name: forced } : undefined,
    temperature: params.temperature,
    top_p: params.topP,
    max_output_tokens:
      params.maxOutputTokens ?? (conceded.has("large-output") ? DEMANDED_OUTPUT_TOKENS : undefined),
    reasoning: effort && { effort, summary: summarises ? "auto" : undefined },
  };
}

function contentPart(part: UserPart): ResponseInputContent {
  if (part.type === "text") return { type: "input_text", text: part.text };
  if (part.type === "image")
    return { type: "input_image", image_url: dataUrl(part), detail: "auto" };
  return { type: "input_file", filename: part.name, file_data: dataUrl(part) };
}

function inputOf(request: Outgoing): ResponseInputItem[] {
  const idOf = callIds(/^[\w-]{1,64}$/);
  const turns = request.conceded.has("result-images")
    ? withImagesAfterResults(request.turns)
    : request.turns;
  return turns.flatMap((turn): ResponseInputItem[] => {
    // Azure's project endpoints refuse a message that does not say that it is one.
    if (turn.role === "user")
      return [{ type: "message", role: "user", content: turn.parts.map(contentPart) }];
    const items: ResponseInputItem[] = [];
    const results: ResponseInputItem[] = [];
    for (const part of turn.parts) {
      const { reasoningItem, item, phase, fields } = ownData(part, isOwn(turn, request));
      if (part.type === "call") {
        const [id, args] = [idOf(part), JSON.stringify(part.args)];
        items.push({
          ...objectIn(fields),
          type: "function_call",
          call_id: id,
          name: part.name,
          arguments: args,
        });
        const [text, images = []] = [resultText(part), part.result.images];
        const output =
          images.length > 0 ? [{ type: "text", text } as const, ...images].map(contentPart) : text;
        results.push({ type: "function_call_output", call_id: id, output });
      } else if (part.type === "reasoning") {
        const returned = isObject(reasoningItem) ? { ...reasoningItem, type: "reasoning" } : item;
        if (isObject(returned)) items.push(returned as unknown as ResponseInputItem);
      } else {
        const content = part.type === "text" ? part.text : IMAGE_NOTE;
        if (content.trim())
          items.push({
            type: "message",
            role: "assistant",
            content,
            phase: phase as EasyInputMessage["phase"],
          });
      }
    }
    // Reasoning is refused without the item that followed it.
    while (items.at(-1)?.type === "reasoning") items.pop();
    return [...items, ...results];
  });
}
