import type { JsonObject } from "../../lib";
import {
  contentParts,
  keyword,
  label,
  list,
  objects,
  printed,
  roleOf,
  splitThinking,
  timeMs,
  toolCalls,
  wordsOf,
} from "../import/fields";
import {
  type Format,
  inSequence,
  type Leave,
  type SourceMessage,
  type SourcePart,
} from "../import/source-chat";

const ROLE = /^(?:system|developer|user|human|assistant|model|ai|tool|function)$/;

function isMessage(value: JsonObject): boolean {
  return (
    ROLE.test(keyword(value.role)) &&
    ["content", "tool_calls", "function_call"].some((key) => key in value)
  );
}

/**
 * Messages as OpenAI's chat API takes them: a list, `{ "messages": [...] }`, a list or lines of
 * either, or a message to each line.
 */
export const messageList: Format = {
  id: "messages",
  name: "a list of messages",
  recognises: (value) => objects(value.messages).some(isMessage),
  rows: {
    kindOf: (row) => (isMessage(row) ? "message" : undefined),
    join: (messages) => ({ messages }),
  },
  read(value, { leave }) {
    const all = objects(value.messages).filter(isMessage);
    if (all.length < list(value.messages).length)
      leave("Entries with no known role, or no content");
    const isSystem = ({ role }: JsonObject): boolean => roleOf(role) === "system";
    const system = [value.system, ...all.filter(isSystem).map(({ content }) => content)].map(
      wordsOf,
    );
    return {
      // Many conversations of a data set begin alike, and an `id` there may be a row's number.
      id: printed([value.system, all]),
      title: label(value.title, value.name) ?? "",
      systemPrompt: system.filter(Boolean).join("\n\n"),
      messages: inSequence(
        all
          .filter((message) => !isSystem(message))
          .map((message, index) => ({
            ...readMessage(message, leave),
            key: `#${index}`,
            atMs: timeMs(message.timestamp ?? message.created_at),
            model: label(message.model, value.model),
          })),
      ),
    };
  },
};

function readMessage(
  message: JsonObject,
  leave: Leave,
): Pick<SourceMessage, "role" | "parts" | "step"> {
  if (/tool|function/.test(keyword(message.role))) {
    const isJson = !Array.isArray(message.content);
    const result = isJson ? printed(message.content ?? "") : wordsOf(message.content);
    const parts: SourcePart[] = [
      { type: "result", id: label(message.tool_call_id), name: label(message.name), text: result },
    ];
    return { role: "assistant", parts, step: true };
  }
  const content = contentParts(message.content ?? message.refusal, leave);
  // Anthropic's API has the user send the results.
  const onlyResults = content.length > 0 && content.every(({ type }) => type === "result");
  if (roleOf(message.role) === "user" && !onlyResults)
    return {
      role: "user",
      parts: content.map((part) =>
        part.type === "result" ? { type: "text", text: part.text } : part,
      ),
    };
  const parts: SourcePart[] = [
    {
      type: "reasoning",
      text: label(message.reasoning_content, message.reasoning, message.thinking) ?? "",
    },
    ...content.flatMap((part) => (part.type === "text" ? splitThinking(part.text) : part)),
    ...toolCalls([...list(message.tool_calls), message.function_call]),
  ];
  return {
    role: "assistant",
    parts,
    step: onlyResults || parts.some(({ type }) => type === "call"),
  };
}
