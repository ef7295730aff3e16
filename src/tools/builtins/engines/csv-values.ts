import { readDates } from "./csv-dates";
import { asText, type Cell, MISSING, type Reading } from "./data-table";

type DecimalMark = "." | ",";

const UNIT = /\p{Sc}|%/u;
const NUMBER: Record<DecimalMark, RegExp> = {
  ".": /^-?((0|[1-9]\d*|[1-9]\d{0,2}([, '’]\d{3})+|[1-9]\d?(,\d\d)+,\d{3})(\.\d+)?|\.\d+)(e[-+]?\d{1,3})?$/i,
  ",": /^-?((0|[1-9]\d*|[1-9]\d{0,2}([. '’]\d{3})+)(,\d+)?|,\d+)(e[-+]?\d{1,3})?$/i,
};
/** Most numbers are of this form, which is quick to read. */
const PLAIN: Record<DecimalMark, RegExp> = {
  ".": /^-?(0|[1-9]\d{0,14})(\.\d+)?$/,
  ",": /^-?(0|[1-9]\d{0,14})(,\d+)?$/,
};
/** So many values settle the decimal mark, or show that a column is text. */
const SAMPLE_VALUES = 500;
/** The years 2000 to 2035, as a spreadsheet counts them. */
const RECENT_DAYS = { from: 36_526, to: 49_674 };
/** A formula that its workbook has no result for. */
const FORMULA = /^=[^=\s]/;
/** Headings under which 1.10 and 1.1 are two things. */
const CODE_HEADING =
  /(?:^|[\W_])(?:version|ver|release|section|chapter|clause|code|id|sku)(?:$|[\W_])/i;

interface Setting {
  name: string;
  /** The file's usual decimal mark, which settles 1.234 if the column does not. */
  mark: DecimalMark;
  /** Plain numbers are known to have a point. */
  exact: boolean;
}

/** Undefined for what is no number, and for codes that a number would spoil: 007, or 17 digits. */
function numberOf(text: string, mark: DecimalMark): number | undefined {
  if (PLAIN[mark].test(text)) return Number(mark === "." ? text : text.replace(",", "."));
  const bare = text
    .replace(/[．０-９]/g, (wide) => wide.normalize("NFKC"))
    .replace(UNIT, "")
    .replace(/\s+/g, " ")
    .trim()
    .replace(/^\( ?(.*?) ?\)$|^[-−–] ?(.*)$|^([\d., ]+)-$/, "-$1$2$3")
    .replace(/^\+(?![\d ]{8})/, "");
  if (!NUMBER[mark].test(bare)) return undefined;
  const plain = bare.replace(mark === "." ? /[, '’]/g : /[. '’]/g, "").replace(",", ".");
  const value = Number(plain);
  const exact = /[.e]/i.test(plain) ? Number.isFinite(value) : Number.isSafeInteger(value);
  return exact ? value : undefined;
}

/** The mark that more of the values need in order to be numbers. Undefined if none of them tells. */
export function decimalMarkOf(texts: readonly string[]): DecimalMark | undefined {
  let lead = 0;
  for (const text of texts) {
    if (Math.abs(lead) === SAMPLE_VALUES) break;
    if (!/\d[.,]\d/.test(text)) continue;
    lead += Number(numberOf(text, ".") !== undefined) - Number(numberOf(text, ",") !== undefined);
  }
  return lead === 0 ? undefined : lead > 0 ? "." : ",";
}

/** Two texts that differ only in closing zeros, such as 1.10 and 1.1. */
function lookalikes(texts: readonly string[], mark: DecimalMark): string | undefined {
  const padded = new RegExp(`^-?\\d+[${mark}]\\d*[1-9]0+$`);
  const long = new Map(
    texts.filter((text) => padded.test(text)).map((text) => [text.replace(/0+$/, ""), text]),
  );
  const short = long.size > 0 ? texts.find((text) => long.has(text)) : undefined;
  return short && `${long.get(short)} and ${short}`;
}

/** A date that lost its format is a count of days since 1899. */
function serialNote(cells: readonly (Cell | undefined)[]): string | undefined {
  const days = cells.filter((cell) => typeof cell === "number");
  const isRecent = (day: number): boolean => day >= RECENT_DAYS.from && day <= RECENT_DAYS.to;
  if (!days.every(isRecent)) return undefined;
  const date = new Date(Date.UTC(1899, 11, 30 + Number(days[0]))).toISOString().slice(0, 10);
  return `if the numbers are a spreadsheet's dates, ${days[0]} is ${date}.`;
}

function readNumbers(texts: readonly string[], setting: Setting): Reading | undefined {
  const isMissing = (text: string): boolean => MISSING.test(text) || FORMULA.test(text);
  const isPlain = setting.exact && texts.every((text) => PLAIN["."].test(text) || isMissing(text));
  const ownMark = isPlain ? "." : decimalMarkOf(texts);
  const mark = ownMark ?? setting.mark;
  const cells: (Cell | undefined)[] = [];
  let count = 0;
  let misfits = 0;
  for (const text of texts) {
    const cell = isMissing(text) ? null : numberOf(text, mark);
    cells.push(cell);
    if (typeof cell === "number") count++;
    else if (cell === undefined && ++misfits > count + SAMPLE_VALUES) return undefined;
  }
  const formula = texts.find((text) => FORMULA.test(text));
  const unsolved = formula && `formulas such as ${formula} have no stored result`;
  if (count === 0) return unsolved ? { cells: asText(texts), note: `${unsolved}.` } : undefined;
  const kept = (reason: string): Reading => ({
    cells: asText(texts),
    note: `${reason}, so all values are text.`,
  });

  const odd = cells.indexOf(undefined);
  const units = new Set(texts.join("").match(new RegExp(UNIT, "gu")));
  if (odd >= 0 || units.size > 1) {
    if (count * 2 <= texts.filter(Boolean).length) return undefined;
    return kept(odd >= 0 ? `"${texts[odd]}" in row ${odd + 1} is no number` : "the units differ");
  }
  // A program writes 1.2E+04 or 1e-05. Without a point or a sign, it is as likely a part number.
  const powers = texts.filter((text) => /^\d+e\d+$/i.test(text));
  const code = powers.find((text) => powers.length === count || /^\d\d/.test(text));
  if (code) return kept(`${code} may be a code`);
  const alike = lookalikes(texts, mark);
  if (alike && CODE_HEADING.test(setting.name)) return kept(`${alike} differ`);

  const unsure = ownMark ? undefined : texts.find((text) => /\d[.,]\d/.test(text));
  const marker = texts.find((text) => text && MISSING.test(text));
  const notes = [
    ...[unsure, powers[0]].map((text) => text && `${text} was read as ${numberOf(text, mark)}.`),
    serialNote(cells),
    alike && `${alike} were read as the same number.`,
    marker && `values such as "${marker}" are NULL.`,
    unsolved && `${unsolved}, and are NULL.`,
    ...[...units].map((unit) => `the unit is ${unit}.`),
  ];
  return { cells: cells as Cell[], note: notes.filter(Boolean).join(" Also ") };
}

/** A column's trimmed texts as numbers, dates or text. */
export function readColumn(texts: readonly string[], setting: Setting): Reading {
  return readNumbers(texts, setting) ?? readDates(texts) ?? { cells: asText(texts) };
}
