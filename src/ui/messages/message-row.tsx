import { memo, type ReactNode } from "react";
import type { LiveAnswer, Row } from "../../chat";
import { isUnfinished } from "../../domain";
import { HookTraceView } from "../calls/hook-trace";
import { classes } from "../kit/classes";
import { AnswerRefusals } from "../models/answer-refusals";
import { AppHeading } from "./app-heading";
import { MessageActions, VersionSwitch } from "./message-actions";
import { MessageEditor } from "./message-editor";
import { MessageFrame } from "./message-frame";
import { MessageOutcome } from "./message-outcome";
import { MessageParts } from "./message-parts";
import styles from "./message.module.css";
import { HostReceipt } from "./receipt";

interface MessageRowProps {
  row: Row;
  live: LiveAnswer | undefined;
  last: boolean;
  /** The user was brought here by a search. */
  revealed: boolean;
  editing: boolean;
  /** The user hosts the chat live. */
  isHosted: boolean;
  onEdit: (messageId: string | undefined) => void;
}

export const MessageRow = memo(function MessageRow(props: MessageRowProps): ReactNode {
  const { row, live, last, revealed, editing, isHosted, onEdit } = props;
  const { message } = row;
  if (message.trashedAt !== undefined)
    return (
      <div className={classes(styles.row, "row muted")}>
        This version was deleted. <VersionSwitch row={row} />
      </div>
    );

  return (
    <MessageFrame
      message={message}
      className={classes(
        styles.row,
        last && styles.last,
        revealed && styles.revealed,
        message.excluded && styles.excluded,
      )}
    >
      {editing ? (
        <MessageEditor message={message} onClose={() => onEdit(undefined)} />
      ) : (
        <>
          <div className={styles.content}>
            <AppHeading message={message} />
            <MessageParts message={message} live={live} />
            {message.hooked && <HookTraceView trace={message.hooked} />}
            <MessageOutcome message={message} live={live} last={last} />
            {last && <AnswerRefusals message={message} />}
          </div>
          <div className={styles.foot}>
            <VersionSwitch row={row} />
            {!isUnfinished(message) && (
              <MessageActions message={message} last={last} onEdit={() => onEdit(message.id)} />
            )}
            {isHosted && message.role === "user" && <HostReceipt message={message} />}
          </div>
        </>
      )}
    </MessageFrame>
  );
});
