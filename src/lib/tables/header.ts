import { isLabels, isValue, kindBelow, kindOf, type Line } from "./lines";

/** A longer run of lines above a table is a table itself. */
const MOST_TITLE_LINES = 15;
export const SAMPLE_LINES = 20;

/** Whether the line at `at` has names over values in the two lines below it. */
export function headsValues(lines: readonly Line[], at: number): boolean {
  const [line, ...below] = lines.slice(at, at + 3);
  if (!isLabels(line)) return false;
  return line.cells.some((cell, column) => {
    const [own, kind] = [kindOf(cell), kindBelow(below, column)];
    return own !== "none" && isValue(kind) && own !== kind;
  });
}

/** Whether the line names groups of the columns that the next line names, as "2024" does for "Q1" and "Q2". */
function namesGroups(lines: readonly Line[], at: number): boolean {
  const [line, next, third] = lines.slice(at, at + 3);
  if (!line || !third || !isLabels(next) || next.gap) return false;
  const wide = line.merges.filter(({ left, right }) => right > left);
  const single = line.cells.flatMap((cell, column) =>
    cell && !wide.some(({ left }) => left === column) ? column : [],
  );
  if (wide.length === 0) {
    // A CSV file has lost its merges, so repeated or missing names below are the only sign.
    const repeats = new Set(next.cells.filter(Boolean)).size < next.filled;
    const incomplete = repeats || single.some((column) => !next.cells[column]);
    const several = line.filled > 1 && !line.cells.some((cell) => cell.endsWith(":"));
    return several && incomplete && next.filled > line.filled && headsValues(lines, at + 1);
  }
  // A title is merged too, but from the table's first column on.
  if (line.filled === 1 && line.cells.findIndex(Boolean) <= next.cells.findIndex(Boolean))
    return false;
  const standAlone = single.length > 0 && single.every((column) => !next.cells[column]);
  return standAlone || headsValues(lines, at + 1) || namesGroups(lines, at + 1);
}

function isTitle(lines: readonly Line[], at: number): boolean {
  const near = lines.slice(at, at + MOST_TITLE_LINES);
  const [line, next, third] = near;
  if (!line || !next || namesGroups(lines, at)) return false;
  if (line.filled === 1) {
    if (near.every(({ filled }) => filled === 1))
      return next.gap && third?.gap === false && isLabels(line) && isLabels(next);
    // Over two columns of data, it is a header that leaves one of them unnamed.
    return next.filled !== 2 || next.gap || line.cells.length === 1 || isLabels(next);
  }

  const isForm = ({ cells }: Line): boolean => cells.some((cell) => cell.endsWith(":"));
  const wider = near.findIndex(
    (other) =>
      other.filled > line.filled ||
      (isForm(line) && other.gap && other.filled > 1 && !isForm(other)),
  );
  const header = near[wider];
  if (!isLabels(header)) return false;
  const inForm = near.slice(0, wider).some(isForm);
  const isTable = wider > 1 && next.filled > 1 && (isLabels(line) || wider > 3);
  if (isTable && !inForm) return false;
  const isNarrow = line.filled * 2 <= header.filled;
  if (!headsValues(lines, at + wider)) return header.gap && (inForm || isNarrow);
  return header.gap || isNarrow || near.length > wider + 2;
}

/** Whether the first line is like the lines below it, and so is no header. */
function isData(line: Line, below: readonly Line[]): boolean {
  const columns = line.cells.map((cell, column) => ({
    cell,
    own: kindOf(cell),
    kind: kindBelow(below, column),
    recurs: below.some(({ cells }) => cells[column] === cell && cells[0] !== line.cells[0]),
  }));
  if (columns.some(({ own, kind }) => own === "label" && isValue(kind))) return false;
  const numbers = columns.filter(({ own }) => own === "number").map(({ cell }) => Number(cell));
  const countsColumns =
    columns[0]?.own !== "number" &&
    numbers.length > 2 &&
    numbers.every((number, index) => number === index + 1);
  if (countsColumns) return false;
  return columns.some(({ cell, own, kind, recurs }) => {
    if (own === "label") return recurs || /^\S+@\S+\.\w+$|^https?:/.test(cell);
    return (
      own === "number" || (isValue(own) && (own === kind || (own === "date" && kind === "none")))
    );
  });
}

/** A line of group names, with each name in every column that it stands over. */
function spread({ cells, merges }: Line, below: Line): string[] {
  let name = "";
  return Array.from({ length: Math.max(cells.length, below.cells.length) }, (_, column) => {
    const merge = merges.find(({ left, right }) => left <= column && column <= right);
    name = cells[merge?.left ?? column] || (merges.length === 0 && below.cells[column] ? name : "");
    return name;
  });
}

interface Head {
  titles: Line[];
  /** Undefined if the table has no header. */
  headings?: string[];
  /** The index of the first line of data. */
  body: number;
}

/** The titles and the header of the table that starts at the line `from`. */
export function readHead(lines: readonly Line[], from: number): Head {
  let at = from;
  while (isTitle(lines, at)) at++;
  const titles = lines.slice(from, at);
  const top = at;
  while (namesGroups(lines, at)) at++;
  const last = lines[at];
  if (!last || (at === top && isData(last, lines.slice(at + 1, at + SAMPLE_LINES))))
    return { titles, body: at };

  const levels = lines.slice(top, at).map((line) => spread(line, last));
  levels.push(last.merges.length > 0 ? spread(last, last) : last.cells);
  const headings = Array.from(
    { length: Math.max(...levels.map(({ length }) => length)) },
    (_, column) => levels.flatMap((level) => level[column] || []).join(" "),
  );
  return { titles, headings, body: at + 1 };
}
