import { isObject, type JsonObject, parseJson } from "../encoding/json";

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;
const MAY_BE_LARGE = /(?:^|[:,[])\s*-?\d{16}/;

/** Whether the text is an integer that would have other digits after a trip through a number. */
export function isTooLongForNumber(text: string): boolean {
  const digits = /^-?([1-9]\d{15,})(?:\.0+)?$/.exec(text)?.[1];
  if (digits === undefined) return false;
  const kept = Math.abs(Number(text))
    .toExponential()
    .replace(/\.|e.*/g, "");
  return kept.padEnd(digits.length, "0") !== digits;
}

/** Parses JSON with the chosen numbers as strings, just as they were written. */
export function parseQuoting(json: string, isChosen: (number: string) => boolean): unknown {
  return parseJson(
    json.replace(STRING_OR_NUMBER, (token) =>
      !token.startsWith('"') && isChosen(token) ? `"${token}"` : token,
    ),
  );
}

/** Like `parseJson`, but an integer that a number would round becomes a string of its digits. */
export function parseUnrounded(json: string): unknown {
  const value = parseJson(json);
  return value !== undefined && MAY_BE_LARGE.test(json)
    ? parseQuoting(json, isTooLongForNumber)
    : value;
}

/** The object that the JSON is, or holds as JSON text, with no integer rounded. Blank is `{}`. */
export function parseObject(json: string): JsonObject | undefined {
  const value = parseUnrounded(json.trim() || "{}");
  const inner = typeof value === "string" ? parseUnrounded(value) : value;
  return isObject(inner) ? inner : undefined;
}
