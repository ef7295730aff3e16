import {
  type Block,
  type Blocks,
  type Code,
  type Footnote,
  innermost,
  isInFence,
  type Item,
  type List,
  MOST_DEPTH,
  type Paragraph,
  type Quote,
} from "./block";
import { extendCode, isFence, splitAtFence, startFencedCode, startIndentedCode } from "./code";
import { extendDetails, opensDetails, startDetails } from "./details";
import { turnsAround } from "./direction";
import { endsInsideFormula, extendFormula, startFormula } from "./formula";
import { dedent, indented, indentOf, isBlank, type Line, ownIndent, within } from "./line";
import { append, EMPTY, lastOf, replaceLast } from "./sequence";
import { addRow, startTable } from "./table";

/** A paragraph is parsed again as it grows, so a longer one goes on as a new block. */
const PARAGRAPH_CHARS = 3000;
const HEADING = /^ {0,3}(#{1,6})(?:[ \t]+(.*))?$/;
const UNDERLINE = /^ {0,3}(?:(=+)|-{2,})[ \t]*$/;
const RULE = /^ {0,3}([-*_])(?:[ \t]*\1){2,}[ \t]*$/;
const QUOTE = /^ {0,3}> ?/;
const ALERT = /^\[!(note|tip|important|warning|caution)\]\s*$/i;
const ITEM = /^([ \t]*)([-*+•]|(\d{1,9})[.)])(?:([ \t]+)|$)/;
const TASK = /^\[([ xX])\](?:[ \t]+|$)/;
const FOOTNOTE = /^ {0,3}\[\^([^\]\s]{1,40})\]:[ \t]*(.*)$/;
const LINK_DEFINITION =
  /^ {0,3}\[(?!\^)((?:\\.|[^[\]\\]){1,200})\]:[ \t]*(<?((?:https?:\/|mailto:)[^\s>]+)>?(?:\s+["'(](.*)["')])?)\s*$/;

/** The blocks with one more line of source. Everything but the path to the last block is shared. */
export function addLine(blocks: Blocks, line: Line): Blocks {
  const last = lastOf(blocks);
  if (last?.kind === "paragraph" && last.open) return addToParagraph(blocks, last, line);
  if (last?.kind === "formula") {
    const { formula, rest } = extendFormula(last, line) ?? {};
    if (formula) {
      const extended = replaceLast(blocks, formula);
      return rest ? append(extended, paragraph(rest)) : extended;
    }
  }
  const extended = last && extend(last, line);
  if (extended) return replaceLast(blocks, extended);
  if (isBlank(line)) return blocks;
  if (line.continued) return append(blocks, paragraph(line.text));
  const begun = start(line) ?? startIndentedCode(line);
  if (begun) return append(blocks, begun);
  const { prose = line.text, code } = splitAtFence(line) ?? {};
  return thenCode(append(blocks, paragraph(prose)), code);
}

function thenCode(blocks: Blocks, code: Code | undefined): Blocks {
  return code ? append(blocks, code) : blocks;
}

function paragraph(text: string): Paragraph {
  return { kind: "paragraph", text: text.trimStart(), open: true };
}

/** The block that the line's marker begins, if it has one. */
function start(line: Line): Block | undefined {
  const { text } = line;
  if (line.depth >= MOST_DEPTH) return undefined;
  if (RULE.test(text)) return { kind: "rule" };
  const [, hashes, title = ""] = HEADING.exec(text) ?? [];
  if (hashes)
    return {
      kind: "heading",
      level: hashes.length,
      text: title
        .trim()
        .replace(/(^|\s)#+$/, "")
        .trim(),
    };
  if (QUOTE.test(text)) return startQuote(line);
  return (
    startNote(line) ??
    startList(line) ??
    startFencedCode(line) ??
    startFormula(line) ??
    startDetails(line, addLine)
  );
}

function startNote(line: Line): Block | undefined {
  const [, mark, note = ""] = FOOTNOTE.exec(line.text) ?? [];
  if (mark) return { kind: "footnote", label: mark, blocks: addLine(EMPTY, within(line, note)) };
  const [, label, text = "", href, title] = LINK_DEFINITION.exec(line.text) ?? [];
  return label && href ? { kind: "definition", label, text, link: { href, title } } : undefined;
}

function extendFootnote(note: Footnote, line: Line): Footnote | undefined {
  const nested = isBlank(line) || indentOf(line.text) >= 2 || isInFence(note.blocks);
  if (!nested && !isLazy(note.blocks, line)) return undefined;
  const text = line.continued ? line.text : dedent(line.text, 4);
  return { ...note, blocks: addLine(note.blocks, indented(line, text)) };
}

/** Whether the line begins a block even in the middle of a paragraph. */
function interrupts(line: Line): boolean {
  const { text } = line;
  if (line.depth >= MOST_DEPTH) return false;
  const [marker, , , number] = ITEM.exec(text) ?? [];
  // A sentence can wrap before a year and its full stop.
  if (marker) return marker.length < text.length && (number?.length ?? 0) < 4;
  const marked = [RULE, HEADING, QUOTE, FOOTNOTE, LINK_DEFINITION].some((rule) => rule.test(text));
  return marked || opensDetails(text) || isFence(text) || startFormula(line) !== undefined;
}

function addToParagraph(blocks: Blocks, last: Paragraph, line: Line): Blocks {
  const { text } = line;
  if (isBlank(line)) return replaceLast(blocks, { ...last, open: false });
  const full = line.continued || last.text.length > PARAGRAPH_CHARS;
  if (!line.continued && (full || isFence(text) || !endsInsideFormula(last.text))) {
    const headerAt = last.text.lastIndexOf("\n") + 1;
    const table = startTable(last.text.slice(headerAt), text);
    if (table && headerAt === 0) return replaceLast(blocks, table);
    if (table)
      return append(
        replaceLast(blocks, { ...last, text: last.text.slice(0, headerAt - 1) }),
        table,
      );
    const underline = headerAt === 0 && !/(\$\$|\\\[)\s*$/.test(last.text) && UNDERLINE.exec(text);
    if (underline)
      return replaceLast(blocks, {
        kind: "heading",
        level: underline[1] ? 1 : 2,
        text: last.text.trim(),
      });
    const next = interrupts(line) && start(line);
    if (next) return append(blocks, next);
  }
  const { prose = text, code } = splitAtFence(line) ?? {};
  const longer =
    full || turnsAround(last.text, prose)
      ? append(blocks, { ...paragraph(prose), joined: true }, line.continued)
      : replaceLast(blocks, { ...last, text: `${last.text}\n${prose.trimStart()}` });
  return thenCode(longer, code);
}

/** The block with one more line, or undefined if the line is no part of it. */
function extend(block: Block, line: Line): Block | undefined {
  switch (block.kind) {
    case "code":
      return extendCode(block, line);
    case "quote":
      return extendQuote(block, line);
    case "list":
      return extendList(block, line);
    case "footnote":
      return extendFootnote(block, line);
    case "details":
      return extendDetails(block, line, addLine);
    case "table":
      if (!block.open) return undefined;
      if (isBlank(line)) return { ...block, open: false };
      return line.text.includes("|") && !interrupts(line) ? addRow(block, line.text) : undefined;
    default:
      return undefined;
  }
}

/** A line without its container's marker or indentation still carries on an open paragraph. */
function isLazy(blocks: Blocks, line: Line): boolean {
  if (line.continued) return true;
  const leaf = innermost(blocks);
  return leaf?.kind === "paragraph" && leaf.open && !interrupts(line) && !/^\s*\|/.test(line.text);
}

function startQuote(line: Line): Quote {
  const text = line.text.replace(QUOTE, "");
  const alert = ALERT.exec(text)?.[1]?.toLowerCase();
  const blocks = alert ? EMPTY : addLine(EMPTY, within(line, text));
  return { kind: "quote", blocks, open: true, alert };
}

function extendQuote(quote: Quote, line: Line): Quote | undefined {
  if (!quote.open) return undefined;
  if (isBlank(line)) return { ...quote, open: false };
  const marked = !line.continued && QUOTE.test(line.text);
  if (!marked && !isLazy(quote.blocks, line)) return undefined;
  const text = marked ? line.text.replace(QUOTE, "") : line.text;
  return { ...quote, blocks: addLine(quote.blocks, within(line, text)) };
}

function startList(line: Line): List | undefined {
  const [lead, space = "", marker = "", number, gap = ""] = ITEM.exec(line.text) ?? [];
  if (!lead || RULE.test(line.text)) return undefined;
  const markerIndent = ownIndent({ ...line, text: space });
  const contentIndent = markerIndent + marker.length + Math.min(4, indentOf(gap) || 1);
  const content = line.text.slice(lead.length);
  const [box = "", tick] = TASK.exec(content) ?? [];
  const item: Item = {
    blocks: addLine(EMPTY, indented(line, content.slice(box.length))),
    number: number ? Number(number) : undefined,
    checked: tick === undefined ? undefined : tick !== " ",
    markerIndent,
    contentIndent,
  };
  const counts = item.number !== undefined && item.number <= 1;
  return { kind: "list", start: item.number, counts, items: append(EMPTY, item) };
}

/**
 * Looser than CommonMark, as models are: two columns of indentation nest under any marker, and a
 * fence or formula that began in an item keeps its lines however little they are indented.
 */
function extendList(list: List, line: Line): List | undefined {
  const item = lastOf(list.items);
  if (!item) return undefined;
  const leaf = innermost(item.blocks);
  const verbatim = (leaf?.kind === "code" ? leaf.fence : leaf?.kind === "formula") && isOpen(leaf);
  const nested = ownIndent(line) >= item.markerIndent + 2;
  const lazy = (): boolean => !isNextItem(item, line) && isLazy(item.blocks, line);
  if (verbatim || nested || isBlank(line) || lazy()) {
    // The item's least indented line sets its margin, so what is indented further still nests.
    const sets = nested && !verbatim && !isBlank(line) && !line.continued;
    const contentIndent = Math.min(item.contentIndent, sets ? ownIndent(line) : Infinity);
    const text = line.continued ? line.text : dedent(line.text, contentIndent);
    const blocks = addLine(item.blocks, indented(line, text));
    if (blocks === item.blocks) return list;
    return { ...list, items: replaceLast(list.items, { ...item, blocks, contentIndent }) };
  }
  const next = startList(line);
  const sibling = next && lastOf(next.items);
  if (!sibling || (next.start === undefined) !== (list.start === undefined)) return undefined;
  const counts = list.counts && sibling.number === list.start;
  return { ...list, counts, items: append(list.items, sibling) };
}

/** An empty item, or one numbered like a year, begins no list in a paragraph. It does carry one on. */
function isNextItem(item: Item, line: Line): boolean {
  const [marker, , , number] = (!line.continued && ITEM.exec(line.text)) || [];
  if (!marker || (number === undefined) !== (item.number === undefined)) return false;
  return Number(number ?? 0) < 1000 || (item.number ?? 0) >= 999;
}

function isOpen(block: Block | undefined): boolean {
  return block !== undefined && "open" in block && block.open;
}
