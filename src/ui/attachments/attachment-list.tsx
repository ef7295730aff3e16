import { X } from "lucide-react";
import type { ReactNode } from "react";

import { IconButton } from "../kit/controls/button";
import styles from "./attachment-list.module.css";
import { FileView, type Unsent } from "./file-view";
import type { Reading } from "./use-attachments";

interface AttachmentListProps extends Unsent {
  reading: readonly Reading[];
}

export function AttachmentList({ reading, ...unsent }: AttachmentListProps): ReactNode {
  const { files, onChange } = unsent;
  return (
    <ul aria-label="Attachments" className={styles.attachments}>
      {files.map((file, index) => (
        <li key={`${file.fileId}-${index}`}>
          <FileView file={file} unsent={unsent} />
          <IconButton
            icon={X}
            label={`Remove ${file.name}`}
            onClick={() => onChange(files.toSpliced(index, 1))}
          />
        </li>
      ))}
      {reading.map(({ name, fraction, control }, index) => (
        <li key={index}>
          <label className={styles.reading}>
            <span className="truncate">Reading {name}</span>
            <progress value={fraction || undefined} />
          </label>
          <IconButton icon={X} label={`Cancel ${name}`} onClick={() => control.abort()} />
        </li>
      ))}
    </ul>
  );
}
