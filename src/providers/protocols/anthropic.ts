import type { JsonObject } from "../../lib";
import type { Finish, RequestFile, RequestImage } from "../contract";
import { numberIn, objectIn, textIn } from "../requests/wire";
import type { Adapter, ChunkReader, Outgoing } from "./adapter";
import { addBlocks, callIds, forcedTool, IMAGE_NOTE, isOwn, resultText } from "./history";
import type { ReplyWriter } from "./reply-writer";
import { BUDGET_TOKENS } from "./thinking-budget";
import { portableSchema } from "./tool-schema";

/** Anthropic's Messages API. */
export const adapter: Adapter = {
  path: () => "messages",
  body,
  concessions: {
    "thinking-form": /adaptive|budget_tokens|output_config|support the effort/,
    "large-output": /max_tokens/,
    "prompt-cache": /cache_control/,
    "reasoning-echo": /signature/,
  },
  reader,
};

/** The API demands a limit. These stand in when the user sets none. */
const OUTPUT_TOKENS = { usual: 32_000, most: 64_000, modest: 8192 };
const LEAST_BUDGET_TOKENS = 1024;

interface Message {
  role: "user" | "assistant";
  blocks: JsonObject[];
}

function body(request: Outgoing): JsonObject {
  const { listed, params, conceded, system } = request;
  const messages = messagesOf(request);
  const maxTokens =
    params.maxOutputTokens ??
    (conceded.has("large-output")
      ? OUTPUT_TOKENS.modest
      : Math.min(listed.maxOutputTokens ?? OUTPUT_TOKENS.usual, OUTPUT_TOKENS.most));
  const thinking = thinkingFields(request, messages, maxTokens);
  const thinks = thinking.thinking && params.reasoningEffort !== "none";
  const forced = thinks ? undefined : forcedTool(request);
  const systemBlocks: JsonObject[] = system.trim() ? [{ type: "text", text: system }] : [];
  const tools = request.tools.map(({ name, description, parameters }): JsonObject => ({
    name,
    description,
    input_schema: portableSchema(parameters),
  }));

  // One mark after what chats share, and one at the end, where the next request will pick up.
  if (!conceded.has("prompt-cache"))
    for (const block of [systemBlocks[0] ?? tools.at(-1), messages.at(-1)?.blocks.at(-1)])
      if (block) block.cache_control = { type: "ephemeral" };

  return {
    model: listed.id,
    system: systemBlocks.length > 0 ? systemBlocks : undefined,
    messages: messages.map(({ role, blocks }) => ({ role, content: blocks })),
    stream: true,
    max_tokens: maxTokens,
    tools: tools.length > 0 ? tools : undefined,
    tool_choice: forced && { type: "tool", name: forced },
    temperature: params.temperature,
    top_p: params.topP,
    ...thinking,
  };
}

function thinkingFields(request: Outgoing, messages: Message[], maxTokens: number): JsonObject {
  const effort = request.params.reasoningEffort;
  if (!effort) return {};
  // The newer models think unless they are told not to.
  if (effort === "none") return { thinking: { type: "disabled" } };
  if ((request.listed.adaptiveThinking ?? true) !== request.conceded.has("thinking-form"))
    return {
      thinking: { type: "adaptive", display: "summarized" },
      output_config: { effort: effort === "minimal" ? "low" : effort },
    };
  const budget = Math.min(BUDGET_TOKENS[effort], Math.floor(maxTokens * 0.75));
  if (budget < LEAST_BUDGET_TOKENS || continuesUnthinkingLoop(messages)) return {};
  return { thinking: { type: "enabled", budget_tokens: budget } };
}

/** With a budget, a tool loop must have begun with a thinking block, which another model's has not. */
function continuesUnthinkingLoop(messages: Message[]): boolean {
  const prompt = messages.findLastIndex(
    ({ role, blocks }) => role === "user" && blocks[0]?.type !== "tool_result",
  );
  const opening = messages[prompt + 1]?.blocks[0];
  return opening !== undefined && !textIn(opening.type).endsWith("thinking");
}

