import { fromBase64, toBase64 } from "./bytes";
import { isObject, type JsonObject, parseJson } from "./json";

// JSON that can hold bytes, as `{"$bytes": "BASE64"}`. A key of the data's own that looks like that
// one gets one more "$", so nothing that a user or a tool wrote is mistaken for bytes.

const BYTES_KEY = "$bytes";
const LOOKS_LIKE_KEY = /^\$+bytes$/;

function renamed(object: JsonObject, rename: (key: string) => string): JsonObject {
  if (!Object.keys(object).some((key) => LOOKS_LIKE_KEY.test(key))) return object;
  return Object.fromEntries(
    Object.entries(object).map(([key, value]) => [
      LOOKS_LIKE_KEY.test(key) ? rename(key) : key,
      value,
    ]),
  );
}

export function stringifyWithBytes(value: unknown): string {
  return JSON.stringify(value, (_, item: unknown) => {
    if (item instanceof Uint8Array) return { [BYTES_KEY]: toBase64(item) };
    return isObject(item) ? renamed(item, (key) => `$${key}`) : item;
  });
}

/** The inverse of `stringifyWithBytes`. Undefined for text that it cannot have written. */
export function parseWithBytes(text: string): unknown {
  if (!text.includes(`${BYTES_KEY}"`)) return parseJson(text);
  try {
    return JSON.parse(text, (_, item: unknown) => {
      if (!isObject(item)) return item;
      const base64 = item[BYTES_KEY];
      return typeof base64 === "string" ? fromBase64(base64) : renamed(item, (key) => key.slice(1));
    });
  } catch {
    return undefined;
  }
}
