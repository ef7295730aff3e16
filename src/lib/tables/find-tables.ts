import { headsValues, readHead, SAMPLE_LINES } from "./header";
import { isLabels, isValue, kindBelow, kindOf, type Line, linesOf, type Merge } from "./lines";

export interface FoundTable {
  /** The lines above and below it that are no part of it, such as a title or a source. */
  above: string[];
  below: string[];
  /** One for each column that holds something. A heading that is missing is empty. */
  headings: string[];
  /** Where each of those columns is in the grid. */
  columns: number[];
  rows: string[][];
  /** What had to be guessed, in sentences. */
  notes: string[];
}

const MOST_TITLES_BETWEEN = 5;

const textOf = ({ cells }: Line): string => cells.filter(Boolean).join(" ");

/** Whether, after an empty row, titles and a header begin at `at` that the table above does not have. */
function startsTable(lines: readonly Line[], at: number, sample: Line[], header: string): boolean {
  const titles = lines.slice(at, at + MOST_TITLES_BETWEEN).findIndex(({ filled }) => filled > 1);
  const [line, next] = titles < 0 ? [] : lines.slice(at + titles, at + titles + 2);
  if (!next || !isLabels(line)) return false;
  if (textOf(line) === header) return titles > 0;
  const kinds = line.cells.map((cell, column) => ({
    own: kindOf(cell),
    above: kindBelow(sample, column),
    below: kindOf(next.cells[column]),
  }));
  if (kinds.some(({ own, above }) => own === above && isValue(own))) return false;
  const width = line.cells.length;
  return (
    kinds.some(({ own, above }) => own === "label" && isValue(above)) ||
    (headsValues(lines, at + titles) &&
      kinds.some(({ above, below }) => !isValue(above) && isValue(below))) ||
    (width === next.cells.length && sample.every(({ cells }) => cells.length !== width))
  );
}

/** How many lines at the end are remarks, such as "Source: the census". */
function countRemarks(body: readonly Line[]): number {
  const last = body.findLastIndex(({ filled }) => filled > 1);
  const ending = last < 0 ? [] : body.slice(last + 1);
  const first = ending.findIndex((line) =>
    (line.gap ? /^[*#]|: |(?: \S+){3}/ : /^(?:[*#] |(?:source|note)s?:)/i).test(textOf(line)),
  );
  return first < 0 ? 0 : ending.length - first;
}

/** Gives the text of a merged cell to each row that it spans. An amount stays single, to keep sums right. */
function fillDown(body: readonly Line[]): void {
  body.forEach(({ cells, merges }, index) => {
    for (const { left, bottom } of merges) {
      const text = cells[left] ?? "";
      if (kindOf(text) === "number") continue;
      for (let at = index + 1; (body[at]?.row ?? Infinity) <= bottom; at++)
        body[at]?.cells.splice(left, 1, text);
    }
  });
}

function doubtsAbout(body: readonly Line[], columns: readonly number[]): string[] {
  const notes: string[] = [];
  const sample = body.slice(0, SAMPLE_LINES);
  const gaps = body.flatMap(({ gap }, index) => (gap && index > 0 ? index + 1 : []));
  if (
    gaps[0] &&
    gaps.length * 3 <= body.length &&
    !columns.some((column) => isValue(kindBelow(sample, column)))
  )
    notes.push(`Row ${gaps[0]} follows an empty row, and may start another table.`);
  const split = columns.findIndex((column, index) => column > (columns[index - 1] ?? column) + 1);
  const heightOf = (side: number[]): number =>
    body.findLastIndex(({ cells }) => side.some((column) => cells[column]));
  if (split > 0 && heightOf(columns.slice(0, split)) !== heightOf(columns.slice(split)))
    notes.push(
      `The columns after the first ${split} may be another table, which stands beside it.`,
    );
  return notes;
}

/**
 * The tables in a sheet or a CSV file, as people lay them out: under titles, with a header of several
 * rows or none, and one below another. Every cell is in a table or in the lines around one.
 */
export function findTables(
  grid: readonly (readonly string[])[],
  merges: readonly Merge[] = [],
): FoundTable[] {
  const lines = linesOf(grid, merges);
  const tables: FoundTable[] = [];
  for (let from = 0, end: number; from < lines.length; from = end) {
    const { titles, headings, body: start } = readHead(lines, from);
    const header = headings && lines[start - 1];
    const named = header ? textOf(header) : "";
    const sampleTo = (at: number): Line[] => lines.slice(start, Math.min(at, start + SAMPLE_LINES));
    const isDoubleSpaced = lines.slice(start, start + 3).every(({ gap }) => gap);
    end = Math.min(start + 1, lines.length);
    while (
      lines[end] &&
      (isDoubleSpaced || !lines[end]?.gap || !startsTable(lines, end, sampleTo(end), named))
    )
      end++;

    const all = lines.slice(start, end);
    const remarks = all.splice(all.length - countRemarks(all));
    const repeats = (line: Line): boolean =>
      line.filled > 1 && line.filled === header?.filled && textOf(line) === named;
    const body = all.filter((line) => !repeats(line));
    fillDown(body);
    const width = body.reduce(
      (most, { cells }) => Math.max(most, cells.length),
      headings?.length ?? 0,
    );
    const columns = [...Array(width).keys()].filter(
      (column) => headings?.[column] || body.some(({ cells }) => cells[column]),
    );
    const long = headings
      ? body.findIndex(({ cells }) => cells.slice(headings.length).some(Boolean))
      : -1;
    tables.push({
      above: titles.map(textOf),
      below: remarks.map(textOf),
      headings: columns.map((column) => headings?.[column] ?? ""),
      columns,
      rows: body.map(({ cells }) => columns.map((column) => cells[column] ?? "")),
      notes: [
        ...(headings ? [] : ["It has no header."]),
        ...(body.length < all.length ? ["Repeats of the header were left out."] : []),
        ...(long < 0 ? [] : [`Row ${long + 1} has more values than the header has names.`]),
        ...doubtsAbout(body, columns),
      ],
    });
  }
  return tables;
}
