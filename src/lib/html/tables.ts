import type Turndown from "turndown";
import { all, oneLine } from "./tidy";

const WIDEST_SPAN = 50;

/** A table of data keeps each value in its column. One that lays a page out is read as blocks. */
export function addTableRules(service: Turndown): void {
  const written = new Map<Element, string>();
  service.addRule("cell", {
    filter: ["td", "th", "caption"],
    replacement(content, cell) {
      written.set(cell, content);
      return `\n\n${content}\n\n`;
    },
  });
  service.addRule("table", {
    filter: (node) => node.localName === "table" && holdsData(node),
    replacement(_, table) {
      const [head = [], ...body] = gridOf(table, (cell) => cellText(written.get(cell) ?? ""));
      const width = body.reduce((most, cells) => Math.max(most, cells.length), head.length);
      const line = (cells: string[]): string =>
        `| ${Array.from({ length: width }, (_, column) => cells[column] ?? "").join(" | ")} |`;
      const lines = [head, Array<string>(width).fill("---"), ...body].map(line);
      const captions = all(table, "caption").map((caption) => oneLine(written.get(caption) ?? ""));
      return `\n\n${[...captions, lines.join("\n")].join("\n\n")}\n\n`;
    },
  });
}

function holdsData(table: Element): boolean {
  return (
    table.getAttribute("role") !== "presentation" &&
    !table.querySelector("table, pre, blockquote, h1, h2") &&
    all(table, "tr").length > 1 &&
    Boolean(table.querySelector("th, td + td"))
  );
}

function cellText(content: string): string {
  const lines = content.split("\n").map(oneLine).filter(Boolean);
  // Here "1." and "-" start no list, and need no escape.
  return lines
    .map((line) => line.replace(/^(\d*)\\(?=[-+.)])/, "$1"))
    .join("<br>")
    .replaceAll("|", "\\|");
}

/** The rows, with an empty cell wherever a wider or taller one reaches. */
function gridOf(table: Element, textOf: (cell: Element) => string): string[][] {
  const rows: string[][] = [];
  /** For each column, how many more rows a cell from above covers. */
  const covered: number[] = [];
  for (const row of all(table, "tr")) {
    const cells: string[] = [];
    for (const cell of Array.from(row.children)) {
      const span = (name: string): number => Math.max(1, Number(cell.getAttribute(name)) || 1);
      while ((covered[cells.length] ?? 0) > 0) cells.push("");
      for (let column = 0; column < Math.min(span("colspan"), WIDEST_SPAN); column++) {
        covered[cells.length] = span("rowspan");
        cells.push(column === 0 ? textOf(cell) : "");
      }
    }
    covered.forEach((count, column) => (covered[column] = count - 1));
    if (cells.length > 0) rows.push(cells);
  }
  return rows;
}
