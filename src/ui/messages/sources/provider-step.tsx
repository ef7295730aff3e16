import { ChevronRight } from "lucide-react";
import type { ReactNode } from "react";
import { type Step, stepTitle } from "../../../domain";
import { counted } from "../../../lib";
import text from "../../kit/text.module.css";
import messageStyles from "../message.module.css";
import { SourceList } from "./source-list";
import styles from "./sources.module.css";

/** What the provider did by itself, as one line that opens to what it found. */
export function ProviderStep({ step, running }: { step: Step; running: boolean }): ReactNode {
  const { action, sources = [], code, output, error } = step;
  const title = stepTitle(step, running && sources.length === 0 && output === undefined);
  if (sources.length === 0 && !code && !output && !error)
    return <p className={styles.step}>{title}</p>;
  return (
    <details className={messageStyles.reasoning}>
      <summary>
        <span className="truncate" title={title}>
          {title}
        </span>
        {action === "search" && sources.length > 0 && (
          <span className={styles.count}>· {counted(sources.length, "result")}</span>
        )}
        <ChevronRight aria-hidden />
      </summary>
      <div className="stack">
        {error && <p>The provider said: {error}</p>}
        {[code, output].map(
          (block, index) =>
            block && (
              <pre key={index} tabIndex={0} className={text.code}>
                {block}
              </pre>
            ),
        )}
        {sources.length > 0 && <SourceList label="Pages found" sources={sources} />}
      </div>
    </details>
  );
}
