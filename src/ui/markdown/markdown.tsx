import { memo, type ReactNode, useLayoutEffect, useRef } from "react";
import type { Signal } from "../../lib";
import { directionOf } from "../../lib/markdown";
import { classes } from "../kit/classes";
import { Flow } from "./blocks";
import { CodeActionsContext } from "./code/code-actions";
import { SourceContext } from "./code/code-block";
import { LinksContext } from "./inline";
import styles from "./markdown.module.css";
import { SteadySelection } from "./steady-selection";
import { useReading } from "./use-reading";
import { useSteadyActions } from "./use-steady-actions";

interface MarkdownProps {
  text: string;
  /** While it is given the text is streaming and is read from it, without a render of the parent. */
  live?: Signal<string>;
  /** A person typed it, so only its fences are syntax. */
  typed?: boolean;
}

/** Markdown from a source that is not trusted: it runs nothing and requests nothing by itself. */
export const Markdown = memo(function Markdown({ text, live, typed }: MarkdownProps): ReactNode {
  const reading = useReading(text, live, typed);
  const actions = useSteadyActions();
  const source = useRef("");
  useLayoutEffect(() => {
    source.current = reading.text;
  });
  return (
    <div
      className={classes(styles.markdown, live && styles.growing)}
      dir={directionOf(reading.text) ?? "ltr"}
    >
      <CodeActionsContext value={actions}>
        <SourceContext value={source}>
          <LinksContext value={reading.links}>
            <SteadySelection text={reading.text}>
              <Flow blocks={reading.blocks} growing={reading.streaming || reading.behind} top />
            </SteadySelection>
          </LinksContext>
        </SourceContext>
      </CodeActionsContext>
    </div>
  );
});
