import { isObject, parseJson } from "../../../lib";
import { readDates } from "./csv-dates";
import { type Cell, type Column, columnNames, type DataTable, typeOf } from "./data-table";

/**
 * The tables in JSON or JSON Lines. A list is one table, and so is an object's only list of records.
 * An object with several such lists gives one for each, under its key. Any other object is one row.
 */
export function readJson(text: string): [key: string, table: DataTable][] {
  const value = parseDocument(keepLongIntegers(text));
  if (!isObject(value)) return [["", tableOf([value].flat())]];
  const lists = Object.entries(value).filter(
    (entry): entry is [string, unknown[]] => Array.isArray(entry[1]) && entry[1].some(isObject),
  );
  if (lists.length === 0) return [["", tableOf([value])]];
  return lists.map(([key, list]) => [lists.length > 1 ? key : "", tableOf(list)]);
}

/** An id of 17 digits or more would be rounded as a number, so it becomes text. */
function keepLongIntegers(source: string): string {
  if (!/\d{16}/.test(source)) return source;
  return source.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g, (token) =>
    /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token)) ? `"${token}"` : token,
  );
}

function parseDocument(source: string): unknown {
  try {
    return JSON.parse(source);
  } catch (error) {
    // Python writes NaN and Infinity, which JSON lacks.
    const text = source.replace(
      /("[^"\\]*(?:\\.[^"\\]*)*")|NaN|-?Infinity/g,
      (_, quoted?: string) => quoted ?? "null",
    );
    const whole = parseJson(text);
    if (whole !== undefined) return whole;
    const lines = text.split(/[\r\n]+/).filter((line) => line.trim());
    const values = lines.map(parseJson);
    if (values.length === 0 || values.includes(undefined)) throw error;
    return values;
  }
}

function tableOf(items: readonly unknown[]): DataTable {
  const records = items.map(
    (item) => new Map(Object.entries(isObject(item) ? item : { value: item })),
  );
  const keys = [...new Set(records.flatMap((record) => [...record.keys()]))];
  if (keys.length === 0) throw new Error("it holds no records.");
  const rows = records.map((record) => keys.map((key) => cellOf(record.get(key))));
  const columns = columnNames(keys).map((name, at) => ({
    name,
    type: typeOf(rows.map((row) => row[at] ?? null)),
  }));
  const notes = columns.flatMap(({ name, type }, at) => {
    const doubt = doubtAbout(
      type,
      rows.map((row) => row[at] ?? null),
    );
    return doubt ? `In ${name}, ${doubt}` : [];
  });
  return { columns, rows, notes };
}

/** JSON has its own types, so values stay as they are, even where a query would misjudge them. */
function doubtAbout(type: Column["type"], cells: readonly Cell[]): string | undefined {
  if (type === "") return "numbers and text are mixed.";
  if (type !== "TEXT") return undefined;
  if (holdsNumerals(cells)) return "numbers are written as text: CAST them to compare or sort.";
  const dates = readDates(cells.map((cell) => String(cell ?? "")));
  return dates?.note && "dates or times are as written, and sort as text.";
}

function holdsNumerals(cells: readonly Cell[]): boolean {
  return (
    cells.some(Boolean) &&
    cells.every((cell) => !cell || /^-?(0|[1-9]\d*)(\.\d+)?$/.test(`${cell}`))
  );
}

/** A nested value stays JSON, which SQLite's `->>` reads. */
function cellOf(value: unknown): Cell {
  if (value === undefined || value === null) return null;
  if (typeof value === "boolean") return Number(value);
  return typeof value === "string" || typeof value === "number" ? value : JSON.stringify(value);
}
