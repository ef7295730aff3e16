import { asText, type Cell, MISSING, type Reading } from "./data-table";

const TIME = /(?:^|,? (?:at )?|T)(\d\d?)(:\d\d(?::\d\d(?:\.\d+)?)?)(?:\s?([ap])\.?m\.?)?$/i;
const YEAR_LAST = /^(\d\d?)([./-])(\d\d?)\2(\d{4}|\d\d)$/;
const YEAR_FIRST = /^(\d{4})[./-](\d\d?)[./-](\d\d?)$/;
const MONTH_NAME = /^(?:(\d\d?)[ -])?([a-z]{3,9})\.?(?: (\d\d?),)?[ -](\d{4}|\d\d)$/i;
const MONTHS =
  "january february march april may june july august september october november december".split(
    " ",
  );

interface Moment {
  /** Unset for a time of day alone. */
  year?: string;
  /** The month and the day, or both in the order written if `mark` is set. */
  pair: [number, number];
  /** What stands between a day and a month whose order the text does not show. */
  mark?: string;
  time: string;
}

const pad = (number: number): string => String(number).padStart(2, "0");

function momentOf(text: string): Moment | undefined {
  const [written = "", hours, rest, half] = TIME.exec(text) ?? [];
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours);
  const time = written && `${pad(hour)}${rest}`;
  const date = text.slice(0, text.length - written.length);
  // Without AM or PM, 9:05 may as well be a duration or a score.
  if (!date) return half ? { pair: [1, 1], time } : undefined;

  const [, first, mark, second, last] = YEAR_LAST.exec(date) ?? [];
  if (last) return { year: last, pair: [Number(first), Number(second)], mark, time };
  const [, year, month, day] = YEAR_FIRST.exec(date) ?? [];
  if (year) return { year, pair: [Number(month), Number(day)], time };
  const [, before, name = "?", after, named] = MONTH_NAME.exec(date) ?? [];
  const number = MONTHS.findIndex((full) => full.startsWith(name.toLowerCase())) + 1;
  if (!number || !(before ?? after)) return undefined;
  return { year: named, pair: [number, Number(before ?? after)], time };
}

/** Dates become YYYY-MM-DD, which SQLite sorts and understands, but only if their order is certain. */
export function readDates(texts: readonly string[]): Reading | undefined {
  const start = texts.filter(Boolean).slice(0, 10);
  if (start.filter(momentOf).length * 2 <= start.length) return undefined;
  const kept = (reason: string): Reading => ({
    cells: asText(texts),
    note: `${reason}, so dates are text and sort as text.`,
  });
  const moments = texts.map((text) => (MISSING.test(text) ? null : momentOf(text)));
  const odd = moments.indexOf(undefined);
  if (odd >= 0) return kept(`"${texts[odd]}" in row ${odd + 1} is no date`);
  if (moments.some((moment) => moment?.year?.length === 2)) return kept("years have two digits");

  const open = moments.filter((moment) => moment?.mark);
  const exceeds = (at: 0 | 1): boolean => open.some((moment) => Number(moment?.pair[at]) > 12);
  const dayFirst = exceeds(0) || (!exceeds(1) && open.some((moment) => moment?.mark === "."));
  if (open.length > 0 && dayFirst === exceeds(1))
    return kept("the order of day and month is unclear");

  const cells: Cell[] = [];
  for (const moment of moments) {
    const [month = 1, day = 1] =
      (moment?.mark && dayFirst ? moment.pair.toReversed() : moment?.pair) ?? [];
    if (month < 1 || month > 12 || day < 1 || day > 31)
      return kept(`"${texts[cells.length]}" in row ${cells.length + 1} is no date`);
    const date = moment?.year && `${moment.year}-${pad(month)}-${pad(day)}`;
    cells.push([date, moment?.time].filter(Boolean).join(" ") || null);
  }
  if (cells.every((cell, at) => (cell ?? "") === texts[at]?.replace("T", " ")))
    return { cells: asText(texts) };
  const hasDates = moments.some((moment) => moment?.year);
  return { cells, note: hasDates ? "dates became YYYY-MM-DD." : "times are on the 24-hour clock." };
}
