import "../../kit/controls/syntax.css";
import { memo, type ReactNode, useMemo } from "react";
import { type Group, groupsOf, type Sequence } from "../../../lib/markdown";
import { createHighlighter, type Highlighter, type Run } from "../highlight/highlighter";
import { LANGUAGES } from "../highlight/languages";
import { useOnDemand } from "../use-on-demand";
import styles from "./code-block.module.css";

/** Later lines stay plain, which bounds the number of elements. */
const HIGHLIGHTED_LINES = 5000;

/** The text of a code block. It is plain until the language's mode has loaded. */
export function CodeLines(props: { lines: Sequence<string>; language: string }): ReactNode {
  const mode = useOnDemand(LANGUAGES.get(props.language)?.load);
  const highlight = useMemo(() => mode && createHighlighter(mode), [mode]);
  return groupsOf(props.lines).map((group) => (
    <LineGroup
      key={group.from}
      group={group}
      highlight={group.from < HIGHLIGHTED_LINES ? highlight : undefined}
    />
  ));
}

const LineGroup = memo(function LineGroup(props: {
  group: Group<string>;
  highlight?: Highlighter;
}): ReactNode {
  const { group, highlight } = props;
  const { from, items } = group;
  return (
    <span className={styles.lines} style={{ containIntrinsicBlockSize: `auto ${items.length}lh` }}>
      {highlight
        ? items.map((line, index) => <Runs key={index} runs={highlight(from + index, line)} />)
        : items.join("")}
    </span>
  );
});

const Runs = memo(function Runs({ runs }: { runs: readonly Run[] }): ReactNode {
  return runs.map(([text, className], index) =>
    className ? (
      <span key={index} className={className}>
        {text}
      </span>
    ) : (
      text
    ),
  );
});
