import { type ReactNode, useEffect, useState } from "react";
import { fail, messageOf, type Result } from "../../lib";
import styles from "./code/code-block.module.css";
import { useDarkTheme } from "./use-dark-theme";

/** A Mermaid diagram. `fallback` shows until it is drawn, and under the reason if it cannot be. */
export function Diagram(props: { definition: string; fallback: ReactNode }): ReactNode {
  const { definition, fallback } = props;
  const dark = useDarkTheme();
  const [drawn, setDrawn] = useState<Result<string>>();
  useEffect(() => {
    let current = true;
    void import("./draw-diagram")
      .then(({ drawDiagram }) => drawDiagram(definition, dark))
      .catch((error: unknown) => fail(messageOf(error)))
      .then((result) => current && setDrawn(result));
    return () => void (current = false);
  }, [definition, dark]);

  if (drawn?.ok)
    return (
      <div
        role="group"
        aria-label="Diagram"
        tabIndex={0}
        className={styles.diagram}
        dangerouslySetInnerHTML={{ __html: drawn.value }}
      />
    );
  return (
    <>
      {drawn && <p className={styles.problem}>This diagram cannot be drawn. {drawn.error}</p>}
      {fallback}
    </>
  );
}
