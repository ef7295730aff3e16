export type Cell = string | number | null;

export interface Column {
  name: string;
  /** Empty for a column whose cells keep their own types. */
  type: "INTEGER" | "REAL" | "TEXT" | "";
}

/** A file's data, ready for SQLite. */
export interface DataTable {
  columns: Column[];
  rows: Cell[][];
  /** What was left out or had to be guessed, in sentences for the user and the model. */
  notes: string[];
}

/** `wanted`, numbered if need be. SQLite ignores case, so `taken` holds, and gains, lower-case names. */
export function uniqueName(wanted: string, taken: Set<string>): string {
  let name = wanted;
  for (let copy = 2; taken.has(name.toLowerCase()); copy++) name = `${wanted}_${copy}`;
  taken.add(name.toLowerCase());
  return name;
}

export function columnNames(headings: readonly string[]): string[] {
  const taken = new Set<string>();
  return headings.map((heading, index) =>
    uniqueName(heading.replace(/\s+/g, " ").trim() || `column${index + 1}`, taken),
  );
}

export function typeOf(cells: readonly Cell[]): Column["type"] {
  const filled = cells.filter((cell) => cell !== null);
  if (filled.every((cell) => typeof cell === "string")) return "TEXT";
  if (filled.every(Number.isInteger)) return "INTEGER";
  return filled.every((cell) => typeof cell === "number") ? "REAL" : "";
}

/** What people and programs write for a value that is not there. */
export const MISSING = /^(|[-–—]|#?n\/?a|null|nan|none|#(div\/0!|value!|ref!|num!|name\?))$/i;

/** A column of texts, as the values that they stand for. */
export interface Reading {
  cells: Cell[];
  /** What was guessed or dropped, as the end of a sentence about the column. */
  note?: string;
}

export function asText(texts: readonly string[]): Cell[] {
  return texts.map((text) => text || null);
}
