import type { Source } from "../../domain";
import { isObject, type JsonObject, parseJson } from "../../lib";

/** What a service said or did that leaves no answer. Its message is for the user and the model. */
export class ServiceError extends Error {
  override name = "ServiceError";
}

/**
 * Sends a GET, or a POST of `body`, to `path` below the service's address, with its key.
 * Resolves to the text of a successful reply, and otherwise throws `ServiceError`.
 */
export type Ask = (path: string, body?: JsonObject) => Promise<string>;

/** One search service's API. */
export interface Service {
  /** Best first. Results need not be clean: those without a web address are dropped. */
  search(ask: Ask, query: string, count: number): Promise<Source[]>;
  /** A page as Markdown. */
  read?(ask: Ask, url: string): Promise<string>;
  /** What to do about a refusal with this status, or about missing CORS headers. */
  advice?: Partial<Record<number | "cors", string>>;
}

export function objectIn(json: string): JsonObject {
  const value = parseJson(json);
  if (isObject(value)) return value;
  throw new ServiceError("did not answer with JSON. Check its address.");
}

export function objectsIn(list: unknown): JsonObject[] {
  return Array.isArray(list) ? list.filter(isObject) : [];
}

export function textIn(value: unknown): string | undefined {
  return (typeof value === "string" && value.trim()) || undefined;
}

/** The page under its title, unless it starts with one. */
export function titled(title: unknown, markdown: unknown): string {
  const [heading, text = ""] = [textIn(title), textIn(markdown)];
  return heading && text && !text.startsWith("# ") ? `# ${heading}\n\n${text}` : text;
}
