import { X } from "lucide-react";
import type { ReactNode } from "react";
import type { FilePart } from "../../domain";
import { FileView } from "../attachments/file-view";
import { IconButton } from "../kit/controls/button";
import styles from "./composer.module.css";
import type { Reading } from "./use-attachments";

interface AttachmentListProps {
  files: readonly FilePart[];
  reading: readonly Reading[];
  onChange: (files: FilePart[]) => void;
}

export function AttachmentList({ files, reading, onChange }: AttachmentListProps): ReactNode {
  return (
    <ul aria-label="Attachments" className={styles.attachments}>
      {files.map((file, index) => (
        <li key={`${file.fileId}-${index}`}>
          <FileView file={file} />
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
