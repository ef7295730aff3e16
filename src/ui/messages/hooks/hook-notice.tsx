import type { ReactNode } from "react";
import { modulePath, say, type StoredFailure } from "../../../domain";
import { Button, LinkButton } from "../../kit/controls/button";
import { Notice } from "../../kit/layout/notice";
import styles from "../message.module.css";

interface HookNoticeProps {
  failure: StoredFailure;
  onRetry: () => void;
  onWithout: (moduleId: string) => void;
}

/** A hook failed, so nothing was sent. */
export function HookNotice({ failure, onRetry, onWithout }: HookNoticeProps): ReactNode {
  const { message, detail } = failure;
  const named = typeof message === "string" ? undefined : message.values?.moduleId;
  const moduleId = typeof named === "string" ? named : "";
  const actions = (
    <>
      <Button onClick={onRetry}>Retry</Button>
      <Button onClick={() => onWithout(moduleId)}>Send without it</Button>
      <LinkButton href={modulePath(moduleId)}>Open the module</LinkButton>
    </>
  );
  return (
    <Notice tone="error" actions={actions}>
      <strong>{say(message)}</strong>
      <pre className={styles.detail} tabIndex={0}>
        {detail}
      </pre>
    </Notice>
  );
}
