import { isObject, type JsonObject } from "../../lib";
import type { SourcePart } from "./source-chat";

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
  let time = number(value);
  if (time === undefined) time = Date.parse(text(value));
  else {
    while (time >= SECONDS_BELOW) time /= 1000;
    time = Math.round(time * 1000);
  }
  return time > 0 ? time : undefined;
}

export function roleOf(value: unknown): "user" | "assistant" | "system" {
  const role = text(value).normalize("NFKC").toLowerCase().replace(/\W/g, "");
  if (role === "system" || role === "developer") return "system";
  return role === "user" || role === "human" ? "user" : "assistant";
}

/** Content as OpenAI's chat API has it: a string, or a list of text and image parts. */
export function contentParts(content: unknown): SourcePart[] {
  if (!Array.isArray(content)) return [{ type: "text", text: text(content) }];
  return objects(content).map((part) =>
    part.type === "image_url"
      ? { type: "file", name: "image", url: label(object(part.image_url).url, part.image_url) }
      : { type: "text", text: text(part.text) },
  );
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
