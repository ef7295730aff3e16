import { splitModelRef } from "../../domain";
import type { JsonObject } from "../../lib";
import { objectsIn } from "../requests/wire";
import type { Adapter, Outgoing } from "./adapter";
import {
  type AssistantTurn,
  callIds,
  dataUrl,
  forcedTool,
  IMAGE_NOTE,
  isOwn,
  resultText,
  type UserPart,
  withImagesAfterResults,
} from "./history";
import { readChatChunks } from "./openai-chat-reader";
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
    "reasoning-echo": /reasoning_(content|details)|['".]reasoning\b(?![_.])|signature/,
    "thinking-form": /thinking_budget/,
    "prompt-cache": /cache_control/,
  },
  reader: readChatChunks,
};

function body(request: Outgoing): JsonObject {
  const { listed, params, dialect, conceded } = request;
  const forced = dialect.noToolChoice ? undefined : forcedTool(request);
  const usesNewLimit = Boolean(dialect.limitField) !== conceded.has("limit-field");
  const asksForUsage = !dialect.usageUnasked && !conceded.has("stream-options");
  const caches = dialect.cacheControlFor && listed.id.startsWith(dialect.cacheControlFor);
  const tools = request.tools.map(({ name, description, parameters }) => ({
    type: "function",
    function: { name, description, parameters: portableSchema(parameters) },
  }));
  return {
    model: listed.id,
    messages: messagesOf(request),
    stream: true,
    stream_options: asksForUsage ? { include_usage: true } : undefined,
    tools: tools.length > 0 ? tools : undefined,
    tool_choice: forced && { type: "function", function: { name: forced } },
    temperature: params.temperature,
    top_p: params.topP,
    [usesNewLimit ? "max_completion_tokens" : "max_tokens"]: params.maxOutputTokens,
    cache_control: caches && !conceded.has("prompt-cache") ? { type: "ephemeral" } : undefined,
    ...effortFields(request),
  };
}

function effortFields({ params, dialect, conceded }: Outgoing): JsonObject {
  const effort = params.reasoningEffort;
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

function messagesOf(request: Outgoing): JsonObject[] {
  const { system, dialect } = request;
  const messages: JsonObject[] = system.trim() ? [{ role: "system", content: system }] : [];
  const idOf = callIds(dialect.mistralRules ? /^[A-Za-z0-9]{9}$/ : /^[\w-]{1,40}$/);
  // Many chat templates demand that roles alternate, so neighbours of one role are joined.
  let userParts: UserPart[] = [];

  for (const turn of withImagesAfterResults(request.turns)) {
    const last = messages.at(-1);
    if (turn.role === "user") {
      if (last?.role === "user") messages.pop();
      else userParts = [];
      if (last?.role === "tool" && dialect.mistralRules)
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
      content = [last.content, content].filter(Boolean).join("\n\n");
    }
    const toolCalls = calls.map(({ id, call }) => ({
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
        role: "tool",
        tool_call_id: id,
        content: resultText(call),
      })),
    );
  }
  return messages;
}

/** A string wherever it can be, since some models take nothing else. */
function userContent(parts: UserPart[]): unknown {
  if (parts.every((part) => part.type === "text"))
    return parts.map((part) => part.text).join("\n\n");
  return parts.filter((part) => part.type !== "text" || part.text).map(contentPart);
}

function contentPart(part: UserPart): JsonObject {
  if (part.type === "text") return { type: "text", text: part.text };
  if (part.type === "image") return { type: "image_url", image_url: { url: dataUrl(part) } };
  if (!part.mime.startsWith("audio/"))
    return { type: "file", file: { filename: part.name, file_data: dataUrl(part) } };
  const format = part.mime.includes("wav") ? "wav" : "mp3";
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
