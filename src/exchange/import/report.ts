import { type TableName, TABLES, tablesWhere } from "../../domain";
import { counted, listed } from "../../lib";

/** Past this the skipped items are only counted, so that the report cannot grow with the file. */
const MOST_LISTED = 200;

/** How many of each kind of thing left behind are named. */
const MOST_NAMED = 20;

export interface LeftBehind {
  /** In the plural. */
  what: string;
  count: number;
  /** The first few of the files, or of the chats that held them. */
  names: string[];
  /** There were other names too. */
  more: boolean;
}

export interface ImportReport {
  /** The apps whose formats were recognised. */
  sources: string[];
  chats: { added: number; updated: number; unchanged: number; skipped: number };
  /** The other records that were added or updated. */
  others: Partial<Record<TableName, number>>;
  skipped: { name: string; reason: string }[];
  /** Those in `skipped`, and those that it had no room for. */
  skippedCount: number;
  /** Files that a backup names and does not hold. */
  missingFiles: number;
  /** What the other app had, and the import could not bring. */
  leftBehind: LeftBehind[];
  /** Attachments that were kept with no text or image for the model. */
  unreadFiles: number;
  /** What else the user should know. */
  notes: string[];
  /** Why a file could not be read, or not to its end. */
  failures: string[];
  cancelled: boolean;
  /** A backup's keys, for `restoreSecrets`. */
  secrets?: string;
  /** A share file that needs its password, as a link's fragment. */
  lockedShare?: string;
}

export function emptyReport(): ImportReport {
  return {
    sources: [],
    chats: { added: 0, updated: 0, unchanged: 0, skipped: 0 },
    others: {},
    skipped: [],
    skippedCount: 0,
    missingFiles: 0,
    leftBehind: [],
    unreadFiles: 0,
    notes: [],
    failures: [],
    cancelled: false,
  };
}

export function noteSource(report: ImportReport, source: string): void {
  if (!report.sources.includes(source)) report.sources.push(source);
}

export function noteSkipped(
  report: ImportReport,
  kind: "chat" | "other",
  name: string,
  reason: string,
): void {
  if (kind === "chat") report.chats.skipped++;
  report.skippedCount++;
  if (report.skipped.length < MOST_LISTED)
    report.skipped.push({ name: name.slice(0, 100), reason });
}

export function noteLeft({ leftBehind }: ImportReport, what: string, name: string): void {
  const kind =
    leftBehind.length < MOST_LISTED || leftBehind.some((each) => each.what === what)
      ? what
      : "Other content";
  let left = leftBehind.find((each) => each.what === kind);
  if (!left) leftBehind.push((left = { what: kind, count: 0, names: [], more: false }));
  left.count++;
  const short = name.slice(0, 100);
  if (left.names.includes(short)) return;
  if (left.names.length < MOST_NAMED) left.names.push(short);
  else left.more = true;
}

/** Adds a remark, once. */
export function noteOnce({ notes }: ImportReport, sentence: string): void {
  if (!notes.includes(sentence)) notes.push(sentence);
}

/** What happened, in a few sentences. Undefined if nothing could be read. */
export function summarize(report: ImportReport): string | undefined {
  const { added, updated, unchanged, skipped } = report.chats;
  const others = tablesWhere().flatMap((table) => {
    const [count, { noun }] = [report.others[table], TABLES[table]];
    return count && noun ? counted(count, noun) : [];
  });
  const tookNothing = added + updated + unchanged + others.length === 0;
  if (tookNothing && (report.failures.length > 0 || report.lockedShare)) return undefined;

  const from = report.sources.length > 0 ? ` from ${listed(report.sources)}` : "";
  const were = (count: number, how: string): string | false =>
    count > 0 && `${counted(count, "chat")} ${count === 1 ? "was" : "were"} ${how}.`;
  return [
    // A file of skills alone was never expected to hold chats.
    `Imported ${listed([...(added === 0 && report.others.skills && !from ? [] : [counted(added, "chat")]), ...others])}${from}.`,
    were(updated, "updated"),
    were(unchanged, "already there"),
    were(skipped, "skipped"),
    report.cancelled && "You cancelled the rest; import the file again to go on.",
  ]
    .filter(Boolean)
    .join(" ");
}
