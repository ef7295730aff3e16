import type { ReactNode } from "react";
import { type Failure, say } from "../../domain";
import { Notice } from "../kit/layout/notice";
import styles from "./models.module.css";

interface FailureNoticeProps {
  failure: Failure;
  children?: ReactNode;
  actions?: ReactNode;
}

/** A failure on the page of models, where its fix need not say how to get there. */
export function FailureNotice({ failure, children, actions }: FailureNoticeProps): ReactNode {
  return (
    <Notice tone="error" actions={actions}>
      <p className={styles.strong}>{say(failure.message)}</p>
      {failure.detail && <blockquote className={styles.quote}>{failure.detail}</blockquote>}
      {failure.fix && <p>{say(failure.fix).replace(" in Settings → Models", "")}</p>}
      {children}
    </Notice>
  );
}
