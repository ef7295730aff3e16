import type { ReactNode } from "react";
import { allInput, type Message, type Usage } from "../../domain";
import { formatDuration } from "../kit/format-duration";
import { formatTokens, formatUsd } from "./amounts";
import styles from "./answer-usage.module.css";

/** One quiet line: tokens, cost, time and speed. What is unknown is left out. */
export function AnswerUsage({ message: { usage, durationMs } }: { message: Message }): ReactNode {
  const facts = [
    usage && `${formatTokens(allInput(usage))} in`,
    usage && `${formatTokens(usage.output)} out`,
    usage?.searches && `${usage.searches} ${usage.searches === 1 ? "search" : "searches"}`,
    usage?.costUsd !== undefined && formatUsd(usage.costUsd),
    durationMs && formatDuration(durationMs),
    usage?.output &&
      durationMs &&
      `${formatTokens(Math.round((usage.output * 1000) / durationMs))} tokens/s`,
  ].filter(Boolean);
  if (facts.length === 0) return null;
  return (
    <span className={styles.usage} title={usage && inFull(usage)}>
      {facts.join(" · ")}
    </span>
  );
}

function inFull(usage: Usage): string {
  const { output, cacheRead } = usage;
  const cached = cacheRead ? ` (${cacheRead.toLocaleString("en")} from the cache)` : "";
  return `${allInput(usage).toLocaleString("en")} tokens in${cached}, ${output.toLocaleString("en")} tokens out`;
}
