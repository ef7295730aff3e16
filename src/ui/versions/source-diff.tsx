import { diffLines } from "diff";
import { Fragment, type ReactNode, useMemo } from "react";
import { classes } from "../kit/classes";
import textStyles from "../kit/text.module.css";
import styles from "./source-diff.module.css";

const CONTEXT_LINES = 4;
/** Past this the two texts are shown whole, as one removal and one addition. */
const DIFF_MS = 200;

const marked = (mark: string, lines: readonly string[]): string =>
  lines.map((line) => `${mark} ${line}`).join("\n");

/** The lines that change from `before` to `after`, with a few around them. */
export function SourceDiff({ before, after }: { before: string; after: string }): ReactNode {
  const changes = useMemo(
    () =>
      diffLines(before, after, { timeout: DIFF_MS, ignoreNewlineAtEof: true }) ?? [
        { value: before, added: false, removed: true },
        { value: after, added: true, removed: false },
      ],
    [before, after],
  );
  if (changes.every(({ added, removed }) => !added && !removed))
    return <p className="muted">There is no difference.</p>;

  return (
    <div
      role="group"
      aria-label="Changes"
      tabIndex={0}
      className={classes(textStyles.code, styles.diff)}
    >
      {changes.map(({ value, added, removed }, index) => {
        const lines = value.replace(/\n$/, "").split("\n");
        if (added) return <ins key={index}>{marked("+", lines)}</ins>;
        if (removed) return <del key={index}>{marked("−", lines)}</del>;
        const head = index === 0 ? 0 : CONTEXT_LINES;
        const tail = index === changes.length - 1 ? 0 : CONTEXT_LINES;
        const hidden = lines.length - head - tail;
        if (hidden < CONTEXT_LINES) return <span key={index}>{marked(" ", lines)}</span>;
        return (
          <Fragment key={index}>
            <span>{marked(" ", lines.slice(0, head))}</span>
            <span className={styles.gap}>{hidden} unchanged lines</span>
            <span>{marked(" ", lines.slice(head + hidden))}</span>
          </Fragment>
        );
      })}
    </div>
  );
}
