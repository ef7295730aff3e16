import type {
  ChatCompletionContentPart,
  ChatCompletionContentPartInputAudio,
  ChatCompletionCreateParamsStreaming,
  ChatCompletionFunctionTool,
  ChatCompletionMessageFunctionToolCall,
  ChatCompletionMessageParam,
} from "openai/resources/chat/completions";
import { splitModelRef } from "../../domain";
import type { JsonObject } from "../../lib";
import { readChatChunks } from "../replies/openai-chat-reader";
import { objectIn, objectsIn, textIn } from "../requests/wire";
import type { Adapter, Outgoing } from "./adapter";
import {
  type AssistantTurn,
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
import { BUDGET_TOKENS } from "./thinking-budget";
import { portableSchema } from "./tool-schema";

/** OpenAI's Chat Completions, and the many servers that follow it. */
export const adapter: Adapter = {
  path: () => "chat/completions",
  body,
  concessions: {
    "stream-options": /stream_options|include_usage/,
    "limit-field": /max_completion_tokens/,
    "reasoning-omitted": /^(?=.*reasoning_content).*(missing|passed back)/i,
    "reasoning-echo":
      /reasoning_(content|details)|['".]reasoning\b(?![_.])|signature|extra_content/,
    "thinking-form": /thinking_budget/,
    "prompt-cache": /cache_control/,
    "effort-with-tools": /tools with reasoning_effort/i,
    "user-after-results": /roles must alternate|role 'user' after role 'tool'/i,
    "system-role":
      /system (role|messages?|prompts?) (is |are )?not supported|does not support 'system'|(developer|system) instruction is not/i,
  },
  reader: readChatChunks,
};

/** OpenAI's body, and the fields that other servers add to it. */
interface Body extends Omit<ChatCompletionCreateParamsStreaming, "tools"> {
  tools?: (ChatCompletionFunctionTool | { type: string })[];
  cache_control?: { type: "ephemeral" };
  reasoning?: { effort: string };
  thinking?: { type: "enabled" | "disabled" };
  enable_thinking?: boolean;
  thinking_budget?: number;
}

function body(request: Outgoing): Body {
  const { listed, params, dialect, conceded, searchTool } = request;
  const forced = dialect.noToolChoice ? undefined : forcedTool(request);
  const alone = dialect.forcesAnyTool ? forced : undefined;
  const usesNewLimit = Boolean(dialect.limitField) !== conceded.has("limit-field");
  const asksForUsage = !dialect.usageUnasked && !conceded.has("stream-options");
  const caches =
    dialect.cacheControlFor && listed.id.replace(/^~/, "").startsWith(dialect.cacheControlFor);
  const tools: Body["tools"] = request.tools
    .filter(({ name }) => name === (alone ?? name))
    .map(({ name, description, parameters }): ChatCompletionFunctionTool => ({
      type: "function",
      function: { name, description, parameters: portableSchema(parameters) },
    }));
  if (searchTool) tools.push({ type: searchTool });
  const named = forced ? ({ type: "function", function: { name: forced } } as const) : undefined;
  return {
    model: listed.id,
    messages: messagesOf(request),
    stream: true,
    stream_options: asksForUsage ? { include_usage: true } : undefined,
    tools: tools.length > 0 ? tools : undefined,
    tool_choice: alone ? "required" : named,
    temperature: params.temperature,
    top_p: params.topP,
    max_tokens: usesNewLimit ? undefined : params.maxOutputTokens,
    max_completion_tokens: usesNewLimit ? params.maxOutputTokens : undefined,
    cache_control: caches && !conceded.has("prompt-cache") ? { type: "ephemeral" } : undefined,
    ...effortFields(request),
  };
}

function effortFields({ params, dialect, conceded, tools }: Outgoing): Partial<Body> {
  const mustNotThink = conceded.has("effort-with-tools") && tools.length > 0;
  const effort = params.reasoningEffort ?? (mustNotThink ? "none" : undefined);
  if (!effort) return {};
  switch (dialect.effort) {
    case "reasoning":
      return { reasoning: { effort } };
    case "thinking":
      return effort === "none"
        ? { thinking: { type: "disabled" } }
        : { thinking: { type: "enabled" }, reasoning_effort: effort };
    case "enable_thinking": {
      if (effort === "none") return { enable_thinking: false };
      const budget = conceded.has("thinking-form") ? undefined : BUDGET_TOKENS[effort];
      return { enable_thinking: true, thinking_budget: budget };
    }
    case undefined:
      return { reasoning_effort: effort };
  }
}

function messagesOf(request: Outgoing): ChatCompletionMessageParam[] {
  const { system, dialect } = request;
  const messages: ChatCompletionMessageParam[] = system.trim()
    ? [{ role: "system", content: system }]
    : [];
  const idOf = callIds(dialect.mistralRules ? /^[A-Za-z0-9]{9}$/ : /^[\w-]{1,40}$/);
  // Many chat templates demand that roles alternate, so neighbours of one role are joined.
  let userParts: UserPart[] = [];

  for (const turn of withImagesAfterResults(request.turns)) {
    const last = messages.at(-1);
    if (turn.role === "user") {
      if (last?.role === "user") messages.pop();
      else userParts = [];
      if (
        last?.role === "tool" &&
        (dialect.mistralRules || request.conceded.has("user-after-results"))
      )
        messages.push({ role: "assistant", content: "(no reply)" });
      userParts.push(...turn.parts);
      messages.push({ role: "user", content: userContent(userParts) });
      continue;
    }
    let content = assistantText(turn);
    const trusted = isOwn(turn, request) && !dialect.mistralRules;
    const calls = turn.parts
      .filter((part) => part.type === "call")
      .map((call) => ({ call, id: idOf(call, trusted) }));
    if (!content.trim() && calls.length === 0) continue;
    if (last?.role === "assistant") {
      messages.pop();
      content = [textIn(last.content), content].filter(Boolean).join("\n\n");
    }
    const toolCalls = calls.map(({ id, call }): ChatCompletionMessageFunctionToolCall => ({
      ...objectIn(ownData(call, isOwn(turn, request)).fields),
      id,
      type: "function",
      function: { name: call.name, arguments: JSON.stringify(call.args) },
    }));
    messages.push(
      {
        role: "assistant",
        content,
        tool_calls: calls.length > 0 ? toolCalls : undefined,
        ...reasoningFields(turn, request, calls.length > 0),
      },
      ...calls.map(({ id, call }) => ({
        role: "tool" as const,
        tool_call_id: id,
        content: resultText(call),
      })),
    );
  }
  return messages;
}

/** A string wherever it can be, since some models take nothing else. */
function userContent(parts: UserPart[]): string | ChatCompletionContentPart[] {
  if (parts.every((part) => part.type === "text"))
    return parts.map((part) => part.text).join("\n\n");
  return parts.filter((part) => part.type !== "text" || part.text).map(contentPart);
}

function contentPart(part: UserPart): ChatCompletionContentPart {
  if (part.type === "text") return { type: "text", text: part.text };
  if (part.type === "image") return { type: "image_url", image_url: { url: dataUrl(part) } };
  if (!part.mime.startsWith("audio/"))
    return { type: "file", file: { filename: part.name, file_data: dataUrl(part) } };
  // OpenAI knows only wav and mp3. Other servers take more.
  const format = (/wav|ogg|flac|aac|webm/.exec(part.mime)?.[0] ??
    (/mp4|m4a/.test(part.mime)
      ? "m4a"
      : "mp3")) as ChatCompletionContentPartInputAudio.InputAudio["format"];
  return { type: "input_audio", input_audio: { data: part.base64, format } };
}

function assistantText({ parts }: AssistantTurn): string {
  return parts
    .map((part) => (part.type === "text" ? part.text : part.type === "image" ? IMAGE_NOTE : ""))
    .join("");
}

function reasoningFields(turn: AssistantTurn, request: Outgoing, hasCalls: boolean): JsonObject {
  const { echoReasoning } = request.dialect;
  const parts = turn.parts.filter((part) => part.type === "reasoning");
  const text = parts.map((part) => part.text).join("");
  if (echoReasoning === "always" || request.conceded.has("reasoning-omitted")) {
    const writer = splitModelRef(turn.model ?? "").providerId;
    return { reasoning_content: writer === splitModelRef(request.model).providerId ? text : "" };
  }
  if (echoReasoning === "never" || !isOwn(turn, request)) return {};

  const details = parts.flatMap((part) => objectsIn(part.providerData?.reasoningDetails));
  if (details.length > 0) return { reasoning_details: details };
  const field = parts.map((part) => part.providerData?.field).find(Boolean);
  const isKnownField = field === "reasoning_content" || field === "reasoning";
  return hasCalls && isKnownField ? { [field]: text } : {};
}
