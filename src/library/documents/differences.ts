import { diffLines, diffWordsWithSpace } from "diff";

/** A stretch of a text, and what takes its place. */
export interface Replacement {
  from: number;
  to: number;
  insert: string;
}

/** Past this, the whole text counts as replaced. */
const DIFF_MS = 200;
/** Changes with less between them read better as one. */
const LEAST_GAP_CHARS = 4;

/** What turns `before` into `after`, in order, as whole words or whole lines. */
export function differences(before: string, after: string, unit: "words" | "lines"): Replacement[] {
  const options = { timeout: DIFF_MS };
  const pieces =
    unit === "words"
      ? diffWordsWithSpace(before, after, options)
      : diffLines(before, after, options);
  if (!pieces) return [{ from: 0, to: before.length, insert: after }];
  const found: Replacement[] = [];
  let at = 0;
  for (const { value, added, removed } of pieces) {
    const from = at;
    if (!added) at += value.length;
    if (!added && !removed) continue;
    const insert = added ? value : "";
    const last = found.at(-1);
    if (last && from - last.to < (unit === "words" ? LEAST_GAP_CHARS : 1)) {
      last.insert += before.slice(last.to, from) + insert;
      last.to = at;
    } else found.push({ from, to: at, insert });
  }
  return found;
}

/** The text with the line ends that `model` starts with. */
export function withLineEndsOf(model: string, text: string): string {
  const end = model.indexOf("\n");
  return end < 0 ? text : text.replace(/\r?\n/g, model[end - 1] === "\r" ? "\r\n" : "\n");
}
