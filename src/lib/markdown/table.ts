import type { Alignment, Table } from "./block";
import { findLiterals } from "./literals";
import { append, EMPTY } from "./sequence";

/** Short rows are filled up, so the number of columns multiplies the work for each line. */
const MOST_COLUMNS = 100;

function split(row: string, keepsPipe: (index: number) => boolean): string[] {
  const cells: string[] = [];
  let from = 0;
  for (const { index } of row.matchAll(/(?<!\\)\|/g)) {
    if (keepsPipe(index)) continue;
    if (index > 0) cells.push(row.slice(from, index));
    from = index + 1;
  }
  if (from < row.length) cells.push(row.slice(from));
  return cells.map((cell) => unescapePipes(cell.trim()));
}

/** In a formula, `\|` that come in pairs are TeX's double bars, as in `\|v\|`. */
function unescapePipes(cell: string): string {
  if (!cell.includes("\\|")) return cell;
  const norms = findLiterals(cell).filter(
    ({ kind, content }) =>
      (kind === "math" || kind === "display") && content.split("\\|").length % 2 === 1,
  );
  return cell.replace(/\\\|/g, (written, at: number) =>
    norms.some(({ from, to }) => from < at && at < to) ? written : "|",
  );
}

/** Models seldom escape the pipes in `a || b` and `$|x|$`; a surplus of cells gives them away. */
function cellsOf(text: string, columns: number): string[] {
  const row = text.trim();
  const cells = split(row, () => false);
  if (cells.length <= columns) return cells;
  const literals = findLiterals(row);
  return split(row, (index) => literals.some(({ from, to }) => from < index && index < to));
}

function alignmentOf(cell: string): Alignment {
  if (!cell.endsWith(":")) return "start";
  return cell.startsWith(":") ? "center" : "end";
}

/** An empty table, if the two lines are a header and the row of dashes that fits it. */
export function startTable(header: string, delimiter: string): Table | undefined {
  if (!delimiter.includes("|") || !/^[\s|:-]+$/.test(delimiter)) return undefined;
  const marks = split(delimiter.trim(), () => false);
  if (marks.length === 0 || !marks.every((mark) => /^:?-+:?$/.test(mark))) return undefined;
  const head = cellsOf(header, marks.length);
  const fits = head.length === marks.length || (head.length > 1 && header.trim().startsWith("|"));
  if (!fits || head.length > MOST_COLUMNS) return undefined;
  const align = head.map((_, column) => alignmentOf(marks[column] ?? ""));
  return { kind: "table", head, align, rows: EMPTY, open: true };
}

/** Cells past the last column join it, so that no text is lost. */
export function addRow(table: Table, text: string): Table {
  const last = table.head.length - 1;
  const cells = cellsOf(text, last + 1);
  const row = table.head.map((_, column) =>
    column < last ? (cells[column] ?? "") : cells.slice(last).join(" | "),
  );
  return { ...table, rows: append(table.rows, row) };
}
