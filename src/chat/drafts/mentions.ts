import { addressesTypedIn } from "../../domain";
import type { ToolInfo } from "../../tools";

const NAME = String.raw`[\p{L}\p{N}_$]+(?:[.-][\p{L}\p{N}_$]+)*`;
const BY_NAME = new RegExp(String.raw`(?<![\w@])@fn:(${NAME}(?:,${NAME})*)`, "gu");
const BY_URL = /(?<![\w@])@fn-url:(https?:\/\/[^\s<>"]*[^\s<>".,;:!?)])/g;

/** Code is quoted, not addressed to the app. */
function withoutCode(text: string): string {
  return text.includes("@fn") ? text.replace(/```[^]*?(?:```|$)|`[^`\n]*`/g, " ") : "";
}

/** The names in `@fn:a` and `@fn:a,b`, once each. */
export function mentionedNames(text: string): string[] {
  const lists = [...withoutCode(text).matchAll(BY_NAME)];
  return [...new Set(lists.flatMap(([, names = ""]) => names.split(",")))];
}

/** The names that an edit added. Only they count, as the text before it may have come from anyone. */
export function addedNames(text: string, before: string): string[] {
  const old = mentionedNames(before);
  return mentionedNames(text).filter((name) => !old.includes(name));
}

export function mentionedUrls(text: string): string[] {
  return [...new Set([...withoutCode(text).matchAll(BY_URL)].map(([, url = ""]) => url))];
}

/** The tools that the names stand for. Of two with one name, the first in `tools` wins. */
export function resolveNames(
  names: readonly string[],
  tools: readonly ToolInfo[],
): { found: ToolInfo[]; unknown: string[] } {
  const found: ToolInfo[] = [];
  const unknown: string[] = [];
  for (const name of names) {
    const tool =
      tools.find((candidate) => candidate.name === name) ??
      tools.find((candidate) => candidate.name.toLowerCase() === name.toLowerCase());
    if (tool) found.push(tool);
    else unknown.push(name);
  }
  return { found, unknown };
}

/** The text's mentions and addresses alone, which is all of an outside text that must be remembered. Undefined if it has none. */
export function mentionsIn(text: string): string | undefined {
  const names = mentionedNames(text).map((name) => `@fn:${name}`);
  const urls = mentionedUrls(text).map((url) => `@fn-url:${url}`);
  const addresses = addressesTypedIn(text.replace(BY_URL, " "));
  return [...names, ...urls, ...addresses].join(" ") || undefined;
}

/** What to tell a user who mentioned these names, if there are any. */
export function describeUnknownTools(names: readonly string[]): string | undefined {
  if (names.length === 0) return undefined;
  return `No tool is named ${names.join(" or ")}. Type @ to see those that you have.`;
}
