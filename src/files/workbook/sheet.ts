import { type CellObject, utils, type WorkSheet } from "@e965/xlsx";
import { findTables, type FoundTable } from "../../lib/tables";
import { Refusal } from "../contents";
import { cellText, type CellText } from "./cells";

/** Rows times columns. A few cells far apart make a small file and a vast table. */
const MOST_CELLS = 50_000_000;

export interface Sheet {
  tables: FoundTable[];
  /** Sentences on what the tables cannot hold: comments and hidden rows. */
  notes: string[];
  /** Texts such as 1.200, which unlike a number may have a point between thousands. */
  doubtful: Set<string>;
  /** How many formulas have no stored result. */
  unsolved: number;
}

export interface Workings {
  date1904: boolean;
  /** The program that wrote the file cannot calculate, and stored a zero for each formula. */
  neverCalculated: boolean;
}

/** Visits only the cells that exist, however far apart they are. */
export function eachCell(
  sheet: WorkSheet,
  visit: (cell: CellObject, row: number, column: number) => void,
): void {
  const rows = sheet["!data"] as (CellObject | undefined)[][] | undefined;
  rows?.forEach((cells, row) => cells.forEach((cell, column) => cell && visit(cell, row, column)));
}

function hiddenNotes(sheet: WorkSheet): string[] {
  const rows = (sheet["!rows"] ?? []).flatMap((row, at) => (row?.hidden ? at + 1 : []));
  const columns = (sheet["!cols"] ?? []).flatMap((column, at) =>
    column?.hidden ? utils.encode_col(at) : [],
  );
  return Object.entries({ rows, columns }).flatMap(([what, all]) => {
    const some = all.slice(0, 10).join(", ") + (all.length > 10 ? " and more" : "");
    return all.length > 0 ? `Hidden ${what} of the sheet are included: ${some}.` : [];
  });
}

export function readSheet(sheet: WorkSheet, { date1904, neverCalculated }: Workings): Sheet {
  const rows: string[][] = [];
  const notes = hiddenNotes(sheet);
  const numbers = new Map<number, (CellText & { row: number })[]>();
  const plainColumns = new Set<number>();
  const doubtful = new Set<string>();
  let [width, height, unsolved] = [0, 0, 0];

  eachCell(sheet, (cell, row, column) => {
    const comment = cell.c?.map(({ t }) => t.trim()).join(" ");
    if (comment) notes.push(`Comment on ${utils.encode_cell({ r: row, c: column })}: ${comment}`);
    const isUnsolved = cell.f !== undefined && (neverCalculated || cell.t === "z");
    if (isUnsolved) unsolved++;
    const read = isUnsolved ? { text: `=${cell.f}` } : cellText(cell, date1904);
    if (!read.text) return;
    if (cell.t === "s" && /^\s*-?\d+\.\d+\s*$/.test(read.text)) doubtful.add(read.text.trim());
    if (!rows[row]) height++;
    (rows[row] ??= [])[column] = read.text;
    width = Math.max(width, column + 1);
    if (read.unit) {
      if (!numbers.has(column)) numbers.set(column, []);
      numbers.get(column)?.push({ ...read, row });
    } else if (cell.t === "n" && cell.v !== 0 && !isUnsolved && !/\d[-:]/.test(read.text))
      plainColumns.add(column);
  });
  if (width * height > MOST_CELLS)
    throw new Refusal(
      `has a sheet of more than the limit of ${MOST_CELLS / 1e6} million cells. Attach a part of it.`,
    );

  const units = new Map<number, CellText>();
  for (const [column, cells] of numbers) {
    const [first] = cells;
    const isUniform = cells.every(({ unit }) => unit?.sign === first?.unit?.sign);
    if (first && isUniform && !plainColumns.has(column)) units.set(column, first);
    // Where units differ within a column, each number needs its own beside it.
    else for (const { row, unit } of cells) (rows[row] ?? [])[column] = unit?.shown ?? "";
  }

  const merges = (sheet["!merges"] ?? []).map(({ s, e }) => ({
    top: s.r,
    left: s.c,
    bottom: e.r,
    right: e.c,
  }));
  const grid = rows.map((cells) => Array.from({ length: width }, (_, at) => cells[at] ?? ""));
  const tables = findTables(grid, merges).map((table) => {
    const shown = table.columns.flatMap((column, at) => {
      const { text, unit } = units.get(column) ?? {};
      const name = table.headings[at] || `column${at + 1}`;
      const isHere = unit && table.rows.some((row) => row[at] === text);
      return isHere ? `In ${name}, the sheet shows ${text} as ${unit.shown}.` : [];
    });
    return { ...table, notes: [...table.notes, ...shown] };
  });
  return { tables, notes, doubtful, unsolved };
}
