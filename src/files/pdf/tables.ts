import { markdownTable } from "../office/markup";
import type { Cell, Line } from "./lines";

/** With two, a page set in columns or a list with hanging numbers would pass for a table. */
const FEWEST_COLUMNS = 3;
/** A cell that wraps puts so many lines of its own between the rows. */
const MOST_WRAPPED_LINES = 3;

type Span = Pick<Cell, "left" | "right">;

/** Negative if they are apart. */
const overlap = (a: Span, b: Span): number => Math.min(a.right, b.right) - Math.max(a.left, b.left);

/** The cells by height on the page, since a table with wrapped cells is written cell by cell. */
function rowsOf(lines: readonly Line[]): Cell[][] {
  const rows: Line[] = [];
  for (const line of lines.toSorted((a, b) => b.baseline - a.baseline)) {
    const last = rows.at(-1);
    if (last && last.baseline - line.baseline < line.size / 2) last.cells.push(...line.cells);
    else rows.push({ ...line, cells: [...line.cells] });
  }
  return rows.map(({ cells }) => cells.sort((a, b) => a.left - b.left));
}

/** The fullest rows say where the columns are. Undefined if they do not agree. */
function columnsOf(rows: readonly Cell[][]): Span[] | undefined {
  const count = Math.max(...rows.map(({ length }) => length));
  const full = rows.filter(({ length }) => length === count);
  const columns: Span[] = [];
  // Rows of the same length can still lack different cells, so spans are joined only where they meet.
  const cells = full.flat().sort((a, b) => a.left - b.left);
  for (const { left, right } of cells) {
    const last = columns.at(-1);
    if (last && left < last.right) last.right = Math.max(last.right, right);
    else columns.push({ left, right });
  }
  // A heading on the left and numbers on the right of one column never meet, and never share a row.
  const byIndex = Array.from({ length: count }, (_, at) => ({
    left: Math.min(...full.map((row) => row[at]?.left ?? 0)),
    right: Math.max(...full.map((row) => row[at]?.right ?? 0)),
  }));
  const agree = byIndex.every((span, at) => span.left >= (byIndex[at - 1]?.right ?? -Infinity));
  if (count < FEWEST_COLUMNS || columns.length < count) return undefined;
  return agree ? byIndex : columns;
}

function tableOf(lines: readonly Line[]): string | undefined {
  const rows = rowsOf(lines);
  const columns = rows.filter(({ length }) => length > 1).length > 1 && columnsOf(rows);
  if (!columns) return undefined;
  for (const cell of rows.flat()) {
    if (cell.right < (columns[0]?.left ?? 0)) columns.unshift(cell);
    else if (cell.left > (columns.at(-1)?.right ?? 0)) columns.push(cell);
  }
  return markdownTable(
    rows.map((row) => {
      const texts = columns.map(() => "");
      for (const cell of row) {
        const fits = columns.map((column) => overlap(column, cell));
        const at = fits.indexOf(Math.max(...fits));
        texts[at] = `${texts[at]} ${cell.text.trim()}`.trim();
      }
      return texts;
    }),
  );
}

/** The index after the last line of the run of rows that starts at `from`. */
function endOfRows(lines: readonly Line[], from: number): number {
  let end = from;
  for (let at = from; at <= end + MOST_WRAPPED_LINES; at++) {
    const [line, before] = [lines[at], lines[at - 1]];
    if (!line || line.hasField) break;
    if (at > from && before && Math.abs(before.baseline - line.baseline) > line.size * 4) break;
    const [cell, second] = line.cells;
    if (second) end = at + 1;
    // Prose, or a caption, runs across the columns.
    else if (
      at === from ||
      (cell &&
        lines
          .slice(from, end)
          .some(({ cells }) => cells.filter((other) => overlap(cell, other) > 0).length > 1))
    )
      break;
    else if (at === end && cell && cell.left > (lines[from]?.cells[0]?.right ?? 0)) end = at + 1;
  }
  return end;
}

/** A page's text. Rows become a table, in which an empty cell keeps its place. */
export function layOut(lines: readonly Line[]): { text: string; hasTable: boolean } {
  const blocks: string[] = [];
  let hasTable = false;
  for (let from = 0, end: number; from < lines.length; from = end) {
    end = Math.max(from + 1, endOfRows(lines, from));
    const run = lines.slice(from, end);
    const table = run.length > 1 ? tableOf(run) : undefined;
    hasTable ||= Boolean(table);
    blocks.push(
      table
        ? `\n${table}\n`
        : run.map(({ cells }) => cells.map(({ text }) => text).join(" ")).join("\n"),
    );
  }
  return { text: blocks.join("\n").trim(), hasTable };
}
