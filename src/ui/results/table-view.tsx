import { ArrowDown, ArrowUp, ArrowUpDown, Download } from "lucide-react";
import { type ReactNode, useMemo, useState } from "react";
import { cellText } from "../../tools";
import { classes } from "../kit/classes";
import { Button } from "../kit/controls/button";
import { download } from "../kit/download";
import panelStyles from "../kit/layout/panel.module.css";
import styles from "./results.module.css";
import { isNumeric, type Row, type Sort, sortRows, spreadsheetCsv } from "./table-rows";

/** What is drawn. The download has everything. */
const SHOWN = { rowsAtOnce: 100, columns: 100, cellChars: 500 };
const ICONS = { ascending: ArrowUp, descending: ArrowDown, none: ArrowUpDown };

function clip(text: string): string {
  return text.length > SHOWN.cellChars ? `${text.slice(0, SHOWN.cellChars)}…` : text;
}

function countOf(shown: number, all: number, noun: string): string {
  const whole = `${all.toLocaleString()} ${noun}${all === 1 ? "" : "s"}`;
  return shown < all ? `${shown.toLocaleString()} of ${whole}` : whole;
}

export function TableView({ columns, rows }: { columns: string[]; rows: Row[] }): ReactNode {
  const [sort, setSort] = useState<Sort>();
  const [count, setCount] = useState(SHOWN.rowsAtOnce);
  const sorted = useMemo(() => (sort ? sortRows(rows, sort) : rows), [rows, sort]);
  const shown = useMemo(() => {
    const sample = rows.slice(0, SHOWN.rowsAtOnce);
    return columns.slice(0, SHOWN.columns).map((name, at) => {
      const cells = sample.map((row) => row[at]).filter(cellText);
      return {
        name,
        className: classes(cells.length > 0 && cells.every(isNumeric) && styles.number),
      };
    });
  }, [columns, rows]);

  const directionOf = (column: number): keyof typeof ICONS =>
    sort?.column === column ? sort.direction : "none";
  const cycle = (column: number): void => {
    const now = directionOf(column);
    const direction = now === "none" ? "ascending" : "descending";
    setSort(now === "descending" ? undefined : { column, direction });
  };
  const save = (): void =>
    download("table.csv", new Blob([spreadsheetCsv(columns, sorted)], { type: "text/csv" }));

  return (
    <div className={classes(panelStyles.panel, styles.snug)}>
      <div className={styles.table} role="group" aria-label="Result table" tabIndex={0}>
        <table>
          <thead>
            <tr>
              {shown.map(({ name, className }, at) => {
                const Icon = ICONS[directionOf(at)];
                return (
                  <th key={at} scope="col" className={className} aria-sort={directionOf(at)}>
                    <button type="button" onClick={() => cycle(at)}>
                      {clip(name) || `Column ${at + 1}`}
                      <Icon aria-hidden />
                    </button>
                  </th>
                );
              })}
            </tr>
          </thead>
          <tbody>
            {sorted.slice(0, count).map((row, index) => (
              <tr key={index}>
                {shown.map(({ className }, at) => (
                  <td key={at} className={className}>
                    <div>{clip(cellText(row[at]))}</div>
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <div className={panelStyles.footer}>
        <span className="grow">
          {countOf(count, rows.length, "row")}
          {shown.length < columns.length && `, ${countOf(shown.length, columns.length, "column")}`}
        </span>
        {count < rows.length && (
          <Button variant="ghost" onClick={() => setCount(count * 2)}>
            Show more
          </Button>
        )}
        <Button variant="ghost" icon={Download} onClick={save}>
          Download CSV
        </Button>
      </div>
    </div>
  );
}
