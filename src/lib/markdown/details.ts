import { type Blocks, type Details, isInFence } from "./block";
import { isBlank, type Line, within } from "./line";
import { EMPTY, lastOf } from "./sequence";

type AddLine = (blocks: Blocks, line: Line) => Blocks;

/** With words after it, the tag is being talked about. */
const OPENER = /^ {0,3}<details(?:\s[^<>]*)?>\s*(?=$|<summary)/i;
const SUMMARY = /^\s*<summary(?:\s[^<>]*)?>/i;
const CLOSER = /<\/details>\s*$/i;
/** A summary that is not closed within this much text has ended all the same. */
const SUMMARY_CHARS = 1000;
const MARKS: Record<string, string> = { b: "**", strong: "**", i: "*", em: "*", code: "`" };

export function opensDetails(text: string): boolean {
  return OPENER.test(text);
}

export function startDetails(line: Line, addLine: AddLine): Details | undefined {
  const [opener] = OPENER.exec(line.text) ?? [];
  if (!opener) return undefined;
  const empty: Details = { kind: "details", summary: "", blocks: EMPTY, at: "start" };
  return extendDetails(empty, { ...line, text: line.text.slice(opener.length) }, addLine);
}

/** The element with one more line, or undefined once it has ended. */
export function extendDetails(details: Details, line: Line, addLine: AddLine): Details | undefined {
  const { at, blocks } = details;
  const { text } = line;
  if (at === "end") return undefined;
  if (at === "start") {
    if (isBlank(line)) return details;
    const [tag = ""] = SUMMARY.exec(text) ?? [];
    const rest = { ...line, text: text.slice(tag.length) };
    return extendDetails({ ...details, at: tag ? "summary" : "body" }, rest, addLine);
  }
  if (at === "summary") {
    const [words = "", ...after] = text.split(/<\/summary>/i);
    const summary = `${details.summary} ${asMarkdown(words.trim())}`.trim();
    if (after.length === 0)
      return { ...details, summary, at: summary.length > SUMMARY_CHARS ? "body" : at };
    const rest = { ...line, text: after.join("</summary>").trimStart() };
    return extendDetails({ ...details, summary, at: "body" }, rest, addLine);
  }
  const inner = lastOf(blocks);
  const isInnermost = inner?.kind !== "details" || inner.at === "end";
  const ends = isInnermost && CLOSER.test(text) && !opensDetails(text) && !isInFence(blocks);
  const content = ends ? text.replace(CLOSER, "") : text;
  const longer = addLine(blocks, within(line, content, line.margin));
  return { ...details, blocks: longer, at: ends ? "end" : at };
}

/** GitHub reads no Markdown in a summary, so writers use tags there. */
function asMarkdown(html: string): string {
  return html.replace(
    /<\/?(b|strong|i|em|code|h\d)>/gi,
    (_, tag: string) => MARKS[tag.toLowerCase()] ?? "",
  );
}
