import type { Formula } from "./block";
import { isFence } from "./code";
import { isBlank, type Line } from "./line";
import { isBracketedMath } from "./literals";

/** A delimiter that is not closed within this much text was no delimiter. */
const LONGEST_CHARS = 8000;
const OPENER =
  /^(?:\$\$|\\\[|\\begin\{((?:equation|align|alignat|aligned|gather|cases|[pbvBV]?matrix)\*?)\})/;

/** Starts display maths, unless the line closes it and goes on: then it belongs to a paragraph. */
export function startFormula(line: Line): Formula | undefined {
  const source = line.text.trim();
  const [opener, environment] = OPENER.exec(source) ?? [];
  if (!opener) return undefined;
  const closer = environment ? `\\end{${environment}}` : opener === "$$" ? "$$" : "\\]";
  const formula: Formula = { kind: "formula", source, closer, open: true };
  const end = source.indexOf(closer, opener.length);
  if (end < 0) return formula;
  if (end + closer.length < source.length) return undefined;
  const whole = closed(formula);
  return whole.tex && (closer !== "\\]" || isBracketedMath(source.slice(2, -2)))
    ? whole
    : undefined;
}

function closed(formula: Formula): Formula {
  const { source, closer } = formula;
  const tex = closer.startsWith("\\end") ? source : source.slice(2, -2).trim();
  return { ...formula, open: false, tex };
}

/** The formula with one more line and what follows its end, or undefined if the line is no part of it. */
export function extendFormula(
  formula: Formula,
  line: Line,
): { formula: Formula; rest: string } | undefined {
  const { source, closer, open } = formula;
  if (!open || isFence(line.text) || source.length > LONGEST_CHARS) return undefined;
  // Only a delimiter on a line of its own is sure enough to reach over a blank line.
  if (isBlank(line) && !/^..(\n|$)/.test(source))
    return { formula: { ...formula, open: false }, rest: "" };
  const at = line.text.indexOf(closer);
  const end = at < 0 ? line.text.length : at + closer.length;
  const longer = { ...formula, source: `${source}\n${line.text.slice(0, end)}` };
  return { formula: at < 0 ? longer : closed(longer), rest: line.text.slice(end).trim() };
}

/** Whether display maths has begun in a paragraph's text and not yet ended. */
export function endsInsideFormula(text: string): boolean {
  const bracket = Math.max(text.lastIndexOf("\\["), text.lastIndexOf("\\("));
  const bracketed = bracket >= 0 && !/\\[\])]|\]$/.test(text.slice(bracket));
  const pieces = text.split("$$");
  if (!bracketed && pieces.length % 2 === 1) return false;
  const body = bracketed ? text.slice(bracket + 2) : (pieces.at(-1) ?? "");
  if (body.includes("`")) return false;
  const ownLine = /^[ \t]*(?:\n|$)/.test(body);
  if (bracketed && ownLine) return true;
  // A rating such as "Price: $$" is followed by prose, and a formula by symbols.
  if (/\\[a-z]{2}/i.test(body)) return true;
  return (ownLine ? /\S/ : /[=^_{+]/).test(body) && !/(?:^|\s)\p{L}{4}/u.test(body);
}
