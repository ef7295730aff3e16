import { Download, FileAudio, FileText, Folder, type LucideIcon, Sheet } from "lucide-react";
import { type ReactNode, useState } from "react";
import { ATTACHMENT_MODEL_CHARS } from "../../chat";
import { type FilePart, FOLDER_MIME, isImage } from "../../domain";
import { counted, formatBytes } from "../../lib";
import { classes } from "../kit/classes";
import { IconButton } from "../kit/controls/button";
import { lazy } from "../kit/layout/lazy";
import { attempt } from "../kit/layout/toast";
import styles from "./file-view.module.css";
import { Picture, saveFile, useGetFile } from "./stored-file";

const FileDialog = lazy(async () => (await import("./file-dialog")).FileDialog);

const ICONS: [type: RegExp, icon: LucideIcon][] = [
  [/csv|tab-separated|spreadsheet|excel/, Sheet],
  [/^inode|^application\/zip/, Folder],
  [/^audio/, FileAudio],
];

/** A message that is being written or edited. */
export interface Unsent {
  files: readonly FilePart[];
  onChange: (files: FilePart[]) => void;
  /** The message that it follows, if that is not the chat's last. */
  parentId?: string | null;
}

interface FileViewProps {
  file: FilePart;
  /** For what a model or a tool made: a larger picture, and a button that downloads it. */
  large?: boolean;
  /** The message that it is in, if that can still change. */
  unsent?: Unsent;
}

function factsOf({ mime, size, members = [], textChars = 0 }: FilePart): string {
  const isTree = mime === FOLDER_MIME || (mime === "application/zip" && members.length > 0);
  if (isTree) return counted(members.length, "file");
  return (
    formatBytes(size) +
    (textChars > ATTACHMENT_MODEL_CHARS ? " · the model gets only its start" : "")
  );
}

/** A file's card or an image's thumbnail, which opens it. */
export function FileView({ file, large, unsent }: FileViewProps): ReactNode {
  const [open, setOpen] = useState(false);
  const getFile = useGetFile();
  const Icon = ICONS.find(([type]) => type.test(file.mime))?.[1] ?? FileText;
  return (
    <div className={classes(styles.file, large && styles.large)}>
      <button
        type="button"
        className={isImage(file) ? styles.picture : styles.chip}
        onClick={() => setOpen(true)}
      >
        {isImage(file) ? (
          <Picture file={file} />
        ) : (
          <>
            <Icon aria-hidden />
            <span>
              <span className="truncate">{file.name}</span>
              <small className="truncate">{factsOf(file)}</small>
            </span>
          </>
        )}
      </button>
      {large && (
        <IconButton
          icon={Download}
          label={`Download ${file.name}`}
          className={styles.save}
          onClick={() => attempt(saveFile(getFile, file))}
        />
      )}
      {open && <FileDialog file={file} unsent={unsent} onClose={() => setOpen(false)} />}
    </div>
  );
}
