import { memo, type ReactNode } from "react";
import { once } from "../../lib";
import { classes } from "../kit/classes";
import styles from "./markdown.module.css";
import { useOnDemand } from "./use-on-demand";

/** A line cannot break within a fraction or a root, and one this long may be wider than a phone. */
const LONG_CHARS = 30;

const loadTypesetter = once(async () => {
  const [{ typeset }, { copyAsTex }] = await Promise.all([
    import("./typeset"),
    import("./copy-as-tex"),
    import("katex/dist/katex.min.css"),
  ]);
  document.addEventListener("copy", copyAsTex);
  return typeset;
});

/** A formula. Its source shows while KaTeX loads, and if KaTeX cannot read it. */
export const Maths = memo(function Maths(props: { tex: string; display: boolean }): ReactNode {
  const { tex, display } = props;
  const typeset = useOnDemand(loadTypesetter);
  const html = typeset?.(tex, display, "htmlAndMathml");
  const long = tex.length > LONG_CHARS && /\\left|[^_^]\{/.test(tex);
  const className = display ? styles.displayMath : classes(styles.math, long && styles.longMath);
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
      tabIndex={display || long ? 0 : undefined}
      dangerouslySetInnerHTML={{ __html: html }}
    />
  );
});
