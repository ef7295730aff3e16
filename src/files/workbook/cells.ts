import { type CellObject, SSF } from "@e965/xlsx";
import { contentOf, parseXml, type XmlElement } from "../../lib";
import { styled } from "../office/markup";

interface DateParts {
  y: number;
  m: number;
  d: number;
}

/** The library's number formatter, which its typings leave open. */
const formats = SSF as {
  is_date(format: string): boolean;
  parse_date_code(serial: number, options: { date1904: boolean }): DateParts | null;
};

const MS_PER_DAY = 86_400_000;

export interface CellText {
  /** The whole value: a number with a point, or a date as YYYY-MM-DD. */
  text: string;
  /** What a number's format puts beside it, such as % or €, and the number as it is shown then. */
  unit?: { sign: string; shown: string };
}

const pad = (number: number, digits = 2): string => String(number).padStart(digits, "0");

function clock(hours: number, minutes: number, seconds: number): string {
  return `${pad(hours)}:${pad(minutes)}:${seconds < 10 ? "0" : ""}${Number(seconds.toFixed(3))}`;
}

/** `codes` is the format without its literal text. Undefined for a number that is no date. */
function dateText(serial: number, codes: string, date1904: boolean): string | undefined {
  const hasTime = /[hs]/i.test(codes);
  const step = /s\.0/i.test(codes) ? 1 : 1000;
  const ms = Math.round((Math.abs(serial) * MS_PER_DAY) / step) * step;
  const timeOf = (span: number): string =>
    clock(Math.floor(span / 3_600_000), Math.floor(span / 60_000) % 60, (span % 60_000) / 1000);
  const isSpan = /\[[hms]+\]/i.test(codes) || (hasTime && !/[dy]/i.test(codes) && serial < 1);
  if (isSpan) return `${serial < 0 ? "-" : ""}${timeOf(ms)}`;

  // Only LibreOffice has dates before 1900, which it counts back from the same day.
  const days = Math.floor((Math.sign(serial) * ms) / MS_PER_DAY);
  const parts = formats.parse_date_code(days, { date1904 });
  const date = parts
    ? `${pad(parts.y, 4)}-${pad(parts.m)}-${pad(parts.d)}`
    : days < 0 &&
      days > -693_000 &&
      new Date(Date.UTC(1899, 11, 30 + days)).toISOString().slice(0, 10);
  if (!date) return undefined;
  const rest = Math.sign(serial) * ms - days * MS_PER_DAY;
  return hasTime || rest > 0 ? `${date} ${timeOf(rest)}` : date;
}

function numberText({ v, z, w = "" }: CellObject, date1904: boolean): CellText {
  const value = Number(v);
  // The library names a regional date format only from the second cell that has it.
  const format = String(z ?? (/^\d+\/\d+\/\d+$/.test(w) ? "d" : /^\d+:\d\d/.test(w) ? "h" : ""));
  const codes = format.replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]/gi, "");
  const date = formats.is_date(format) && dateText(value, codes, date1904);
  if (date) return { text: date };
  // A postcode or a phone number, whose format holds its leading zeros.
  if (/^0[0 -]*0$/.test(format.replace(/[\\"]/g, "")) && w) return { text: w };
  // A spreadsheet keeps 15 digits. More are noise from binary fractions.
  const text = String(Number.isInteger(value) ? value : Number(value.toPrecision(15)));
  const sign = /^general$/i.test(format) ? "" : w.replace(/E[-+]\d+|[-+\d\s.,()/]/g, "");
  return sign ? { text, unit: { sign, shown: w.trim() } } : { text };
}

function richText(element: XmlElement): string {
  const { name } = element;
  if (name === "br") return "\n";
  const inner = contentOf(element)
    .map((piece) => (typeof piece === "string" ? piece : richText(piece)))
    .join("");
  return styled(inner, { raised: name === "sup", lowered: name === "sub", struck: name === "s" });
}

export function cellText(cell: CellObject, date1904: boolean): CellText {
  if (cell.t === "n") return numberText(cell, date1904);
  if (cell.t === "b") return { text: cell.v ? "TRUE" : "FALSE" };
  if (cell.t === "e") return { text: cell.w ?? "#VALUE!" };
  const isRich = cell.h !== undefined && /<(?:sup|sub|s)>/.test(cell.h);
  const text = isRich ? richText(parseXml(cell.h ?? "")) : String(cell.v ?? "");
  return { text: text.replace(/\r\n?/g, "\n") };
}
