import { Fragment, type ReactNode } from "react";
import { Link } from "wouter";
import { type ImportReport, summarize } from "../../exchange/import";
import { counted } from "../../lib";
import { offeredDefaultPrompt } from "../../library";
import { Notice } from "../kit/layout/notice";
import { useLive, useServices } from "../kit/services";
import styles from "./data.module.css";
import { RestoreKeys } from "./restore-keys";

const REVIEWS = [
  ["providers", "Providers", "/settings/models"],
  ["mcpServers", "MCP servers", "/settings/mcp"],
  ["handlers", "Web handlers", "/settings/handlers"],
  ["memories", "Memories", "/settings/memory"],
  ["skills", "Skills", "/settings/skills"],
] as const;

/** The status element is always there, because one that appears with its text is not announced. */
export function ImportOutcome({ report }: { report: ImportReport | undefined }): ReactNode {
  const summary = report && summarize(report);
  const clean = report?.failures.length === 0 && !report.cancelled;
  return (
    <>
      <div role="status" className={summary ? undefined : "visually-hidden"}>
        {summary && <Notice tone={clean ? "success" : "info"}>{summary}</Notice>}
      </div>
      {report && report.failures.length > 0 && (
        <Notice tone="error">
          {report.failures.map((failure, index) => (
            <p key={index}>{failure}</p>
          ))}
        </Notice>
      )}
      {report && <Remarks report={report} />}
      {report?.secrets && <RestoreKeys key={report.secrets} sealed={report.secrets} />}
    </>
  );
}

function Remarks({ report }: { report: ImportReport }): ReactNode {
  const { others, leftBehind, missingFiles, unreadFiles, skipped, skippedCount } = report;
  const notes = [
    missingFiles > 0 &&
      `The file names ${counted(missingFiles, "attachment")} that it does not hold.`,
    unreadFiles > 0 &&
      `A model cannot read ${counted(unreadFiles, "attachment")}, such as a scan, a workbook or audio. The bytes are kept.`,
    others.foreign &&
      `This version of Whittle cannot show ${counted(others.foreign, "record")}. Such records are kept for a later one.`,
    ...report.notes,
  ].filter(Boolean);
  const { store } = useServices();
  const offered = useLive(() => offeredDefaultPrompt(store.read), [store]);
  const reviews = REVIEWS.filter(([table]) => others[table]);
  return (
    <>
      {(reviews.length > 0 ||
        offered ||
        others.modules ||
        others.documents ||
        notes.length > 0) && (
        <ul className={styles.remarks}>
          {reviews.map(([table, label, href]) => (
            <li key={table}>
              <Link href={href}>{label}</Link> arrive switched off, for you to review.
            </li>
          ))}
          {offered && (
            <li>
              The <Link href="/settings/general">default system prompt</Link> in the file is not
              used until you review it.
            </li>
          )}
          {others.documents && (
            <li>
              The new documents are under <Link href="/d">Documents</Link>.
            </li>
          )}
          {others.modules && (
            <li>
              New or changed <Link href="/f">tools</Link> have no permissions, and ask before they
              run.
            </li>
          )}
          {notes.map((note, index) => (
            <li key={index}>{note}</li>
          ))}
        </ul>
      )}
      {leftBehind.length > 0 && (
        <details className={styles.skipped} open>
          <summary>What was left behind</summary>
          <ul aria-label="Left behind" tabIndex={0}>
            {leftBehind.map(({ what, count, names, more }) => (
              <li key={what}>
                {what} ({count.toLocaleString()}):{" "}
                <span className="muted">
                  {names.map((name, index) => (
                    <Fragment key={name}>
                      {index > 0 && ", "}
                      <bdi>{name}</bdi>
                    </Fragment>
                  ))}
                  {more && " and more"}
                </span>
              </li>
            ))}
          </ul>
        </details>
      )}
      {skippedCount > 0 && (
        <details className={styles.skipped} open={skippedCount <= 5}>
          <summary>What was skipped ({skippedCount})</summary>
          <ul aria-label="Skipped" tabIndex={0}>
            {skipped.map(({ name, reason }, index) => (
              <li key={index}>
                <bdi>{name}</bdi>: <span className="muted">{reason}.</span>
              </li>
            ))}
            {skippedCount > skipped.length && (
              <li className="muted">And {skippedCount - skipped.length} more.</li>
            )}
          </ul>
        </details>
      )}
    </>
  );
}
