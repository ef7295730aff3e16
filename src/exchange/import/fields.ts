import { TABLES } from "../../domain";
import { isObject, type JsonObject } from "../../lib";
import type { Leave, SourcePart } from "./source-chat";

// Exports change shape over the years, so each field is read as optional and of any type.

export function object(value: unknown): JsonObject {
  return isObject(value) ? value : {};
}

export function list(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}

export function objects(value: unknown): JsonObject[] {
  return list(value).filter(isObject);
}

export function text(value: unknown): string {
  return typeof value === "string" ? value : "";
}

/** The first of the values that is a number or a string with something in it. */
export function label(...values: unknown[]): string | undefined {
  const found = values.find((value) => typeof value === "number" || text(value) !== "");
  return typeof found === "number" ? String(found) : (found as string | undefined);
}

export function number(value: unknown): number | undefined {
  const parsed = typeof value === "string" && value.trim() ? Number(value) : value;
  return typeof parsed === "number" && Number.isFinite(parsed) ? parsed : undefined;
}

/** Text as it is, and anything else as JSON. */
export function printed(value: unknown): string {
  return typeof value === "string" ? value : (JSON.stringify(value) ?? "");
}

/** Seconds since 1970 stay below this until the year 5138, and milliseconds passed it in 1973. */
const SECONDS_BELOW = 1e11;

/** A date as text, or seconds, milliseconds, microseconds or nanoseconds since 1970. */
export function timeMs(value: unknown): number | undefined {
  // MongoDB's JSON wraps a date once or twice.
  if (isObject(value)) return timeMs(value.$date ?? value.$numberLong);
  let time = number(value);
  if (time === undefined) time = Date.parse(text(value));
  else {
    while (time >= SECONDS_BELOW) time /= 1000;
    time = Math.round(time * 1000);
  }
  return time > 0 ? time : undefined;
}

/** A word from a fixed set, without the case, spaces and signs that an editor may have given it. */
export function keyword(value: unknown): string {
  return text(value).normalize("NFKC").toLowerCase().replace(/\W/g, "");
}

/** The table that a name in one of our own files stands for. One of a later version stays as it is. */
export function tableNamed(name: string): string {
  const word = keyword(name);
  return Object.keys(TABLES).find((table) => table.toLowerCase() === word) ?? name;
}

export function roleOf(value: unknown): "user" | "assistant" | "system" {
  const role = keyword(value);
  if (role === "system" || role === "developer") return "system";
  return role === "user" || role === "human" ? "user" : "assistant";
}

/** Base64 that an export holds apart from its type, as a `SourceFile` takes it. */
export function dataUrl(base64: unknown, mime?: unknown): string | undefined {
  if (!text(base64)) return undefined;
  return text(base64).startsWith("data:")
    ? text(base64)
    : `data:${text(mime)};base64,${text(base64)}`;
}

/** The content of a kind that the reader does not know, as the report names it. */
export function unknownKind(kind: unknown): string {
  return `Content of the kind “${(label(kind) ?? "unnamed").slice(0, 40)}”`;
}

/** Content as OpenAI's APIs have it: a string, or a list of texts, images, files and recordings. */
export function contentParts(content: unknown, leave?: Leave): SourcePart[] {
  const items = Array.isArray(content) ? content : [content ?? ""];
  return items.flatMap((item: unknown): SourcePart | [] => {
    if (!isObject(item)) return { type: "text", text: printed(item ?? "") };
    const { url } = object(item.image_url);
    const source = object(item.source);
    if (/image/.test(text(item.type)))
      return {
        type: "file",
        name: "image",
        url: label(url, item.image_url, source.url, dataUrl(source.data)),
      };
    if (item.type === "input_audio") {
      const { data, format } = object(item.input_audio);
      return {
        type: "file",
        name: `recording.${text(format)}`,
        url: dataUrl(data, `audio/${text(format)}`),
      };
    }
    if (item.type === "file" || item.type === "input_file") {
      const file = { ...item, ...object(item.file) };
      return { type: "file", name: label(file.filename) ?? "file", url: dataUrl(file.file_data) };
    }
    if (item.type === "thinking") return { type: "reasoning", text: text(item.thinking) };
    if (item.type === "tool_use")
      return { type: "call", id: label(item.id), name: text(item.name), args: item.input };
    const words = item.text ?? item.refusal;
    if (typeof words === "string") return { type: "text", text: words };
    if (item.type === "tool_result")
      return { type: "result", id: label(item.tool_use_id), text: wordsOf(item.content) };
    leave?.(unknownKind(item.type));
    return [];
  });
}

/** The text of such content. */
export function wordsOf(content: unknown): string {
  return contentParts(content)
    .flatMap((part) => (part.type === "text" ? part.text : []))
    .join("\n\n");
}

/** Calls as OpenAI's chat API lists them. */
export function toolCalls(calls: unknown): SourcePart[] {
  return objects(calls).map((call) => {
    const { name, arguments: args } = { ...call, ...object(call.function) };
    return { type: "call", id: label(call.id), name: text(name), args };
  });
}

/** A model's reasoning that an app stored as a leading `<think>` block, apart from the answer. */
export function splitThinking(answer: string): SourcePart[] {
  const end = /^\s*<think>/.test(answer) ? answer.indexOf("</think>") : -1;
  if (end < 0) return [{ type: "text", text: answer }];
  return [
    { type: "reasoning", text: answer.slice(answer.indexOf(">") + 1, end).trim() },
    { type: "text", text: answer.slice(end + "</think>".length).trimStart() },
  ];
}
