import { type ReactNode, useState } from "react";
import type { FilePart } from "../../domain";
import { FileView } from "../attachments/file-view";
import { Button } from "../kit/controls/button";
import styles from "./tool-call-card.module.css";

const FIRST_FILES = 6;

/** The files that a call wrote, each as a card to preview or download. */
export function WrittenFiles({ files }: { files: readonly FilePart[] }): ReactNode {
  const [all, setAll] = useState(false);
  const shown = all ? files : files.slice(0, FIRST_FILES);
  return (
    <div className={styles.files}>
      {shown.map((file) => (
        <FileView key={file.name} file={file} large />
      ))}
      {shown.length < files.length && (
        <Button variant="ghost" onClick={() => setAll(true)}>
          Show all {files.length} files
        </Button>
      )}
    </div>
  );
}
