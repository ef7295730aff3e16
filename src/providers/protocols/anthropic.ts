import type {
  MessageCreateParamsStreaming,
  OutputConfig,
  TextBlockParam,
  Tool,
  WebSearchTool20250305,
} from "@anthropic-ai/sdk/resources/messages";
import { readAnthropicChunks } from "../replies/anthropic-reader";
import type { Adapter, Outgoing } from "./adapter";
import { type AnthropicMessage, anthropicMessages } from "./anthropic-messages";
import { forcedTool } from "./history";
import { BUDGET_TOKENS } from "./thinking-budget";
import { portableSchema } from "./tool-schema";

/** Anthropic's Messages API. */
export const adapter: Adapter = {
  path: () => "messages",
  body,
  concessions: {
    "thinking-off":
      /thinking\W+type\W+disabled|thinking.{0,40}(cannot|can't) be (disabled|turned off)/i,
    "thinking-form": /adaptive|budget_tokens|output_config|support the effort/,
    "large-output": /max_tokens/,
    "prompt-cache": /cache_control/,
    "reasoning-echo": /signature|cannot be modified|srvtoolu_|encrypted_(content|index)|citation/i,
  },
  reader: readAnthropicChunks,
};

/** The API demands a limit. These stand in when the user sets none. */
const OUTPUT_TOKENS = { usual: 32_000, most: 64_000, modest: 8192 };
const LEAST_BUDGET_TOKENS = 1024;
const SUMMARISED = { type: "adaptive", display: "summarized" } as const;
/** No list says so: from the fifth generation, a model thinks unless it is told not to. */
const THINKS_UNASKED = /claude-[a-z]+-[5-9]/;

type Thinking = Pick<MessageCreateParamsStreaming, "thinking" | "output_config">;

/** The SDK has dropped these two, which the newest models refuse. Older ones and other servers take them. */
type Body = MessageCreateParamsStreaming & { temperature?: number; top_p?: number };

function body(request: Outgoing): Body {
  const { listed, params, conceded, system } = request;
  const messages = anthropicMessages(request);
  const maxTokens =
    params.maxOutputTokens ??
    (conceded.has("large-output")
      ? OUTPUT_TOKENS.modest
      : Math.min(listed.maxOutputTokens ?? OUTPUT_TOKENS.usual, OUTPUT_TOKENS.most));
  const thinking = thinkingFields(request, messages, maxTokens);
  const thinks = thinking.thinking && thinking.thinking.type !== "disabled";
  const forced = thinks ? undefined : forcedTool(request);
  const systemBlocks: TextBlockParam[] = system.trim() ? [{ type: "text", text: system }] : [];
  const tools: (Tool | WebSearchTool20250305)[] = request.tools.map(
    ({ name, description, parameters }) => ({
      name,
      description,
      input_schema: portableSchema(parameters),
    }),
  );
  if (request.searchTool) tools.push({ type: "web_search_20250305", name: "web_search" });

  // One mark after what chats share, and one at the end, where the next request will pick up.
  const end = messages.findLast(({ role }) => role === "user")?.blocks.at(-1);
  if (!conceded.has("prompt-cache"))
    for (const block of [systemBlocks[0] ?? tools.at(-1), end])
      if (block && block.type !== "thinking" && block.type !== "redacted_thinking")
        block.cache_control = { type: "ephemeral" };

  return {
    model: listed.id,
    system: systemBlocks.length > 0 ? systemBlocks : undefined,
    messages: messages.map(({ role, blocks }) => ({ role, content: blocks })),
    stream: true,
    max_tokens: maxTokens,
    tools: tools.length > 0 ? tools : undefined,
    tool_choice: forced ? { type: "tool", name: forced } : undefined,
    temperature: params.temperature,
    top_p: params.topP,
    ...thinking,
  };
}

function thinkingFields(
  request: Outgoing,
  messages: AnthropicMessage[],
  maxTokens: number,
): Thinking {
  const { listed, conceded } = request;
  const effort = request.params.reasoningEffort;
  const alwaysThinks = listed.efforts?.includes("none") === false || conceded.has("thinking-off");
  const isAdaptive = (listed.adaptiveThinking ?? true) !== conceded.has("thinking-form");
  if (!effort) {
    // Such a model sends its thinking as empty blocks, unless a summary is asked for.
    const thinks = alwaysThinks || (THINKS_UNASKED.test(listed.id) && !forcedTool(request));
    return thinks && isAdaptive ? { thinking: SUMMARISED } : {};
  }
  if (effort === "none" && !alwaysThinks) return { thinking: { type: "disabled" } };
  if (isAdaptive || effort === "none") {
    const level: OutputConfig["effort"] =
      effort === "none" || effort === "minimal" ? "low" : effort;
    return { thinking: SUMMARISED, output_config: { effort: level } };
  }
  const budget = Math.min(BUDGET_TOKENS[effort], Math.floor(maxTokens * 0.75));
  if (budget < LEAST_BUDGET_TOKENS || continuesUnthinkingLoop(messages)) return {};
  return { thinking: { type: "enabled", budget_tokens: budget } };
}

/** With a budget, a tool loop must have begun with a thinking block, which another model's has not. */
function continuesUnthinkingLoop(messages: AnthropicMessage[]): boolean {
  const prompt = messages.findLastIndex(
    ({ role, blocks }) => role === "user" && blocks[0]?.type !== "tool_result",
  );
  const opening = messages[prompt + 1]?.blocks[0];
  return opening !== undefined && !opening.type.endsWith("thinking");
}
