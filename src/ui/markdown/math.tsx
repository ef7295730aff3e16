import { memo, type ReactNode } from "react";
import { once } from "../../lib";
import styles from "./markdown.module.css";
import { useOnDemand } from "./use-on-demand";

const loadTypesetter = once(async () => {
  const [{ typeset }] = await Promise.all([
    import("./typeset"),
    import("katex/dist/katex.min.css"),
  ]);
  return typeset;
});

/** A formula. Its source shows while KaTeX loads, and if KaTeX cannot read it. */
export const Maths = memo(function Maths(props: { tex: string; display: boolean }): ReactNode {
  const { tex, display } = props;
  const typeset = useOnDemand(loadTypesetter);
  const html = typeset?.(tex, display, "htmlAndMathml");
  const className = display ? styles.displayMath : styles.math;
  if (html === undefined)
    return (
      <span dir="ltr" className={className}>
        <code title={typeset && "This formula could not be typeset"}>{tex}</code>
      </span>
    );
  return (
    <span
      dir="ltr"
      className={className}
      tabIndex={display ? 0 : undefined}
      dangerouslySetInnerHTML={{ __html: html }}
    />
  );
});
