import Papa from "papaparse";
import { findTables, type FoundTable } from "../../../lib/tables";
import { decimalMarkOf, readColumn } from "./csv-values";
import { columnNames, type DataTable, typeOf } from "./data-table";

const DELIMITERS = ["\t", ";", ",", "|"];
const SAMPLE_ROWS = 50;
const SAMPLE_CHARS = 1_000_000;
const MARK_SAMPLE_ROWS = 1000;
const QUOTED_CHARS = 300;
const TOTAL = /^(?:grand |sub-?)?(?:totals?|totale?|sum|summe|gesamt)\b/i;

const filled = (row: readonly string[]): number => row.filter((cell) => cell.trim()).length;

function split(text: string, delimiter: string, preview = 0): Papa.ParseResult<string[]> {
  return Papa.parse<string[]>(text, { delimiter, newline: "\n", preview });
}

/** The most common of the numbers, and how often it comes. A tie goes to the larger. */
function modeOf(numbers: readonly number[]): { value: number; count: number } {
  const counts = new Map<number, number>();
  for (const number of numbers) counts.set(number, (counts.get(number) ?? 0) + 1);
  const [value = 0, count = 0] = [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0] ?? [];
  return { value, count };
}

/**
 * The delimiter that splits the most rows alike. It must split a row of words, or a lone column of
 * decimal commas would be taken for two. Undefined for a file of one column.
 */
function guessDelimiter(text: string): string | undefined {
  let best: { delimiter?: string; count: number } = { count: 0 };
  for (const delimiter of DELIMITERS) {
    const rows = split(text.slice(0, SAMPLE_CHARS), delimiter, SAMPLE_ROWS).data.filter(filled);
    const { value, count } = modeOf(rows.map((row) => row.length).filter((width) => width > 1));
    const first = rows.findIndex((row) => row.length >= value);
    const onlyNumbers = first > 0 && !/\p{L}/u.test(rows[first]?.join("") ?? "");
    const tooFew = count * 2 < rows.length - first || (first > 0 && count === 1);
    if (count > best.count && !onlyNumbers && !tooFew) best = { delimiter, count };
  }
  return best.delimiter;
}

/**
 * Puts in quotes each value whose own quotes are part of its text, as in `"Big Jo" Smith`. A quote
 * that is never closed is text only between tabs, where writers seldom quote.
 */
function quoteLiterals(text: string, delimiter: string): string {
  const mark = `\\u${delimiter.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const starts = `(?<=^|${mark})(?:"[^"]*(?:""[^"]*)*" *(?=${mark}|$)|("[^${mark}\\n]*))`;
  return text.replace(new RegExp(starts, "gm"), (all, literal?: string) =>
    literal && (delimiter === "\t" || literal.split('"').length % 2 === 1)
      ? `"${literal.replaceAll('"', '""')}"`
      : all,
  );
}

/** `firstLine` is the number that the text's first line has in its file. */
function gridOf(text: string, delimiter: string, firstLine: number): string[][] {
  // A space between a delimiter and a quote would make the quote part of the text.
  const spaced = delimiter === "," || delimiter === ";";
  const tidy = spaced
    ? text.replace(
        new RegExp(`"[^"]*"|(${delimiter}) +(?=")`, "g"),
        (all, mark?: string) => mark ?? all,
      )
    : text;
  const strict = split(tidy, delimiter);
  if (strict.errors.length === 0) return strict.data;
  const mended = quoteLiterals(tidy, delimiter);
  const { data, errors } = split(mended, delimiter);
  const broken = errors.find((error) => error.type === "Quotes");
  if (!broken) return data;
  const line = mended.slice(0, broken.index).split("\n").length + firstLine - 1;
  throw new Error(`a quote on line ${line} is not closed. Write a quote in a value as "".`);
}

function leftOut(where: string, lines: readonly string[]): string[] {
  const text = lines.join(" / ");
  const start = text.length > QUOTED_CHARS ? `${text.slice(0, QUOTED_CHARS)}…` : text;
  return text ? [`The text ${where} was left out: “${start}”.`] : [];
}

/** `isExact` says of a column whether its plain numbers are beyond doubt. */
function typed(
  { headings, rows, notes: found }: Pick<FoundTable, "headings" | "rows" | "notes">,
  delimiter: string,
  isExact?: (texts: string[]) => boolean,
): DataTable {
  const notes = [...found];
  const mark =
    decimalMarkOf(rows.slice(0, MARK_SAMPLE_ROWS).flat()) ?? (delimiter === ";" ? "," : ".");
  const columns = columnNames(headings).map((name, at) => {
    const texts = rows.map((row) => row[at] ?? "");
    const { cells, note } = readColumn(texts, { name, mark, exact: isExact?.(texts) ?? false });
    if (note) notes.push(`In ${name}, ${note}`);
    return { name, cells };
  });

  const holdsRow = (cell: string): boolean =>
    !isExact && cell.includes("\n") && cell.split(delimiter).length >= Math.max(2, headings.length);
  const swallowing = rows.findIndex((row) => row.some(holdsRow));
  if (swallowing >= 0)
    notes.push(`A value in row ${swallowing + 1} spans lines that may be rows: check its quotes.`);
  const total = rows.findIndex((row) => TOTAL.test(row.find(Boolean) ?? ""));
  if (total >= 0) notes.push(`Row ${total + 1} looks like a total: leave such rows out of sums.`);

  return {
    columns: columns.map(({ name, cells }) => ({ name, type: typeOf(cells) })),
    rows: rows.map((_, row) => columns.map(({ cells }) => cells[row] ?? null)),
    notes,
  };
}

/** The tables in CSV as spreadsheets save it. Throws, with the reason, if there is none. */
export function readCsv(source: string): DataTable[] {
  const unix = source.replace(/\r\n?/g, "\n");
  const hint = /^"?sep=(.)"?.*\n/i.exec(unix);
  const text = unix.slice(hint?.[0].length ?? 0);
  const delimiter = hint?.[1] ?? guessDelimiter(text) ?? "\0";
  const tables = findTables(gridOf(text, delimiter, hint ? 2 : 1));
  if (tables.length === 0) throw new Error("it is empty.");
  return tables.map(({ above, below, notes, ...table }) => {
    const around = [...leftOut("above it", above), ...leftOut("below it", below)];
    return typed({ ...table, notes: [...around, ...notes] }, delimiter);
  });
}

/** The table in a file of the type `EXACT_CSV`. */
export function readExactCsv(text: string): DataTable {
  const [headings = [], ...rows] = split(text.replace(/\n$/, ""), ",").data;
  const quoted = new Set(text.match(/(?<=")-?\d+\.\d+(?=")/g));
  return typed(
    { headings, rows, notes: [] },
    ",",
    (texts) => !texts.some((one) => quoted.has(one)),
  );
}
