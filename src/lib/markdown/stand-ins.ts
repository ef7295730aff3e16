import { MOST_DEPTH } from "./block";
import { findLiterals } from "./literals";
import type { Span } from "./span";
import { withEmphasisClosed, withoutUnfinished } from "./unfinished";

/** Characters of the private use area stand for what the inline lexer must take as one plain letter. */
const FIRST_STAND_IN = 0xe000;
const LAST_STAND_IN = 0xf8ff;
const STAND_IN = /[\ue000-\uf8ff]/g;

const CJK = String.raw`[\u2e80-\u9fff\uac00-\ud7af\uf900-\ufaff\uff00-\uffef]`;
const MARK = String.raw`(?![*~])[\p{P}\p{S}]`;
const RUN = String.raw`(?:\*+|~~)`;
/**
 * CommonMark wants a space or punctuation outside a delimiter that has punctuation inside, and
 * CJK text has no spaces; a stand-in, too, may be for punctuation.
 * A letter of no width at these places lifts the rule. The last form is
 * the `**Label:**text` that models write in any language.
 */
const TIGHT_EMPHASIS = new RegExp(
  [
    `(?<=${MARK})(?=${RUN}(?:${CJK}|\\p{Co}))(?<!(?=\\p{Ps}|\\p{Pi})${MARK})`,
    `(?<=(?=${CJK})(?!\\p{Ps})${MARK})(?=${RUN}[\\p{L}\\p{N}\\p{Co}])`,
    `(?<=(?:(?=\\p{L})${CJK}|\\p{Co})${RUN})(?=${MARK})`,
    `(?<=\\w:)(?=\\*\\*\\w)`,
  ].join("|"),
  "gu",
);

const DUNDER = /(?<!\w)__(?:[a-z][a-z\d_]{0,40}|[A-Z][A-Z\d_]{0,40})__(?!_)/g;

/** Signs that Markdown would swallow, with an example of each. */
const MEANT_LITERALLY = new RegExp(
  [
    /(?<!~)~(?!~)/, // ~2 km
    /(?<!\]\()<(?![a-z]+:[^\s<>]+>|[^\s<>@]+@[^\s<>]+>)/, // List<T>
    DUNDER, // __init__
    /(?<=\$)_|(?<=\w\.)_(?=[a-z])/, // $_.Name, self._cache
    /(?<=[A-Za-z])\[(?=[^\]]{0,80}\]\((?!https?:))/, // handlers[i](event.data)
  ]
    .map(({ source }) => source)
    .join("|"),
  "g",
);

/** Not where the tag is being talked about. */
const LINE_BREAK = /<br ?\/?>(?! (?:tag|element))\n?/gi;
const TAGGED = /<(sub|sup|kbd)>([^<>\n]{1,200})<\/\1>|\[\^([^\]\s]{1,40})\]/g;

export interface Masked {
  text: string;
  /** A piece of `text` as the spans that it stands for. */
  spans(piece: string): Span[];
  /** A piece of `text` as it was written. */
  source(piece: string): string;
}

export interface MaskOptions {
  /** The text is still arriving. */
  unfinished?: boolean;
}

/** Emphasis that opens past the nesting limit is text. The lexer would search the whole rest for each. */
function withinDepth(text: string, hold: (written: string) => string): string {
  let depth = 0;
  return text.replace(/\*+|_+|~~+/g, (run, at: number) => {
    const [before, after] = [text.charAt(at - 1), text.charAt(at + run.length)];
    const opens = /\S/.test(before) ? /\p{Ps}/u.test(before) : /\S/.test(after);
    if (opens && depth >= MOST_DEPTH) return hold(run);
    depth = Math.max(0, depth + (opens ? 1 : -1));
    return run;
  });
}

/**
 * Stars right after a name, a number or a slash begin no emphasis: `w*h*d`, `x**2 + y**2` and
 * `src/*.ts` are meant as written. They may still end one, and `straw**b**erry` stays bold.
 */
