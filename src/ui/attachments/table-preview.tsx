import Papa from "papaparse";
import type { ReactNode } from "react";
import { useLoaded } from "../kit/services";
import styles from "./file-dialog.module.css";

const SHOWN = { rows: 50, columns: 50, bytes: 500_000 };

/** The first rows of a CSV file, as they are written. */
export function TablePreview({ name, csv }: { name: string; csv: Blob }): ReactNode {
  const title = name.replace(/^.*\/|\.csv$/g, "");
  const all = useLoaded(async () => {
    const start = await csv.slice(0, SHOWN.bytes).text();
    // A workbook's sheets, which have names, are known to have commas.
    const options = { preview: SHOWN.rows + 2, skipEmptyLines: true, delimiter: name ? "," : "" };
    return Papa.parse<string[]>(start, options).data;
  }, [csv, name]);
  if (!all) return undefined;
  const [head = [], ...rows] = all
    .slice(0, SHOWN.rows + 1)
    .map((row) => row.slice(0, SHOWN.columns));
  const isCut =
    all.length > SHOWN.rows + 1 ||
    csv.size > SHOWN.bytes ||
    all.some(({ length }) => length > SHOWN.columns);
  return (
    <section className={styles.section}>
      {title && <h3>{title}</h3>}
      <div role="region" aria-label={title || "Table"} tabIndex={0} className={styles.grid}>
        <table>
          <thead>
            <tr>{head.map((cell, at) => (cell ? <th key={at}>{cell}</th> : <td key={at} />))}</tr>
          </thead>
          <tbody>
            {rows.map((row, index) => (
              <tr key={index}>
                {row.map((cell, at) => (
                  <td key={at} dir="auto">
                    {cell}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {isCut && <p className="muted">This is its start. Download the file to see all of it.</p>}
    </section>
  );
}
