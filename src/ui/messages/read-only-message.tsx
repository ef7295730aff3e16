import type { ReactNode } from "react";
import type { Message } from "../../domain";
import { FileSourceContext } from "../attachments/stored-file";
import { classes } from "../kit/classes";
import { AppHeading } from "./app-heading";
import { MessageFrame } from "./message-frame";
import { MessageParts } from "./message-parts";
import styles from "./message.module.css";

interface ReadOnlyMessageProps {
  message: Message;
  getFile: (id: string) => Promise<Blob | undefined>;
  /** What stands below its content. */
  children?: ReactNode;
}

/** A message that is not stored here, with no controls. */
export function ReadOnlyMessage({ message, getFile, children }: ReadOnlyMessageProps): ReactNode {
  return (
    <FileSourceContext value={getFile}>
      <MessageFrame message={message} className={classes(styles.row, styles.readOnly)}>
        <div className={styles.content}>
          <AppHeading message={message} />
          <MessageParts message={message} />
          {children}
        </div>
      </MessageFrame>
    </FileSourceContext>
  );
}
