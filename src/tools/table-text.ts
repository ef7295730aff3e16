/** A table's cell as text. An empty one is the empty string. */
export function cellText(cell: unknown): string {
  if (cell === null || cell === undefined) return "";
  return typeof cell === "string" || typeof cell === "bigint" ? String(cell) : JSON.stringify(cell);
}

export function toCsv(rows: readonly (readonly string[])[], newline: string): string {
  // Semicolons and tabs are quoted too, since some spreadsheets split on them.
  const field = (text: string): string =>
    /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  return rows.map((row) => row.map(field).join(",")).join(newline);
}
