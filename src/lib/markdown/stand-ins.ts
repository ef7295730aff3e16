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

/** Signs that Markdown would swallow, with an example of each. */
const MEANT_LITERALLY = new RegExp(
  [
    /(?<!~)~(?!~)/, // ~2 km
    /(?<!\]\()<(?![a-z]+:[^\s<>]+>|[^\s<>@]+@[^\s<>]+>)/, // List<T>
    /(?<=\d)\*(?=\d)/, // 2*3*4
    /__(?=[a-z]+__(?:\.py|\())|(?<=\.)__(?=[a-z]+__)/, // __init__.py
    /(?<=[A-Za-z])\[(?=[^\]]{0,80}\]\((?!https?:))/, // handlers[i](event.data)
  ]
    .map(({ source }) => source)
    .join("|"),
  "g",
);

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
  /** In a table's cell, where `<br>` is the only way to break a line. */
  inCell?: boolean;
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

/** Settles the syntax in which models depart from CommonMark, and hides it from the lexer. */
export function mask(text: string, { unfinished, inCell }: MaskOptions): Masked {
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
    else if (kind === "code") masked += hold(written, { kind, text: content });
    else if (kind !== "address")
      masked += hold(written, { kind: "math", tex: content, display: kind === "display" });
    else {
      // GFM ends an address only at a space, which CJK text does not have.
      const endsAtCjk =
        /[\u3000-\uffef]/.test(text.charAt(to)) && !/[(<]/.test(text.charAt(from - 1));
      masked += endsAtCjk ? `<${plain(written)}>` : plain(written);
    }
  }
  masked += plain(text.slice(end));

  if (unfinished) {
    masked = masked.replace(/(?<!`)`+(?!`)([^\n]*)$/, (written, code: string) => {
      const content = source(code).replace(/(?<!`)`+$/, "");
      return content && hold(source(written), { kind: "code", text: content });
    });
    masked = withEmphasisClosed(withoutUnfinished(masked));
  }
  if (inCell) masked = masked.replace(/<br ?\/?>/gi, "\n");
  masked = masked
    .replace(TAGGED, (written, tag?: "sub" | "sup" | "kbd", content = "", note = "") =>
      hold(source(written), { kind: tag ?? "sup", spans: spans(String(content || note)) }),
    )
    .replace(MEANT_LITERALLY, (sign) => hold(sign));
  masked = withinDepth(masked, hold);
  if (/[*~]/.test(masked)) masked = masked.replace(TIGHT_EMPHASIS, () => hold(""));

  function spans(piece: string): Span[] {
    return piece
      .split(/([\ue000-\uf8ff])/)
      .map((part, index) => (index % 2 === 1 ? (heldFor(part)?.span ?? part) : part));
  }
  return { text: masked, spans, source };
}