function withProductsHeld(text: string, hold: (written: string) => string): string {
  const open = new Map<string, number>();
  return text.replace(/\*+/g, (run, at: number) => {
    const [before, after] = [
      text.charAt(at - 1),
      text.slice(at + run.length, at + run.length + 40),
    ];
    const openedAt = open.get(run);
    const between = /[A-Za-z\d)\]]/.test(before) && /^[A-Za-z\d(]/.test(after);
    const isProduct =
      run === "*"
        ? between && (openedAt === undefined || /\s/.test(text.slice(openedAt, at)))
        : between && open.size === 0 && /^(?:[\d(]|[a-z]\b(?!\*\*))/.test(after);
    const isGlob = open.size === 0 && (before === "/" ? /^[./]/ : /^\/\*/).test(after);
    if (isProduct || isGlob) return hold(run);
    if (run.length > 2 && open.size > 0) open.clear();
    else if (openedAt !== undefined && /\S/.test(before)) open.delete(run);
    else if (/^\S/.test(after)) open.set(run, at);
    return run;
  });
}

/** GFM ends an address only at a space. Here it also ends at a quotation mark, a dash or CJK punctuation. */
function delimited(address: string, before: string, after: string): string {
  if (
    /(?:<|\]\(|\[)$/.test(before) ||
    !(/^[<\P{ASCII}]/u.test(after) || /[‘’–]\p{P}*$/u.test(address))
  )
    return address;
  let end = address.replace(/(?<![.,:;!?'"‘’–])[.,:;!?'"‘’–]+$/, "").length;
  const count = (sign: string): number => address.slice(0, end).split(sign).length;
  if (address.charAt(end - 1) === ")" && count(")") > count("(")) end--;
  const whole = address.slice(0, end);
  return (
    (whole.startsWith("www.") ? `[${whole}](http://${whole})` : `<${whole}>`) + address.slice(end)
  );
}

/** Settles the syntax in which models depart from CommonMark, and hides it from the lexer. */
export function mask(text: string, { unfinished }: MaskOptions): Masked {
  const held: { source: string; span: Span }[] = [];
  const known = new Map<string, string>();
  const heldFor = (char: string): (typeof held)[number] | undefined =>
    held[char.charCodeAt(0) - FIRST_STAND_IN];
  const source = (piece: string): string =>
    piece.replace(STAND_IN, (char) => heldFor(char)?.source ?? char);
  function hold(written: string, span: Span = written): string {
    if (FIRST_STAND_IN + held.length > LAST_STAND_IN) return written;
    const char = known.get(written) ?? String.fromCharCode(FIRST_STAND_IN + held.length);
    if (!known.has(written)) held.push({ source: written, span });
    known.set(written, char);
    return char;
  }
  const plain = (piece: string): string => piece.replace(STAND_IN, (char) => hold(char));

  let masked = "";
  let end = 0;
  for (const { kind, from, to, content } of findLiterals(text)) {
    const written = text.slice(from, to);
    masked += plain(text.slice(end, from));
    end = to;
    if (kind === "escape")
      masked += unfinished && /[([]/.test(content) ? written : hold(written, content);
    else if (kind === "backslash") {
      // A line break, and the stars that end bold text, keep their meaning after it.
      const alone = content === "\n" || text.startsWith("**", from + 1);
      masked += alone ? hold("\\", "\\") + content : hold(written);
    } else if (kind === "code") masked += hold(written, { kind, text: content });
    else if (kind !== "address")
      masked += hold(written, { kind: "math", tex: content, display: kind === "display" });
    else
      masked += plain(
        delimited(written, text.slice(Math.max(0, from - 2), from), text.slice(to, to + 2)),
      );
  }
  masked += plain(text.slice(end));

  if (unfinished) {
    masked = masked.replace(/(?<!`)`+(?!`)([^\n]*)$/, (written, code: string) => {
      const content = source(code).replace(/(?<!`)`+$/, "");
      return content && hold(source(written), { kind: "code", text: content });
    });
    masked = withEmphasisClosed(
      withProductsHeld(withoutUnfinished(masked), hold).replace(DUNDER, (name) => hold(name)),
    );
  }
  masked = masked
    .replace(LINE_BREAK, (written) => hold(written, { kind: "break" }))
    .replace(TAGGED, (written, tag?: "sub" | "sup" | "kbd", content = "", note = "") =>
      hold(source(written), { kind: tag ?? "sup", spans: spans(String(content || note)) }),
    )
    .replace(MEANT_LITERALLY, (sign) => hold(sign));
  masked = withinDepth(withProductsHeld(masked, hold), hold);
  if (/[*~]/.test(masked)) masked = masked.replace(TIGHT_EMPHASIS, () => hold(""));

  function spans(piece: string): Span[] {
    return piece
      .split(/([\ue000-\uf8ff])/)
      .map((part, index) => (index % 2 === 1 ? (heldFor(part)?.span ?? part) : part));
  }
  return { text: masked, spans, source };
}
