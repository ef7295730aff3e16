import { LIMITS } from "../../domain";

/** The text of a call that returned nothing. */
export const NO_RESULT = "(no result)";

/** As much of a result as the model gets, with a note if that is not all of it. */
export function clipForModel(text: string): string {
  const limit = LIMITS.toolResultModelChars;
  if (text.length <= limit) return text;
  const kept = text.slice(0, limit).replace(/[\ud800-\udbff]$/, "");
  const [shown, all] = [limit, text.length].map((count) => count.toLocaleString("en"));
  return `${kept}\n\n[Truncated: these are the first ${shown} of ${all} characters.]`;
}
