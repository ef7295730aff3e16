import type { ReactNode } from "react";
import { isObject, parseJson } from "../../lib";
import styles from "./tool-call-card.module.css";

const SUMMARY_CHARS = 160;

/** The arguments on one line, for a folded call. */
export function argumentSummary(json: string): string {
  const args = parseJson(json);
  const line = isObject(args)
    ? Object.entries(args)
        .map(([name, value]) => `${name}: ${JSON.stringify(value)}`)
        .join(", ")
    : json;
  return line.slice(0, SUMMARY_CHARS).replaceAll("\\n", " ");
}

/** Each argument by name, with code on its own lines. JSON that is unfinished is shown as it is. */
export function CallArguments({ json }: { json: string }): ReactNode {
  const args = parseJson(json.trim() || "{}");
  if (!isObject(args)) return <pre className={styles.raw}>{json}</pre>;
  const entries = Object.entries(args);
  if (entries.length === 0) return <p className="muted">No arguments</p>;
  return (
    <dl className={styles.arguments} tabIndex={0} aria-label="Arguments">
      {entries.map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{typeof value === "string" && value ? value : JSON.stringify(value, null, 2)}</dd>
        </div>
      ))}
    </dl>
  );
}