function messagesOf(request: Outgoing): Message[] {
  const messages: Message[] = [];
  const idOf = callIds(/^[\w-]{1,64}$/);
  const text = (value: string): JsonObject[] =>
    value.trim() ? [{ type: "text", text: value }] : [];
  const media = ({ type, mime, base64 }: RequestImage | RequestFile): JsonObject => ({
    type: type === "image" ? "image" : "document",
    source: { type: "base64", media_type: mime, data: base64 },
  });

  for (const turn of request.turns) {
    if (turn.role === "user") {
      const blocks = turn.parts.flatMap((part) =>
        part.type === "text" ? text(part.text) : media(part),
      );
      addBlocks(messages, "user", blocks);
      continue;
    }
    const results: JsonObject[] = [];
    const blocks = turn.parts.flatMap((part): JsonObject[] => {
      if (part.type === "text") return text(part.text);
      if (part.type === "image") return text(IMAGE_NOTE);
      if (part.type === "reasoning") {
        const { signature, redacted } = (isOwn(turn, request) && part.providerData) || {};
        if (redacted) return [{ type: "redacted_thinking", data: redacted }];
        return signature ? [{ type: "thinking", thinking: part.text, signature }] : [];
      }
      const id = idOf(part);
      const failed = part.result.ok ? undefined : true;
      results.push({
        type: "tool_result",
        tool_use_id: id,
        content: part.result.images?.length
          ? [...text(resultText(part)), ...part.result.images.map(media)]
          : resultText(part),
        is_error: failed,
      });
      return [{ type: "tool_use", id, name: part.name, input: part.args }];
    });
    // A message may not end in thinking, as one that was stopped early does.
    while (textIn(blocks.at(-1)?.type).endsWith("thinking")) blocks.pop();
    addBlocks(messages, "assistant", blocks);
    addBlocks(messages, "user", results);
  }
  return messages;
}

const REASONS: Record<string, Finish> = {
  max_tokens: "length",
  model_context_window_exceeded: "length",
  refusal: "refusal",
};

function reader(writer: ReplyWriter): ChunkReader {
  /** The thinking blocks and client calls, by their index. A server's own tool calls are not here. */
  const blocks = new Map<unknown, { part: number; signature: string }>();
  const counts: Record<string, number> = {};

  function addUsage(usage: unknown): void {
    if (!usage) return;
    for (const [name, value] of Object.entries(objectIn(usage)))
      counts[name] = numberIn(value) ?? counts[name] ?? 0;
    const { cache_read_input_tokens: cacheRead, cache_creation_input_tokens: cacheWrite } = counts;
    const input = (counts.input_tokens ?? 0) + (cacheRead ?? 0) + (cacheWrite ?? 0);
    writer.usage = { input, output: counts.output_tokens ?? 0, cacheRead, cacheWrite };
  }

  function startBlock(index: unknown, block: JsonObject): void {
    if (block.type === "redacted_thinking")
      writer.write("reasoning", writer.newPart(), "", { redacted: block.data });
    if (block.type === "thinking" || block.type === "tool_use") {
      const part = writer.newPart();
      blocks.set(index, { part, signature: "" });
      if (block.type === "tool_use")
        writer.call(part, { id: textIn(block.id), name: textIn(block.name), args: "" });
    }
    addDelta(index, block);
  }

  function addDelta(index: unknown, delta: JsonObject): void {
    if (delta.text) writer.append("text", textIn(delta.text));
    const block = blocks.get(index);
    if (!block) return;
    if (delta.thinking) writer.write("reasoning", block.part, textIn(delta.thinking));
    if (delta.partial_json) writer.call(block.part, { args: textIn(delta.partial_json) });
    if (delta.signature) {
      block.signature += textIn(delta.signature);
      writer.write("reasoning", block.part, "", { signature: block.signature });
    }
  }

  return {
    read(chunk) {
      switch (chunk.type) {
        case "content_block_delta":
          return addDelta(chunk.index, objectIn(chunk.delta));
        case "content_block_start":
          return startBlock(chunk.index, objectIn(chunk.content_block));
        case "message_start":
          return addUsage(objectIn(chunk.message).usage);
        case "message_delta": {
          const reason = textIn(objectIn(chunk.delta).stop_reason);
          if (reason) [writer.reason, writer.complete] = [REASONS[reason] ?? "stop", true];
          return addUsage(chunk.usage);
        }
        case "message_stop":
          writer.complete = writer.closed = true;
          return;
        default:
          if (chunk.error) writer.error = chunk;
      }
    },
  };
}
