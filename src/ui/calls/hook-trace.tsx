import { ChevronRight, CircleAlert, Webhook } from "lucide-react";
import { type ReactNode, useState } from "react";
import { type HookTrace, say } from "../../domain";
import { listed } from "../../lib";
import { FileView } from "../attachments/file-view";
import { CopyButton } from "../kit/controls/copy-button";
import textStyles from "../kit/text.module.css";
import styles from "./hook-trace.module.css";

/** Marks a message or a result that hooks changed, and opens to its original. */
export function HookTraceView({ trace }: { trace: HookTrace }): ReactNode {
  const { changedBy, text, files = [], failures = [] } = trace;
  const [open, setOpen] = useState(false);
  return (
    <div className={styles.trace}>
      {changedBy.length > 0 && (
        <details onToggle={(event) => setOpen(event.currentTarget.open)}>
          <summary>
            <Webhook aria-hidden />
            Changed by {listed(changedBy)}
            <ChevronRight aria-hidden className={styles.chevron} />
          </summary>
          {open && (
            <div role="group" aria-label="Original" className="stack">
              <div className="row">
                <span className="grow">The original, which is neither sent nor shared</span>
                {text && <CopyButton text={text} label="Copy the original" />}
              </div>
              {text && (
                <pre dir="auto" tabIndex={0} className={textStyles.code}>
                  {text}
                </pre>
              )}
              {files.map((file, index) => (
                <FileView key={index} file={file} />
              ))}
            </div>
          )}
        </details>
      )}
      {failures.map((failure, index) => (
        <p key={index}>
          <CircleAlert aria-hidden />
          {say(failure)}
        </p>
      ))}
    </div>
  );
}
