import { type Code, languageOf } from "./block";
import { dedent, indentOf, isBlank, type Line } from "./line";
import { append, EMPTY } from "./sequence";

const CODE_INDENT = 4;
const FENCE = /^[ \t]*(`{3,}(?=[^`]*$)|~{3,}(?=[^~]*$))(.*)$/;

export function isFence(text: string): boolean {
  return FENCE.test(text);
}

function emptyCode(line: Line, fence: string, info: string): Code {
  const content = fence ? line.text.trimStart() : line.text;
  const lead = line.raw.slice(0, line.raw.length - content.length);
  const from = line.from + lead.length;
  const source = { from, to: from + content.length, prefix: lead.replace(/[^>\t]/g, " ") };
  const indent = fence ? indentOf(line.text) : CODE_INDENT;
  return { kind: "code", info, lines: EMPTY, open: true, fence, indent, inner: 0, gap: "", source };
}

export function startFencedCode(line: Line): Code | undefined {
  const [, fence, info = ""] = FENCE.exec(line.text) ?? [];
  return fence ? emptyCode(line, fence, info.trim()) : undefined;
}

export function startIndentedCode(line: Line): Code | undefined {
  return indentOf(line.text) >= CODE_INDENT ? withLine(emptyCode(line, "", ""), line) : undefined;
}

function reaching(code: Code, line: Line): Code {
  return { ...code, source: { ...code.source, to: line.from + line.raw.length } };
}

function withLine(code: Code, line: Line): Code {
  let { lines } = code;
  for (const blank of code.gap) lines = append(lines, blank);
  const text = line.continued ? line.text : dedent(line.text, code.indent);
  lines = append(lines, line.cut ? text : `${text}\n`, line.continued);
  return { ...reaching(code, line), lines, gap: "" };
}

/** The block with one more line, or undefined if the line is no part of it. */
export function extendCode(code: Code, line: Line): Code | undefined {
  if (!code.open) return undefined;
  if (line.continued) return withLine(code, line);
  if (!code.fence) {
    if (isBlank(line)) return { ...code, gap: `${code.gap}\n` };
    return indentOf(line.text) >= CODE_INDENT ? withLine(code, line) : undefined;
  }
  const [, fence, info] = FENCE.exec(line.text) ?? [];
  if (!fence?.startsWith(code.fence) || indentOf(line.text) >= code.indent + CODE_INDENT)
    return withLine(code, line);
  // Models put fences inside a `markdown` fence without making the outer one longer.
  if (info?.trim()) {
    const nests = ["markdown", "md", "mdx"].includes(languageOf(code));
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
  for (const [, run = ""] of content.matchAll(new RegExp(`^[ \\t]*(${mark}{3,})`, "gm")))
    length = Math.max(length, run.length + 1);
  const fence = mark.repeat(length);
  const lineBreak = markdown.includes("\r\n") ? "\r\n" : "\n";
  const lines = [fence + code.info, ...content.split("\n"), fence];
  return markdown.slice(0, from) + lines.join(lineBreak + prefix) + markdown.slice(to);
}
