/** A stretch of inline text in which Markdown's own syntax does not count. */
export interface Literal {
  kind: "code" | "math" | "display" | "address" | "escape" | "backslash";
  from: number;
  to: number;
  /** Without its delimiters. */
  content: string;
}

const LITERAL = new RegExp(
  [
    /(?<!`)(?<ticks>`+)(?!`)(?<code>[^]*?[^`])\k<ticks>(?!`)/,
    /\\\((?<round>[^`]+?)\\\)/,
    /\\\[(?<square>[^`]+?)\\\]/,
    /(?<!\$)\$\$(?<double>(?:\\[^]|[^`$\\])+)\$\$(?!\$)/,
    /(?<!\$)(?:(?<![A-Za-z0-9])|(?=\$[\\^_]))\$(?<single>(?:\\.|[^`$\\\n])+)\$/,
    /(?<address>(?<=<)https?:\/\/[^\s<>]+(?=>)|(?:https?:\/\/|\bwww\.)[^\s<>`*|[\]“”„«»‹›—…،؛؟।\u3000-\u303f\uff00-\uffef]+)/,
    /\\(?<escape>[!-/:-@[-`{-~\n])/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "g",
);

/** How far to either side a literal is judged by. */
const CONTEXT_CHARS = 120;
const TEX_SIGN = /[\\^_={}]/;

/** Two words side by side, outside any TeX command. */
export function readsAsProse(content: string): boolean {
  if (content.includes("\\")) return false;
  // A subscript, or a side of an equation, can be a word in any script.
  const outer = content.replace(/[_^](?:\{[^{}]*\}|\p{L})/gu, "");
  if (
    /^\p{L}[^\s\u3000-\u303f\uff00-\uffef]* ?=[^\u3000-\u303f\uff00-\uffef]+$/u.test(outer) &&
    !/\p{L}\s+\p{L}/u.test(outer)
  )
    return false;
  return /\p{L}{3}[.,:;]?\s+\p{L}{2}|\p{L}{2}\s+\p{L}{3}|[\u3000-\u9fff\uac00-\ud7af]|\*\*/u.test(
    outer,
  );
}

/** `\[1\]` and `\[sic\]` are escaped brackets; `\[ x \]` and `\[x^2\]` are maths. */
export function isBracketedMath(content: string): boolean {
  return /[\\^_={}+<>]|^\s+\S|^[a-z]$/.test(content);
}

/** Tells `$x^2$` from the text between two prices or two shell variables. */
function isDollarMath(content: string, before: string, after: string): boolean {
  // These begin no price and no variable, so a word may touch them: CO$_2$, $\mu$m, $^{14}$C.
  if (/^(?:\\[a-z]|\\%|\^[\w{\\+-]|_[\d{\\]|_[a-z]$)/i.test(content) && /\S$/.test(content))
    return true;
  if (/[A-Za-z0-9]/.test(before) || readsAsProse(content) || /^\d/.test(after)) return false;
  const padded = [/^\s/, /\s$/].filter((edge) => edge.test(content)).length;
  if (padded === 2) return TEX_SIGN.test(content) || /^ [a-z]( ?[-+<>] ?\w)* $/i.test(content);
  if (padded === 1) return false;
  if (/^[\d.,]+[kKmM]?\s+\p{L}{2}/u.test(content) && !TEX_SIGN.test(content)) return false;
  if (/^[\w{(@*#?!$]/.test(after) && /[/:,;"=-]$/.test(content)) return false;
  if (/^[\w{]/.test(after)) return /^(?:th|st|nd|rd|s)\b/.test(after);
  return !/"\s*"|\s["'(]$/.test(content);
}

/** The start of a Windows path, or any word in which a backslash has already stood before a letter. */
const IN_PATH = /(?<![A-Za-z])[A-Za-z]:\\(?!\\)|(?:^|\w)\\[A-Za-z]|¯$/;
const PATH_ROOT = /(?:(?<![A-Za-z])[A-Za-z]:|%\w+%)$/;

/** Whether a backslash before `sign` is one of the text's own, as in `C:\Users\.ssh`. */
function isOwnBackslash(sign: string, before: string, after: string): boolean {
  const word = before.slice(Math.max(before.lastIndexOf(" "), before.lastIndexOf("\n")) + 1);
  if (sign === "\\") return /^\W*$/.test(word) && /^[\w.$-]+\\[\w$]/.test(after);
  if (IN_PATH.test(word) || PATH_ROOT.test(word)) return true;
  return sign === "\n" ? before.endsWith(" ") : sign === "." && /^[A-Za-z]/.test(after);
}

function classify(
  groups: Record<string, string | undefined>,
  before: string,
  after: string,
): Pick<Literal, "kind" | "content"> | undefined {
  const { code, round, square, double, single, address, escape } = groups;
  if (code) {
    const content = code.replaceAll("\n", " ");
    return { kind: "code", content: /^ .*\S.* $/.test(content) ? content.slice(1, -1) : content };
  }
  if (round) return { kind: "math", content: round.trim() };
  if (square && isBracketedMath(square)) return { kind: "display", content: square.trim() };
  if (double && /\w/.test(double) && !readsAsProse(double) && !/^\s*(?:to|or|and)\s*$/.test(double))
    return { kind: "display", content: double.trim() };
  if (single && isDollarMath(single, before.slice(-1), after))
    return { kind: "math", content: single.trim() };
  if (address) return { kind: "address", content: address };
  if (escape && isOwnBackslash(escape, before, after))
    return { kind: "backslash", content: escape };
  if (escape && escape !== "\n") return { kind: "escape", content: escape };
  return undefined;
}

/** The code spans, formulas, web addresses and escapes of a text, in order. */
export function findLiterals(text: string): Literal[] {
  const literals: Literal[] = [];
  LITERAL.lastIndex = 0;
  for (let match = LITERAL.exec(text); match; match = LITERAL.exec(text)) {
    const from = match.index;
    const found = classify(
      match.groups ?? {},
      text.slice(Math.max(0, from - CONTEXT_CHARS), from),
      text.slice(LITERAL.lastIndex, LITERAL.lastIndex + CONTEXT_CHARS),
    );
    if (found) literals.push({ ...found, from, to: LITERAL.lastIndex });
    else if (match[0].startsWith("\\[")) {
      literals.push({ kind: "escape", content: "[", from, to: from + 2 });
      LITERAL.lastIndex = from + 2;
    } else LITERAL.lastIndex = from + 1;
  }
  return literals;
}
