import { addLine } from "./add-line";
import { type Blocks, innermost, isInFence, type Links } from "./block";
import { extendCode, isFence, splitAtFence, startFencedCode } from "./code";
import type { Line } from "./line";
import { append, EMPTY, lastOf, replaceLast } from "./sequence";

/** Bounds the work for one line, which inline syntax can make quadratic. */
const LINE_CHARS = 8000;
/** Past this much source the rest is plain text, which takes a fraction of the memory. */
const FORMATTED_CHARS = 1_000_000;
const MOST_LINKS = 500;
/** An unfinished line that may yet become a marker, a rule, a table's dashes or a closing fence. */
const UNDECIDED =
  /^[\s>]*(?:(?:[-*+•]|\d+[.)])\s+)*(?:[\s#*+=_|:`~$\\>-]*|\d+[.)]?|\[[ xX!^]?\]?|\[!\w+)$/;

const UNFINISHED_TAG =
  /^\s*(?:<details[^<>]*>\s*)?<\/?(?:[a-z]{0,7}|(?:details|summary)\s[^<>]*)$/i;

interface Document {
  blocks: Blocks;
  links: Links;
}

/** What the lines before `offset` amount to. */
interface Settled extends Document {
  offset: number;
  /** `offset` is in the middle of a long line. */
  continued: boolean;
}

/** A text and the document that it makes. It is immutable, and the start of the next reading. */
export interface Reading extends Document {
  text: string;
  streaming: boolean;
  /** The budget ran out, so the document holds only the start of the text. */
  behind: boolean;
  settled: Settled;
}

const START: Settled = { blocks: EMPTY, links: {}, offset: 0, continued: false };

interface ReadOptions {
  /** More text will follow, so syntax that is not finished is held back. */
  streaming?: boolean;
  /** A person typed it: only its fences are syntax. */
  typed?: boolean;
  /** If the text begins as this reading's did, only the new lines are parsed. */
  previous?: Reading;
  /** Stops after about this much new text. */
  budgetChars?: number;
}

/**
 * Parses a text's blocks. Only whole lines are ever settled, and each just once, so how the text
 * arrived cannot change the result.
 */
export function readMarkdown(text: string, options: ReadOptions = {}): Reading {
  const { streaming = false, typed = false, previous, budgetChars = Infinity } = options;
  const grew = previous && text.slice(0, previous.text.length) === previous.text;
  let settled = grew ? previous.settled : START;
  const stop = settled.offset + budgetChars;
  for (;;) {
    if (settled.offset >= stop) return { ...settled, text, streaming, behind: true, settled };
    const { line, next } = lineAt(text, settled);
    if (next === undefined) {
      const shown = line.raw && !(streaming && isUndecided(settled.blocks, line));
      const { blocks, links } = shown
        ? take(settled, streaming ? withoutOpening(settled.blocks, line) : line, typed)
        : settled;
      return {
        blocks,
        links: streaming ? settled.links : links,
        text,
        streaming,
        behind: false,
        settled,
      };
    }
    settled = { ...take(settled, line, typed), offset: next, continued: line.cut };
  }
}

/** The line at the offset, and where the next one starts if this one has ended. */
function lineAt(text: string, { offset, continued }: Settled): { line: Line; next?: number } {
  const window = text.slice(offset, offset + LINE_CHARS + 1);
  const lineBreak = window.indexOf("\n");
  const cut = lineBreak < 0 && window.length > LINE_CHARS;
  const length = cut ? cutPoint(window) : lineBreak < 0 ? window.length : lineBreak;
  const raw = window.slice(0, window[length - 1] === "\r" ? length - 1 : length);
  const line = { text: raw, raw, margin: "", from: offset, depth: 0, cut, continued };
  if (cut) return { line, next: offset + length };
  return { line, next: lineBreak < 0 ? undefined : offset + length + 1 };
}

/** After a late space if there is one, and never within a surrogate pair. */
function cutPoint(window: string): number {
  const afterSpace = window.lastIndexOf(" ", LINE_CHARS - 1) + 1;
  if (afterSpace > LINE_CHARS / 2) return afterSpace;
  return /[\udc00-\udfff]/.test(window.charAt(LINE_CHARS)) ? LINE_CHARS - 1 : LINE_CHARS;
}

function isUndecided(blocks: Blocks, { text }: Line): boolean {
  if (isInFence(blocks)) return /^[\s>]*[`~]*$/.test(text);
  return (
    (text.length < 400 && (UNDECIDED.test(text) || UNFINISHED_TAG.test(text))) ||
    isFence(text.replace(/^[\s>]+/, ""))
  );
}

/** A fence at the end of prose that is still arriving may yet turn out to be a code span. */
function withoutOpening(blocks: Blocks, line: Line): Line {
  const prose = isInFence(blocks) ? undefined : splitAtFence(line)?.prose;
  return prose === undefined ? line : { ...line, text: prose, raw: prose };
}

function take({ blocks, links }: Document, line: Line, typed: boolean): Document {
  if (line.from > FORMATTED_CHARS && !isInFence(blocks))
    return { blocks: addPlainLine(blocks, line), links };
  const next = typed ? addTypedLine(blocks, line) : addLine(blocks, line);
  const leaf = line.text.includes("]:") ? innermost(next) : undefined;
  if (leaf?.kind !== "definition" || Object.keys(links).length >= MOST_LINKS)
    return { blocks: next, links };
  const label = leaf.label.trim().replace(/\s+/g, " ").toLowerCase();
  return { blocks: next, links: { [label]: leaf.link, ...links } };
}

function addTypedLine(blocks: Blocks, line: Line): Blocks {
  const last = lastOf(blocks);
  const longer = last?.kind === "code" && extendCode(last, line);
  if (longer) return replaceLast(blocks, longer);
  const { prose = line.text, code } = splitAtFence(line) ?? {};
  const fenced = !line.continued && startFencedCode(line);
  if (fenced) return append(blocks, fenced);
  const text = line.cut ? prose : `${prose}\n`;
  if (last?.kind !== "typed" && !text.trim()) return blocks;
  const next =
    last?.kind === "typed"
      ? replaceLast(blocks, { ...last, text: last.text + text })
      : append(blocks, { kind: "typed", text });
  return code ? append(next, code) : next;
}

/** Short lines are gathered into pieces, so that millions of them make few elements. */
function addPlainLine(blocks: Blocks, line: Line): Blocks {
  const text = line.cut ? line.raw : `${line.raw}\n`;
  const last = lastOf(blocks);
  if (last?.kind !== "plain")
    return append(blocks, { kind: "plain", lines: append(EMPTY, text) }, true);
  const piece = lastOf(last.lines) ?? "";
  const lines =
    piece.length < LINE_CHARS / 2
      ? replaceLast(last.lines, piece + text)
      : append(last.lines, text);
  return replaceLast(blocks, { kind: "plain", lines });
}
