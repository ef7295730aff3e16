/** The names within a backup. docs/data.md describes the format, which is frozen by version. */
export const BACKUP = {
  format: "whittle-backup",
  version: 2,
  manifest: "manifest.json",
  records: "records.jsonl",
  secrets: "secrets.json",
  filesFolder: "files/",
} as const;

/** `2026-03-09`, by the user's own calendar. */
export function dateStamp(date: Date = new Date()): string {
  const pad = (value: number): string => String(value).padStart(2, "0");
  return `${date.getFullYear()}-${pad(date.getMonth() + 1)}-${pad(date.getDate())}`;
}
