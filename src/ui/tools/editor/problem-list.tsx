import { CircleAlert, TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";
import type { Problem } from "../../../tools/compiler";
import styles from "./editor.module.css";

/** Errors first. Each leads to its line. */
export function ProblemList({
  label,
  problems,
  onGo,
}: {
  label: string;
  problems: readonly Problem[];
  onGo: (line: number) => void;
}): ReactNode {
  if (problems.length === 0) return null;
  const ordered = problems.toSorted((a, b) => a.severity.localeCompare(b.severity));
  return (
    <ul aria-label={label} className={styles.problems}>
      {ordered.map(({ line, message, severity }, index) => {
        const Icon = severity === "error" ? CircleAlert : TriangleAlert;
        return (
          <li key={index} className={styles[severity]}>
            <Icon role="img" aria-label={severity} />
            <span>
              <button type="button" onClick={() => onGo(line)}>
                Line {line}
              </button>
              : {message}
            </span>
          </li>
        );
      })}
    </ul>
  );
}
