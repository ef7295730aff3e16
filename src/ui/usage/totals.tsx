import type { ReactNode } from "react";
import type { Totals } from "../../domain";
import { formatCost, formatTokens } from "./amounts";
import styles from "./usage.module.css";

function figuresOf(totals: Totals): string[] {
  const { answers, input, output } = totals;
  return [
    answers.toLocaleString("en"),
    formatTokens(input),
    formatTokens(output),
    formatCost(totals),
  ];
}

export function TotalsSummary({ totals }: { totals: Totals }): ReactNode {
  const figures = figuresOf(totals);
  return (
    <>
      <dl className={styles.summary}>
        {["Answers", "Tokens in", "Tokens out", "Cost"].map((label, index) => (
          <div key={label}>
            <dt className="muted">{label}</dt>
            <dd>{figures[index]}</dd>
          </div>
        ))}
      </dl>
      {totals.unpriced > 0 && (
        <p className="muted">
          No price is known for {totals.unpriced.toLocaleString("en")}{" "}
          {totals.unpriced === 1 ? "answer" : "answers"}.
        </p>
      )}
    </>
  );
}

interface TotalsTableProps {
  /** What a row stands for. */
  heading: string;
  rows: readonly { label: string; totals: Totals; colour?: string }[];
}

export function TotalsTable({ heading, rows }: TotalsTableProps): ReactNode {
  return (
    <table className={styles.table} aria-label={`Usage by ${heading.toLowerCase()}`}>
      <thead>
        <tr>
          {[heading, "Answers", "In", "Out", "Cost"].map((label) => (
            <th key={label} scope="col">
              {label}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map(({ label, totals, colour }) => (
          <tr key={label}>
            <th scope="row">
              {colour && <span className={styles.swatch} style={{ background: colour }} />}
              {label}
            </th>
            {figuresOf(totals).map((figure, index) => (
              <td key={index}>{figure}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
