import { ChevronRight } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { ReasoningPart } from "../../domain";
import { formatDuration } from "../kit/format-duration";
import { Markdown } from "../markdown/markdown";
import styles from "./message.module.css";

export function Reasoning({
  part,
  thinking,
}: {
  part: ReasoningPart;
  thinking: boolean;
}): ReactNode {
  const [open, setOpen] = useState(false);
  const { text, durationMs } = part;
  const finished =
    durationMs === undefined ? "Reasoning" : `Thought for ${formatDuration(durationMs)}`;
  return (
    <details className={styles.reasoning} onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>
        {thinking ? "Thinking…" : finished}
        <ChevronRight aria-hidden />
      </summary>
      {/* Folded or still growing, it is left as plain text, which costs nothing to parse. */}
      <div dir="auto" className={open && !thinking ? undefined : styles.plain}>
        {open && !thinking ? <Markdown text={text} /> : text}
      </div>
    </details>
  );
}
