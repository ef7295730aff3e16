import { cellText, toCsv } from "../../tools";

export type Row = readonly unknown[];

export interface Sort {
  column: number;
  direction: "ascending" | "descending";
}

const PLAIN_NUMBER = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;
const FORMULA_START = /^[\t\r\n]|^\s*[-=+@＝＋－＠]/;

export function isNumeric(cell: unknown): boolean {
  return typeof cell === "number" || (typeof cell === "string" && PLAIN_NUMBER.test(cell));
}

/** Numbers by value, then text in natural order. Empty cells stay last, and ties keep their order. */
export function sortRows(rows: readonly Row[], { column, direction }: Sort): Row[] {
  const collator = new Intl.Collator(undefined, { numeric: true });
  const sign = direction === "ascending" ? 1 : -1;
  return rows
    .map((row) => {
      const cell = row[column];
      return { row, text: cellText(cell), number: isNumeric(cell) ? Number(cell) : undefined };
    })
    .sort((a, b) => {
      if (!a.text || !b.text) return Number(!a.text) - Number(!b.text);
      if (a.number !== undefined && b.number !== undefined) return sign * (a.number - b.number);
      if (a.number === b.number) return sign * collator.compare(a.text, b.text);
      return a.number === undefined ? sign : -sign;
    })
    .map(({ row }) => row);
}

/** CSV that a spreadsheet reads as UTF-8, and in which no cell can run as a formula. */
export function spreadsheetCsv(columns: readonly string[], rows: readonly Row[]): string {
  const defuse = (cell: unknown): string => {
    const text = cellText(cell);
    return FORMULA_START.test(text) && !isNumeric(cell) ? `'${text}` : text;
  };
  const lines = [columns, ...rows].map((row) => row.map(defuse));
  return `\uFEFF${toCsv(lines, "\r\n")}\r\n`;
}
