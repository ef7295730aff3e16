import type { ReactNode } from "react";
import { isReadable, type Message } from "../../domain";
import { CopyButton } from "../kit/controls/copy-button";
import { ErrorBoundary } from "../kit/layout/error-boundary";
import { Notice } from "../kit/layout/notice";
import styles from "./message.module.css";

const NAMES: Record<string, string | undefined> = {
  user: "You",
  assistant: "Answer",
  app: "From Whittle",
};

interface MessageFrameProps {
  message: Message;
  className?: string;
  children: ReactNode;
}

/** A message's `<article>`. Whatever fails inside it, the rest of the chat is still drawn. */
export function MessageFrame({ message, className, children }: MessageFrameProps): ReactNode {
  const damaged = (): ReactNode => (
    <Notice
      tone="error"
      actions={
        <CopyButton worded label="Copy its record" text={() => JSON.stringify(message, null, 2)} />
      }
    >
      This message is damaged and cannot be shown. It is still stored, and goes into backups as it
      is.
    </Notice>
  );
  return (
    <article
      id={`m-${message.id}`}
      aria-label={message.author ?? NAMES[message.role] ?? "Message"}
      data-author={message.author}
      data-role={message.role}
      data-status={message.status}
      className={className}
    >
      <ErrorBoundary resetKey={message} fallback={damaged}>
        {message.author && (
          <p dir="auto" className={styles.author}>
            {message.author}
          </p>
        )}
        {isReadable(message) ? children : damaged()}
      </ErrorBoundary>
    </article>
  );
}
