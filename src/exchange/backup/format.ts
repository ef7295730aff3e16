/** The names within a backup. docs/data.md describes the format, which is frozen by version. */
export const BACKUP = {
  format: "whittle-backup",
  version: 2,
  manifest: "manifest.json",
  records: "records.jsonl",
  secrets: "secrets.json",
  filesFolder: "files/",
} as const;
