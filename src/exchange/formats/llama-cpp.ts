import { isObject, type JsonObject, parseJson } from "../../lib";
import {
  dataUrl,
  keyword,
  label,
  number,
  object,
  objects,
  roleOf,
  splitThinking,
  text,
  timeMs,
  toolCalls,
} from "../import/fields";
import type { Format, SourceMessage, SourcePart } from "../import/source-chat";

/** The web UI of `llama-server`: `{ conv, messages }` as JSON, or since June 2026 a line for the chat and one for each message. */
export const llamaCpp: Format = {
  id: "llama-cpp",
  name: "llama.cpp",
  recognises: (value) => isObject(value.conv) && Array.isArray(value.messages),
  rows: {
    kindOf(row) {
      if (keyword(row.type) === "session" && "lastModified" in row) return "head";
      return "convId" in object(row.message) ? "message" : undefined;
    },
    join: (rows) => ({
      conv: rows.find(({ type }) => keyword(type) === "session") ?? {
        id: object(rows[0]?.message).convId,
      },
      messages: rows.map(({ message }) => message),
    }),
  },
  read(value) {
    const conv = object(value.conv);
    const messages = objects(value.messages);
    const system = messages.findLast(
      (message) => roleOf(message.role) === "system" && text(message.content),
    );
    return {
      id: label(conv.id),
      title: text(conv.name),
      updatedAtMs: timeMs(conv.lastModified),
      pinned: conv.pinned === true,
      systemPrompt: text(system?.content),
      current: label(conv.currNode),
      messages: messages.map(readMessage),
    };
  },
};

function readMessage(message: JsonObject, index: number): SourceMessage {
  const role = roleOf(message.role);
  const calls = toolCalls(
    typeof message.toolCalls === "string" ? parseJson(message.toolCalls) : message.toolCalls,
  );
  const isResult = keyword(message.role) === "tool";
  const content = text(message.content);
  const { prompt_n, cache_n, predicted_n } = object(message.timings);
  const [input, output] = [number(prompt_n), number(predicted_n)];

  let parts: SourcePart[] = [];
  if (isResult) parts = [{ type: "result", id: label(message.toolCallId), text: content }];
  else if (role === "user") parts = [{ type: "text", text: content }];
  else if (role === "assistant") {
    const thought = label(message.reasoningContent, message.thinking) ?? "";
    parts = [{ type: "reasoning", text: thought }, ...splitThinking(content), ...calls];
  }
  return {
    key: label(message.id) ?? `#${index}`,
    parent: label(message.parent),
    role: role === "user" ? "user" : "assistant",
    parts: [...parts, ...objects(message.extra).map(readExtra)],
    atMs: timeMs(message.timestamp),
    model: label(message.model),
    usage:
      input === undefined || output === undefined
        ? undefined
        : { input: input + (number(cache_n) ?? 0), output },
    step: isResult || calls.length > 0,
  };
}

/** Its kinds of attachment have changed their names, and kept their fields. */
function readExtra(extra: JsonObject): SourcePart {
  return {
    type: "file",
    name: label(extra.name) ?? "file",
    url: dataUrl(label(extra.base64Url, extra.base64Data), extra.mimeType),
    text: label(extra.content),
  };
}
