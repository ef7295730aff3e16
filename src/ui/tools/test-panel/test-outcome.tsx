import { CircleAlert, CircleCheck } from "lucide-react";
import type { ReactNode } from "react";
import type { ToolResult } from "../../../domain";
import { classes } from "../../kit/classes";
import { formatDuration } from "../../kit/format-duration";
import { Spinner } from "../../kit/layout/notice";
import styles from "./test-panel.module.css";

/** Whether a test is running, or how it ended and how long it took. */
export function TestOutcome({
  running,
  result,
}: {
  running: boolean;
  result: ToolResult | undefined;
}): ReactNode {
  const Icon = result?.ok ? CircleCheck : CircleAlert;
  return (
    <span
      role="status"
      className={classes("row", "muted", styles.outcome)}
      data-failed={result?.ok === false || undefined}
    >
      {running && <Spinner label="Running" />}
      {result && (
        <>
          <Icon aria-hidden />
          {result.ok ? "Done" : "Failed"}
          {result.durationMs !== undefined && ` in ${formatDuration(result.durationMs)}`}
        </>
      )}
    </span>
  );
}
