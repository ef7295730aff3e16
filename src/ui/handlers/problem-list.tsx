import type { ReactNode } from "react";
import type { YamlProblem } from "../../handlers";
import { Notice } from "../kit/layout/notice";
import styles from "./handlers.module.css";

const MOST_LISTED = 8;
const LABELS = { error: "Errors", warning: "Warnings", info: "How it was read" };

interface YamlProblemListProps {
  problems: readonly YamlProblem[];
  onGoTo: (line: number) => void;
}

/** What the editor marks in its gutter, in words that need no hover. */
export function YamlProblemList({ problems, onGoTo }: YamlProblemListProps): ReactNode {
  return (["error", "warning", "info"] as const).map((severity) => {
    const own = problems.filter((remark) => remark.severity === severity);
    if (own.length === 0) return null;
    return (
      <Notice key={severity} tone={severity}>
        <ul aria-label={LABELS[severity]} className={styles.remarks}>
          {own.slice(0, MOST_LISTED).map(({ line, message }, index) => (
            <li key={index}>
              <button type="button" onClick={() => onGoTo(line)}>
                Line {line}
              </button>{" "}
              <span>{message}</span>
            </li>
          ))}
          {own.length > MOST_LISTED && (
            <li>and {own.length - MOST_LISTED} more, marked in the editor.</li>
          )}
        </ul>
      </Notice>
    );
  });
}
