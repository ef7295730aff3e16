import type { Source } from "../../domain";
import { isObject, type JsonObject, parseJson } from "../../lib";
import { withSources } from "../import/citations";
import {
  contentParts,
  label,
  list,
  number,
  object,
  objects,
  printed,
  roleOf,
  splitThinking,
  text,
  timeMs,
} from "../import/fields";
import {
  type Format,
  inSequence,
  type Leave,
  type SourceFile,
  type SourceMessage,
  type SourcePart,
} from "../import/source-chat";
import { attributesOf, unescaped } from "./tags";

/** A list of rows that each hold a `chat`, or such a chat alone. `parentId` is trusted over `childrenIds`. */
export const openWebUi: Format = {
  id: "open-webui",
  name: "Open WebUI",
  recognises(value) {
    const chat = isObject(value.chat) ? value.chat : value;
    return (
      isObject(chat.history) ||
      (Array.isArray(chat.messages) && (chat !== value || Array.isArray(chat.models)))
    );
  },
  read(row, { leave }) {
    if (label(row.folder_id)) leave("The folder that a chat was in");
    const chat = isObject(row.chat) ? row.chat : row;
    const history = object(chat.history);
    const tree = Object.entries(object(history.messages)).map(([key, message]) =>
      readMessage(object(message), key, leave),
    );
    const flat = objects(chat.messages).map((message, index) =>
      readMessage(message, label(message.id) ?? `#${index}`, leave),
    );
    return {
      id: label(row.id, chat.id),
      title: label(row.title, chat.title) ?? "",
      createdAtMs: timeMs(row.created_at) ?? timeMs(chat.timestamp),
      updatedAtMs: timeMs(row.updated_at),
      pinned: row.pinned === true,
      archived: row.archived === true,
      systemPrompt: label(object(chat.params).system, chat.system),
      current: label(history.currentId),
      messages: tree.length > 0 ? tree : inSequence(flat),
    };
  },
};

function readMessage(message: JsonObject, key: string, leave: Leave): SourceMessage {
  const role = roleOf(message.role);
  const usage = object(message.usage ?? message.info);
  const input = number(usage.prompt_tokens ?? usage.input_tokens ?? usage.prompt_eval_count);
  const output = number(usage.completion_tokens ?? usage.output_tokens ?? usage.eval_count);
  const content =
    role === "assistant"
      ? withSources(answerParts(message), sourcesOf(message))
      : contentParts(message.content, leave);
  return {
    key,
    parent: label(message.parentId),
    role: role === "user" ? "user" : "assistant",
    parts: role === "system" ? [] : [...content, ...objects(message.files).map(readFile)],
    atMs: timeMs(message.timestamp),
    model: label(message.model),
    usage: input === undefined || output === undefined ? undefined : { input, output },
    error: message.error ? printed(object(message.error).content ?? message.error) : undefined,
  };
}

/** Each page or file has the number of its first passage among the distinct ones, which the text cites as `[1]`. */
function sourcesOf(message: JsonObject): Source[] {
  const passages = objects(message.sources ?? message.citations).flatMap((entry) =>
    list(entry.document).map((_, index) => {
      const [about, origin] = [object(list(entry.metadata)[index]), object(entry.source)];
      return [
        label(about.source, origin.id) ?? "",
        label(about.title, about.name, origin.name),
      ] as const;
    }),
  );
  return Array.from(new Map(passages), ([id, title], index) => ({
    ...(/^https?:/.test(id) ? { url: id, title } : { fileName: title ?? id }),
    label: index + 1,
  }));
}

function readFile(file: JsonObject): SourceFile {
  const inner = object(file.file);
  return {
    type: "file",
    name: label(file.name, inner.filename, file.type) ?? "file",
    url: label(file.url),
    text: label(object(inner.data).content, file.content),
  };
}

/** Newer versions keep an answer as `output` items. Older ones write them into its text as `<details>`. */
function answerParts(message: JsonObject): SourcePart[] {
  const items = objects(message.output).map(readItem);
  if (items.some((part) => part.type === "text" && part.text)) return items;
  if (typeof message.content !== "string") return [...items, ...contentParts(message.content)];

  const parts: SourcePart[] = [];
  const opening = /<details type="(reasoning|tool_calls)"((?:\s+\w+=(?:"[^"]*"|'[^']*'))*)\s*>/g;
  const { content } = message;
  let from = 0;
  for (let found = opening.exec(content); found; found = opening.exec(content)) {
    const end = content.indexOf("</details>", opening.lastIndex);
    if (end < 0) break;
    const body = content.slice(opening.lastIndex, end).replace(/^\s*<summary>[^<]*<\/summary>/, "");
    parts.push({ type: "text", text: content.slice(from, found.index).trim() });
    parts.push(...readDetails(found[1], attributesOf(found[2] ?? ""), unescaped(body).trim()));
    from = opening.lastIndex = end + "</details>".length;
  }
  if (from === 0) return [...items, ...splitThinking(content)];
  return [...parts, { type: "text", text: content.slice(from).trim() }];
}

function readItem(item: JsonObject): SourcePart {
  const words = (value: unknown): string =>
    text(value) ||
    objects(value)
      .map((piece) => text(piece.text))
      .join("");
  const id = label(item.call_id);
  if (item.type === "function_call")
    return { type: "call", id, name: text(item.name), args: item.arguments };
  if (item.type === "function_call_output") return { type: "result", id, text: words(item.output) };
  if (item.type === "reasoning")
    return { type: "reasoning", text: words(item.content) || words(item.summary) };
  return { type: "text", text: words(item.content) };
}

function readDetails(
  type: string | undefined,
  attributes: Map<string, string>,
  body: string,
): SourcePart[] {
  if (type === "reasoning") {
    const seconds = number(attributes.get("duration"));
    const duration = seconds === undefined ? {} : { durationMs: seconds * 1000 };
    return [{ type: "reasoning", text: body.replace(/^> ?/gm, ""), ...duration }];
  }
  // Both values are JSON that was encoded as JSON once more.
  const decoded = (value = ""): unknown => parseJson(value) ?? value;
  const call: SourcePart = {
    type: "call",
    name: attributes.get("name") ?? "",
    args: decoded(attributes.get("arguments")),
  };
  if (attributes.get("done") === "false") return [call];
  return [call, { type: "result", text: printed(decoded(attributes.get("result") ?? body)) }];
}
