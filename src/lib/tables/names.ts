/** The type of a CSV file that needs no guessing: commas, one table, and its header first. A number is never in quotes. */
export const EXACT_CSV = "text/csv;header=present";

/** "Sales 2024.csv" gives sales_2024, which needs no quotes in SQL. */
export function tableNameOf(path: string): string {
  const words = path
    .replace(/\.[^./]*$/, "")
    .normalize()
    .toLowerCase()
    .match(/[\p{L}\p{M}\p{N}]+/gu);
  return (words?.join("_") ?? "data").replace(/^(?=\d|sqlite_)/, "t_");
}
