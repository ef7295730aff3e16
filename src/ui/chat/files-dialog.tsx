import { FolderOpen } from "lucide-react";
import { type ReactNode, useState } from "react";
import { readWorkspace } from "../../chat";
import type { Chat, WorkspaceFile } from "../../domain";
import { FileView } from "../attachments/file-view";
import { Dialog } from "../kit/dialogs/dialog";
import { EmptyState, Spinner } from "../kit/layout/notice";
import { useLive, useServices } from "../kit/services";
import styles from "./files-dialog.module.css";

const ORIGINS: Record<WorkspaceFile["origin"], string> = {
  written: "Written in this chat",
  attached: "Attached",
  project: "From the project",
};
const FILES_AT_ONCE = 60;

/** The files of the chat's present branch, as its tools see them. */
export function FilesDialog({ chat, onClose }: { chat: Chat; onClose: () => void }): ReactNode {
  const { store } = useServices();
  const [query, setQuery] = useState("");
  const all = useLive(
    async () => [...(await readWorkspace(store, chat, chat.leafId)).files.values()],
    [store, chat],
  );
  const found =
    all?.filter(({ file }) => file.name.toLowerCase().includes(query.trim().toLowerCase())) ?? [];
  return (
    <Dialog title="Files" wide={!!all?.length} onClose={onClose}>
      {!all && <Spinner />}
      {all?.length === 0 && (
        <EmptyState icon={FolderOpen} title="No files yet">
          Attach a file, or ask the model to make one.
        </EmptyState>
      )}
      {!!all && all.length > FILES_AT_ONCE / 6 && (
        <input
          type="search"
          aria-label="Search files"
          placeholder="Search files"
          value={query}
          onChange={(event) => setQuery(event.target.value)}
        />
      )}
      {!!all?.length && found.length === 0 && (
        <p role="status" className="muted">
          No file has that in its name.
        </p>
      )}
      {Object.entries(ORIGINS).map(([origin, heading]) => {
        const files = found.filter((one) => one.origin === origin);
        return (
          files.length > 0 && (
            <section key={origin} className={styles.group}>
              <h3>{heading}</h3>
              <ul aria-label={heading}>
                {files.slice(0, FILES_AT_ONCE).map(({ file }) => (
                  <li key={file.name}>
                    <FileView file={file} large={origin === "written"} />
                  </li>
                ))}
              </ul>
              {files.length > FILES_AT_ONCE && (
                <p className="muted">
                  And {files.length - FILES_AT_ONCE} more. Search to find one.
                </p>
              )}
            </section>
          )
        );
      })}
    </Dialog>
  );
}
