import type { Blocks } from "./block";
import { readMarkdown } from "./document";
import { findLiterals } from "./literals";

const TAG = /<(\/?)(ul|ol|li|br|details)(?:\s[^<>]*|\/)?>/gi;
const MARKER = String.raw`\s*(?:[-*+•]|\d{1,2}[.)])\s`;
const HAS_BLOCKS = new RegExp(`<li[\\s>][^]*</[uo]l>|</details>|<br\\s?/?>${MARKER}`, "i");

/**
 * The blocks of a table's cell that holds a list or `<details>`, which a row can only spell with
 * tags: `<ul><li>a</li></ul>` or `- a<br>- b`. Undefined for a cell of inline text.
 */
export function blocksOfCell(cell: string): Blocks | undefined {
  if (!HAS_BLOCKS.test(cell)) return undefined;
  const literals = findLiterals(cell).filter(({ kind }) => kind === "code");
  const markers: string[] = [];
  const indent = (depth: number): string => `\n${"   ".repeat(Math.max(0, depth))}`;
  const lines = cell.replace(TAG, (written, closes: string, name: string, at: number) => {
    if (literals.some(({ from, to }) => from <= at && at < to)) return written;
    switch (closes + name.toLowerCase()) {
      case "ul":
      case "ol":
        markers.push(/ul/i.test(name) ? "- " : "1. ");
        return "";
      case "/ul":
      case "/ol":
        markers.pop();
        return `\n${indent(markers.length)}`;
      case "li":
        return indent(markers.length - 1) + (markers.at(-1) ?? "- ");
      case "br":
        return indent(markers.length);
      case "details":
        return "\n<details>\n";
      case "/details":
        return "\n</details>\n";
      default:
        return "";
    }
  });
  return lines === cell ? undefined : readMarkdown(lines).blocks;
}
