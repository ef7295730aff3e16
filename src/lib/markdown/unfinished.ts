import { readsAsProse } from "./literals";

/** A `$` that is not closed within this much text is taken for a dollar sign. */
const PENDING_MATH_CHARS = 80;
const MOST_OPEN = 4;

/*
 * The end of a text that is still arriving, made presentable. Both functions take text whose
 * finished code spans and formulas are already out of the way.
 */

/** Drops a formula, image or tag that has only begun, and a link's address while it arrives. */
export function withoutUnfinished(text: string): string {
  const formula = /\\[([][^]*$|(?<![\w$])\$(?![\d\s$])[^$]*$|\$\$[^$]*\$?$|\${1,2}$|\\$/.exec(text);
  const pending =
    formula &&
    !readsAsProse(formula[0].slice(2)) &&
    !/^\$[A-Z_]{3}/.test(formula[0]) &&
    (formula[0].length < PENDING_MATH_CHARS || formula[0].includes("\\"));
  return (pending ? text.slice(0, formula.index) : text)
    .replace(
      /!\[[^\]\n]{0,200}(?:\](?:\([^)\n]*)?)?$|\[\^\w*$|<\/?[a-z]{0,7}(?: ?\/)?$|(?<!\w)__[a-z_]{0,40}(?<!__)$/,
      "",
    )
    .replace(/\[([^[\]\n]*)\]\([^)\n]*$/, "$1")
    .replace(/(?<![\w\]])\[([^[\]\n]{0,200})\]?$/, "$1");
}

/** Closes the emphasis that is still open, so that it shows in its style from its first letter. */
export function withEmphasisClosed(text: string): string {
  const body = text.replace(/(?<![\s*_~])[\s*_~]+$|^[\s*_~]+$/, "");
  const open: string[] = [];
  for (const { 0: run, index } of body.matchAll(/(?<!\*)\*{1,3}(?!\*)|(?<!_)_{1,3}(?!_)|~~/g)) {
    const before = body.charAt(index - 1);
    const after = body.charAt(index + run.length);
    const inWord = /[A-Za-z0-9]/.test(before);
    const top = open.at(-1) ?? "";
    if (/\S/.test(before) && top[0] === run[0]) {
      if (run[0] === "_" && /[A-Za-z0-9]/.test(after)) continue;
      if (run.length < top.length) open.splice(-1, 1, top.slice(run.length));
      else if (run.length === top.length || !/[\p{L}\p{N}]/u.test(after))
        open.splice(run.length > top.length ? -2 : -1);
      else open.push(run);
    } else if (!inWord && /[^\s.,;:)/]/.test(after)) open.push(run);
  }
  return body + open.slice(-MOST_OPEN).reverse().join("");
}
