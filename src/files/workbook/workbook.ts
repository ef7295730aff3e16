import { read, set_cptable, type WorkBook } from "@e965/xlsx";
import { zipSync } from "fflate";
import { phrase } from "../../domain";
import { type Bytes, counted, decodeText, fail, messageOf, ok, type Result, utf8 } from "../../lib";
import { EXACT_CSV, type FoundTable, tableNameOf } from "../../lib/tables";
import {
  type Contents,
  DAMAGED,
  folderOf,
  type Job,
  leftOut,
  LOCKED,
  type Member,
  storedText,
} from "../contents";
import type { Entry } from "../tree/zip";
import { eachCell, readSheet } from "./sheet";
import { hasMarkingFont, spellOutSpans, strikesCells } from "./small-print";

const XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";
const ODS = "application/vnd.oasis.opendocument.spreadsheet";
const XLS = "application/vnd.ms-excel";
/** So many names of a table's columns are in the list at the top. */
const LISTED_COLUMNS = 40;

function csvOf({ headings, rows }: FoundTable, doubtful: ReadonlySet<string>): string {
  const field = (text: string): string =>
    /[",\n]/.test(text) || doubtful.has(text) ? `"${text.replaceAll('"', '""')}"` : text;
  const names = headings.map((heading, at) => heading.replace(/\s+/g, " ") || `column${at + 1}`);
  return [names, ...rows].map((row) => `${row.map(field).join()}\n`).join("");
}

function hasOnlyZeros(book: WorkBook): boolean {
  let hasResult = false;
  for (const sheet of Object.values(book.Sheets))
    eachCell(sheet, ({ f, v }) => (hasResult ||= f !== undefined && Boolean(v)));
  return !hasResult;
}

/** A list of the tables, which is all that a preview may show, and then each sheet in full. */
function contentsOf(
  book: WorkBook,
  { name }: Job,
  { asksToCalculate = false, losesMarks = false },
): Omit<Contents, "mime"> {
  const workings = {
    date1904: Boolean(book.Workbook?.WBProps?.date1904),
    neverCalculated: asksToCalculate && hasOnlyZeros(book),
  };
  const members: Member[] = [];
  const index: string[] = [];
  const sections: string[] = [];
  const taken = new Set<string>();
  let [unsolved, hidden] = [0, 0];

  book.SheetNames.forEach((title, at) => {
    const sheet = readSheet(book.Sheets[title] ?? {}, workings);
    const isHidden = Boolean(book.Workbook?.Sheets?.[at]?.Hidden);
    const label = `Sheet “${title}”${isHidden ? " (hidden)" : ""}`;
    unsolved += sheet.unsolved;
    hidden += Number(isHidden && sheet.tables.length > 0);
    if (sheet.tables.length === 0) index.push(`- ${label} has no cells.`);
    else sections.push(`## ${label}`);

    for (const table of sheet.tables) {
      const stem = `${folderOf(name)}/${title.replace(/[/\\]/g, "_")}`;
      let path = `${stem}.csv`;
      for (let copy = 2; taken.has(tableNameOf(path)); copy++) path = `${stem} ${copy}.csv`;
      taken.add(tableNameOf(path));
      const csv = csvOf(table, sheet.doubtful);
      const contents = { mime: EXACT_CSV, text: { chars: csv.length } };
      members.push({ path, data: new Blob([csv]), contents });

      const { headings, rows, above, below, notes } = table;
      const columns = csv.slice(0, csv.indexOf("\n")).split(",", LISTED_COLUMNS).join(", ");
      const more = headings.length > LISTED_COLUMNS ? ", …" : "";
      const where = `SQL table ${tableNameOf(path)}, file ${JSON.stringify(path)}`;
      index.push(
        [
          `- ${label}: ${counted(rows.length, "row")} of ${columns}${more} (${where}).`,
          ...notes,
        ].join(" "),
      );
      sections.push(above.join("\n"), csv.trimEnd(), below.join("\n"));
    }
    sections.push(sheet.notes.join("\n"));
  });

  if (losesMarks)
    index.push("Some text is struck out, raised or lowered, which is not marked here.");
  const text = [index.join("\n"), ...sections].filter(Boolean).join("\n\n");
  return {
    text: storedText(text),
    members,
    ...(losesMarks && { note: phrase("file.lost-marks") }),
    ...(unsolved > 0 && { note: phrase("file.unsolved", { count: unsolved }) }),
    remarks: hidden > 0 ? [phrase("file.hidden-sheets")] : [],
  };
}

/** `stubs` keeps cells without a value, which a formula may be. In ODS they can number billions. */
function parse(data: Bytes | string, stubs: boolean): Result<WorkBook> {
  const type = typeof data === "string" ? "string" : "array";
  try {
    return ok(read(data, { type, dense: true, raw: true, cellNF: true, cellStyles: stubs }));
  } catch (error) {
    return fail(/password|encrypt/i.test(messageOf(error)) ? LOCKED : DAMAGED);
  }
}

/** XLSX, XLSB or ODS. The library gets the parts once they are unpacked, since it keeps to no limit itself. */
export async function readZippedWorkbook(entries: Entry[], job: Job): Promise<Result<Contents>> {
  const parts: Record<string, Bytes> = {};
  for (const { path, read } of entries)
    if (/(?:\.(?:xml|rels|bin|vml)|^mimetype)$/i.test(path)) parts[path] = await read();
  const textOf = (path: string): string => decodeText(parts[path] ?? new Uint8Array());
  const openContent = textOf("content.xml");
  const isOds = openContent !== "";
  if (isOds) parts["content.xml"] = utf8(spellOutSpans(openContent));
  const book = parse(zipSync(parts, { level: 0 }), !isOds);
  if (!book.ok) return book;

  const contents = contentsOf(book.value, job, {
    asksToCalculate: /fullCalcOnLoad="(?:1|true)"/.test(textOf("xl/workbook.xml")),
    losesMarks: strikesCells(openContent || textOf("xl/styles.xml")),
  });
  const count = (pattern: RegExp): number =>
    entries.filter(({ path }) => pattern.test(path)).length;
  const drawn = leftOut({
    picture: count(/^(?:xl\/media|Pictures)\//),
    chart: count(/^xl\/charts\/chart[^/]*$|^Object[^/]*\/content\.xml$/),
    "text box": Object.entries(parts)
      .filter(([path]) => /^xl\/drawings\/[^/]*\.xml$/.test(path))
      .flatMap(([, xml]) => decodeText(xml).match(/<(?:\w+:)?txBody>/g) ?? []).length,
  });
  const remarks = [...(contents.remarks ?? []), ...drawn];
  return ok({ ...contents, mime: isOds ? ODS : XLSX, remarks });
}

/** XLS, or the HTML and XML that banks and older programs save under that name. */
export async function readOldWorkbook(data: Bytes | string, job: Job): Promise<Result<Contents>> {
  // Before Excel 97, text was in the writer's code page.
  if (typeof data !== "string") set_cptable(await import("@e965/xlsx/dist/cpexcel.full.mjs"));
  // The library joins HTML cells that have no closing tag.
  const closed =
    typeof data === "string"
      ? data.replace(/(?<!<tr\b[^<>]*>\s*|<\/t[dh]>\s*)<t[dh]\b/gi, "</td>$&")
      : data;
  const book = parse(closed, typeof data !== "string");
  if (!book.ok) return book;
  const losesMarks =
    typeof data === "string"
      ? /<(?:su[bp]|s|del)>|ss:(?:VerticalAlign|StrikeThrough)=/i.test(data)
      : hasMarkingFont(data);
  return ok({ ...contentsOf(book.value, job, { losesMarks }), mime: XLS });
}
