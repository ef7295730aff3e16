import { EFFORTS, isKnown, type Params } from "../../domain";
import { isObject, type JsonObject } from "../../lib";
import type { Adapter, Outgoing } from "../protocols/adapter";
import { objectIn, objectsIn } from "./wire";
import { withinAbilities } from "./within-abilities";

/** The fields that extra JSON may not replace: the app could not read the reply, or show what was sent. */
export const RESERVED_FIELDS = ["model", "messages", "input", "contents", "stream"];

/** A chat's parameters over its model's. An effort that only a later version knows is not sent. */
export function mergeParams(model: Params = {}, chat: Params = {}): Params {
  const { reasoningEffort, ...params }: Params = merge(model, chat);
  return reasoningEffort && isKnown(EFFORTS, reasoningEffort)
    ? { ...params, reasoningEffort }
    : params;
}

export function requestBody(adapter: Adapter, request: Outgoing): string {
  const extra = Object.entries(request.params.extra ?? {}).filter(
    ([name]) => !RESERVED_FIELDS.includes(name),
  );
  const own: JsonObject = { ...adapter.body(withinAbilities(request)) };
  const body = merge(own, Object.fromEntries(extra));
  if (body.tools !== own.tools && Array.isArray(body.tools))
    body.tools = joinTools(objectsIn(own.tools), objectsIn(body.tools));
  // A null in the extra JSON takes away a field that the app would send.
  for (const [name, value] of extra) if (value === null) body[name] = undefined;
  // Half a surrogate pair, as cut text can end in, makes providers refuse the whole body.
  return JSON.stringify(body).replace(/\\(?:\\|ud[89a-f][\da-f]{2})/g, (escape) =>
    escape === "\\\\" ? escape : "\\ufffd",
  );
}

/** The chat's tools and the extra ones. An extra tool replaces one of its name, such as a search with settings. */
function joinTools(own: readonly JsonObject[], extra: readonly JsonObject[]): JsonObject[] {
  const nameOf = (tool: JsonObject): unknown =>
    objectIn(tool.function).name ??
    tool.name ??
    tool.type ??
    ("googleSearch" in tool || "google_search" in tool || tool);
  return [...own.filter((tool) => !extra.map(nameOf).includes(nameOf(tool))), ...extra];
}

function merge(base: JsonObject, over: JsonObject): JsonObject {
  const merged = Object.entries(over)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]): [string, unknown] => {
      const below = base[name];
      return [name, isObject(below) && isObject(value) ? merge(below, value) : value];
    });
  return { ...base, ...Object.fromEntries(merged) };
}
