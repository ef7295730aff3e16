import { type Code, languageOf } from "./block";
import { dedent, indentOf, isBlank, type Line } from "./line";
import { append, EMPTY, itemsOf, type Sequence } from "./sequence";

const CODE_INDENT = 4;
/** More of them end indented code. */
const MOST_BLANK_LINES = 100;
const FENCE = /^[ \t]*(`{3,}(?=[^`]*$)|~{3,}(?!~)(?=[^~]*$|\s))(.*)$/;
/** After a colon, or with a language: "Try this: ```python". */
const FENCE_AFTER_PROSE =
  /(?:(?<=[:：]\**\s{0,3})`{3,}|(?<!`)`{3,}[a-z][\w+#.-]{0,20}|(?<!`)`{3,}[A-Z]\w{0,20})\s*$/;

export function isFence(text: string): boolean {
  return FENCE.test(text);
}

/** `content` is the end of the line, from where the block starts. */
function emptyCode(line: Line, content: string, fence: string, info: string): Code {
  const lead = line.raw.slice(
    0,
    line.raw.length - (fence ? line.text.trimStart() : content).length,
  );
  const to = line.from + line.raw.length;
  const source = { from: to - content.length, to, prefix: lead.replace(/[^>\t]/g, " ") };
  const indent = fence ? indentOf(line.margin + line.text) : indentOf(line.margin) + CODE_INDENT;
  return {
    kind: "code",
    info,
    lines: EMPTY,
    open: true,
    fence,
    fenceIndent: indent,
    indent,
    inner: 0,
    gap: [],
    source,
  };
}

export function startFencedCode(line: Line, content = line.text.trimStart()): Code | undefined {
  const [, fence, info = ""] = FENCE.exec(content) ?? [];
  return fence ? emptyCode(line, content, fence, info.trim()) : undefined;
}

/** The prose of a line that ends in an opening fence, and the block that the fence begins. */
export function splitAtFence(line: Line): { prose: string; code: Code } | undefined {
  const at = line.cut ? -1 : line.text.indexOf("```");
  if (at <= 0 || FENCE_AFTER_PROSE.exec(line.text)?.index !== at) return undefined;
  const prose = line.text.slice(0, at).trimEnd();
  const code = prose.split("`").length % 2 === 1 && startFencedCode(line, line.text.slice(at));
  return prose && code ? { prose, code } : undefined;
}

export function startIndentedCode(line: Line): Code | undefined {
  if (indentOf(line.text) < CODE_INDENT) return undefined;
  return withLine(emptyCode(line, line.text, "", ""), line);
}

function reaching(code: Code, line: Line): Code {
  return { ...code, source: { ...code.source, to: line.from + line.raw.length } };
}

/**
 * Models indent a fence under a list item, and often not the code in it. Unless the code begins
 * right under its fence, the least indented line sets the margin, and earlier lines get theirs back.
 */
function withMargin(code: Code, text: string): Code {
  if (!code.fence || code.aligned || text.trim() === "") return code;
  const indent = indentOf(text);
  const aligned = code.aligned ?? indent === code.indent;
  if (indent >= code.indent) return { ...code, aligned };
  let lines: Sequence<string> = EMPTY;
  let starts = true;
  for (const piece of itemsOf(code.lines)) {
    const back = starts && piece.trim() ? " ".repeat(code.indent - indent) : "";
    lines = append(lines, back + piece, !starts);
    starts = piece.endsWith("\n");
  }
  return { ...code, aligned, indent, lines };
}

function withLine(before: Code, line: Line): Code {
  const { text } = line;
  const code = line.continued ? before : withMargin(before, line.margin + text);
  let { lines } = code;
  for (const blank of code.gap) lines = append(lines, blank);
  const own = line.continued ? text : dedent(line.margin + text, code.indent);
  lines = append(lines, line.cut ? own : `${own}\n`, line.continued);
  return { ...reaching(code, line), lines, gap: [] };
}

function isMarkdown(code: Code): boolean {
  return ["markdown", "md", "mdx"].includes(languageOf(code));
}

/** The closing fence follows the last statement directly. After a space or a quote it is part of the code. */
function endsInFence(code: Code, { text, cut }: Line): boolean {
  const at = code.fence === "```" && !cut ? text.indexOf("`") : -1;
  return at > 0 && /^[\w)\]};]```\s*$/.test(text.slice(at - 1)) && !isMarkdown(code);
}

/** The block with one more line, or undefined if the line is no part of it. */
export function extendCode(code: Code, line: Line): Code | undefined {
  if (!code.open) return undefined;
  if (line.continued) return withLine(code, line);
  if (!code.fence) {
    if (!isBlank(line))
      return indentOf(line.text) >= CODE_INDENT ? withLine(code, line) : undefined;
    if (code.gap.length >= MOST_BLANK_LINES) return { ...code, open: false };
    return { ...code, gap: [...code.gap, `${dedent(line.text, CODE_INDENT)}\n`] };
  }
  const [, fence, info] = FENCE.exec(line.text) ?? [];
  const deep = indentOf(line.margin + line.text) >= code.fenceIndent + CODE_INDENT;
  if (endsInFence(code, line)) {
    const text = line.text.trimEnd().slice(0, -code.fence.length);
    return { ...withLine(code, { ...line, text }), open: false };
  }
  if (!fence?.startsWith(code.fence) || deep) return withLine(code, line);
  // Models put fences inside a `markdown` fence without making the outer one longer.
  if (info?.trim()) {
    const nests = isMarkdown(code);
    return withLine(nests ? { ...code, inner: code.inner + 1 } : code, line);
  }
  if (code.inner > 0) return withLine({ ...code, inner: code.inner - 1 }, line);
  return { ...reaching(code, line), open: false };
}

/** The Markdown that `code` was read from, with other content in that block and nothing else changed. */
export function replaceCode(markdown: string, code: Code, content: string): string {
  const { from, to, prefix } = code.source;
  const mark = code.fence.startsWith("~") ? "~" : "`";
  let length = Math.max(3, code.fence.length);
  for (const [, run = ""] of content.matchAll(new RegExp(`(${mark}{3,})`, "g")))
    length = Math.max(length, run.length + 1);
  const fence = mark.repeat(length);
  const lineBreak = markdown.includes("\r\n") ? "\r\n" : "\n";
  const lines = [fence + code.info, ...content.split("\n"), fence];
  return markdown.slice(0, from) + lines.join(lineBreak + prefix) + markdown.slice(to);
}
