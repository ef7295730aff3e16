/** Cells that are shown as one, by their rows and columns from 0. Both ends are included. */
export interface Merge {
  top: number;
  left: number;
  bottom: number;
  right: number;
}

/** A row that holds something. */
export interface Line {
  /** Without the space around them. */
  cells: string[];
  /** Its index in the grid. */
  row: number;
  /** How many of its cells hold something. */
  filled: number;
  /** An empty row is above it. */
  gap: boolean;
  /** Those that start in it. */
  merges: Merge[];
}

export type Kind = "none" | "label" | "year" | "number" | "date";

const NONE = /^(?:|[-–—?]|#?n\/?a|null|nan|none|#[a-z/0]+[!?])$/i;
const DATE =
  /^(?:\d{1,4}[./-]\d\d?[./-]\d{1,4}|\d\d?[ -]\p{L}{3,9}\.?[ -]\d{2,4}|\p{L}{3,9}\.? \d\d?, \d{4})(?:,?[ T]\d\d?:.*)?$/u;
const NUMBER = /^[-+−(\p{Sc} ]*[.,]?\d[\d\s.,:'’]*(?:e[-+]?\d+)?[-%)\p{Sc}\s]*$|^=[A-Z($]/u;

export function kindOf(cell = ""): Kind {
  if (NONE.test(cell)) return "none";
  if (/^(?:19|20)\d\d$/.test(cell)) return "year";
  if (DATE.test(cell)) return "date";
  return NUMBER.test(cell.toLowerCase()) || NUMBER.test(cell) ? "number" : "label";
}

export function isValue(kind: Kind): boolean {
  return kind !== "none" && kind !== "label";
}

/** What all the lines have in a column. Values of several kinds count as numbers. */
export function kindBelow(lines: readonly Line[], column: number): Kind {
  const kinds = lines.map(({ cells }) => kindOf(cells[column])).filter((kind) => kind !== "none");
  const values = kinds.filter(isValue);
  if (values.length * 2 <= kinds.length) return kinds.length > 0 ? "label" : "none";
  return new Set(values).size === 1 ? (values[0] ?? "number") : "number";
}

/** Whether the line could be a header: it has names, and no amounts. */
export function isLabels(line: Line | undefined): line is Line {
  const kinds = line?.cells.map(kindOf) ?? [];
  return !kinds.includes("number") && (kinds.includes("label") || kinds.includes("year"));
}

export function linesOf(grid: readonly (readonly string[])[], merges: readonly Merge[]): Line[] {
  const starting = new Map<number, Merge[]>();
  for (const merge of merges) starting.set(merge.top, [...(starting.get(merge.top) ?? []), merge]);
  const lines: Line[] = [];
  grid.forEach((texts, row) => {
    const cells = texts.map((text) => text.trim());
    const filled = cells.filter(Boolean).length;
    const gap = row > (lines.at(-1)?.row ?? row) + 1;
    if (filled > 0) lines.push({ cells, row, filled, gap, merges: starting.get(row) ?? [] });
  });
  return lines;
}
