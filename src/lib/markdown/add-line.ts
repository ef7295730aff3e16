import {
  type Block,
  type Blocks,
  type Item,
  type List,
  MOST_DEPTH,
  type Paragraph,
  type Quote,
} from "./block";
import { extendCode, isFence, startFencedCode, startIndentedCode } from "./code";
import { endsInsideFormula, extendFormula, startFormula } from "./formula";
import { dedent, indentOf, isBlank, type Line, within } from "./line";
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
export const LINK_DEFINITION =
  /^ {0,3}\[([^\]^][^\]]{0,200})\]:[ \t]*(<?((?:https?:\/|mailto:)[^\s>]+)>?(?:\s+["'(].*)?)\s*$/;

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
  return append(blocks, start(line) ?? startIndentedCode(line) ?? paragraph(line.text));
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
    return { kind: "heading", level: hashes.length, text: title.trim().replace(/(^|\s)#+$/, "") };
  if (QUOTE.test(text)) return startQuote(line);
  const [, label, note = ""] = FOOTNOTE.exec(text) ?? LINK_DEFINITION.exec(text) ?? [];
  if (label) return { kind: "note", label, text: note };
  return startList(line) ?? startFencedCode(line) ?? startFormula(line);
}

/** Whether the line begins a block even in the middle of a paragraph. */
function interrupts(line: Line): boolean {
  const { text } = line;
  if (line.depth >= MOST_DEPTH) return false;
  const [marker, , , number] = ITEM.exec(text) ?? [];
  // A sentence can wrap before a year and its full stop.
  if (marker) return marker.length < text.length && (number?.length ?? 0) < 4;
  const marked = [RULE, HEADING, QUOTE, FOOTNOTE, LINK_DEFINITION].some((rule) => rule.test(text));
  return marked || isFence(text) || startFormula(line) !== undefined;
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
      return replaceLast(blocks, { kind: "heading", level: underline[1] ? 1 : 2, text: last.text });
    const next = interrupts(line) && start(line);
    if (next) return append(blocks, next);
  }
  if (full) return append(blocks, { ...paragraph(text), joined: true }, line.continued);
  return replaceLast(blocks, { ...last, text: `${last.text}\n${text.trimStart()}` });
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
    case "table":
      if (!block.open) return undefined;
      if (isBlank(line)) return { ...block, open: false };
      return line.text.includes("|") && !interrupts(line) ? addRow(block, line.text) : undefined;
    default:
      return undefined;
  }
}

/** The block that the last line went to. */
export function innermost(blocks: Blocks): Block | undefined {
  const last = lastOf(blocks);
  if (last?.kind === "quote") return last.open ? innermost(last.blocks) : undefined;
  return last?.kind === "list" ? innermost(lastOf(last.items)?.blocks ?? EMPTY) : last;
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
  const markerIndent = indentOf(space);
  const contentIndent = markerIndent + marker.length + Math.min(4, indentOf(gap) || 1);
  const content = line.text.slice(lead.length);
  const [box = "", tick] = TASK.exec(content) ?? [];
  const item: Item = {
    blocks: addLine(EMPTY, within(line, content.slice(box.length))),
    checked: tick === undefined ? undefined : tick !== " ",
    markerIndent,
    contentIndent,
  };
  return { kind: "list", start: number ? Number(number) : undefined, items: append(EMPTY, item) };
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
  const nested = indentOf(line.text) >= item.markerIndent + 2;
  if (verbatim || nested || isBlank(line) || isLazy(item.blocks, line)) {
    // The item's least indented line sets its margin, so what is indented further still nests.
    const sets = nested && !verbatim && !isBlank(line) && !line.continued;
    const contentIndent = Math.min(item.contentIndent, sets ? indentOf(line.text) : Infinity);
    const text = line.continued ? line.text : dedent(line.text, contentIndent);
    const blocks = addLine(item.blocks, within(line, text));
    if (blocks === item.blocks) return list;
    return { ...list, items: replaceLast(list.items, { ...item, blocks, contentIndent }) };
  }
  const next = startList(line);
  const sibling = next && lastOf(next.items);
  if (!sibling || (next.start === undefined) !== (list.start === undefined)) return undefined;
  return { ...list, items: append(list.items, sibling) };
}

function isOpen(block: Block | undefined): boolean {
  return block !== undefined && "open" in block && block.open;
}
