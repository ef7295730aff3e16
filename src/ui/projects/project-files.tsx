import { Download, FileText, Folder, Image, Paperclip, X } from "lucide-react";
import { type DragEvent, type ReactNode, useRef, useState } from "react";
import { type FilePart, FOLDER_MIME, isImage, type Project, say } from "../../domain";
import { counted, formatBytes } from "../../lib";
import { removeProjectFile } from "../../library";
import { fold, rank } from "../../search";
import { droppedIn } from "../attachments/use-file-drop";
import { classes } from "../kit/classes";
import { Button, IconButton } from "../kit/controls/button";
import { download } from "../kit/download";
import { Notice } from "../kit/layout/notice";
import { RowList, Section } from "../kit/layout/page";
import { attempt, showUndo } from "../kit/layout/toast";
import { useServices } from "../kit/services";
import styles from "./project-screen.module.css";
import { useAdding } from "./use-adding";

const FIRST_ROWS = 20;
const MORE_ROWS = 100;
const SHOWN_PROBLEMS = 5;

export function ProjectFiles({ project }: { project: Project }): ReactNode {
  const { store } = useServices();
  const input = useRef<HTMLInputElement>(null);
  const { progress, problems, setProblems, add, stop } = useAdding(project);
  const [dropping, setDropping] = useState(false);
  const [query, setQuery] = useState("");
  const [rows, setRows] = useState(FIRST_ROWS);
  const isLong = project.files.length > FIRST_ROWS;
  const matching = isLong ? rank(project.files, query, ({ name }) => fold(name)) : project.files;

  async function save(file: FilePart): Promise<void> {
    const blob = await store.files.get(file.fileId);
    if (blob) download(file.name, blob);
    else setProblems([`${file.name} is not on this device. Sync, or add it again.`]);
  }

  async function remove(file: FilePart): Promise<void> {
    showUndo(`${file.name} removed`, await removeProjectFile(store, project.id, file));
  }

  function onDrag(event: DragEvent): void {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    setDropping(event.type === "dragover");
    if (event.type === "drop") attempt(add(droppedIn(event.dataTransfer)));
  }

  return (
    <div
      className={classes(dropping && styles.dropping)}
      onDragOver={onDrag}
      onDragLeave={onDrag}
      onDrop={onDrag}
    >
      <Section
        title="Files"
        description="Every chat of the project is given those that fit its model, and searches the rest."
        actions={
          <Button icon={Paperclip} onClick={() => input.current?.click()}>
            Add files
          </Button>
        }
      >
        <input
          ref={input}
          type="file"
          aria-label="Project files"
          hidden
          multiple
          onChange={({ target }) => {
            attempt(add([...(target.files ?? [])]));
            target.value = "";
          }}
        />
        {problems.length > 0 && (
          <Notice tone="error">
            {problems.slice(0, SHOWN_PROBLEMS).map((problem, index) => (
              <p key={index}>{problem}</p>
            ))}
            {problems.length > SHOWN_PROBLEMS && (
              <p>
                {counted(problems.length - SHOWN_PROBLEMS, "other file")} could not be added either.
              </p>
            )}
          </Notice>
        )}
        {progress && (
          <div className="row">
            <label className={styles.progress}>
              <span className="truncate">
                Reading {progress.name}
                {progress.total > 1 && `, ${progress.done + 1} of ${progress.total}`}
              </span>
              <progress value={progress.done / progress.total || undefined} />
            </label>
            <IconButton icon={X} label="Stop adding files" onClick={stop} />
          </div>
        )}
        {isLong && (
          <input
            type="search"
            aria-label="Filter the files"
            placeholder={`Filter ${project.files.length.toLocaleString("en")} files by name`}
            value={query}
            onChange={(event) => setQuery(event.target.value)}
          />
        )}
        {isLong && matching.length === 0 && <p className="muted">No file has that in its name.</p>}
        {matching.length > 0 && (
          <RowList label="Files">
            {matching.slice(0, rows).map((file) => (
              <li key={`${file.fileId}/${file.name}`}>
                {isImage(file) ? (
                  <Image aria-hidden />
                ) : file.mime === FOLDER_MIME ? (
                  <Folder aria-hidden />
                ) : (
                  <FileText aria-hidden />
                )}
                <div className="grow">
                  <p className="truncate">{file.name}</p>
                  {file.note && <p className="muted">{say(file.note)}</p>}
                </div>
                <span className="muted">
                  {file.mime === FOLDER_MIME
                    ? counted(file.members?.length ?? 0, "file")
                    : formatBytes(file.size)}
                </span>
                {file.mime !== FOLDER_MIME && (
                  <IconButton
                    icon={Download}
                    label={`Download ${file.name}`}
                    onClick={() => attempt(save(file))}
                  />
                )}
                <IconButton
                  icon={X}
                  label={`Remove ${file.name}`}
                  onClick={() => attempt(remove(file))}
                />
              </li>
            ))}
          </RowList>
        )}
        {matching.length > rows && (
          <div className="row">
            <Button variant="ghost" onClick={() => setRows(rows + MORE_ROWS)}>
              Show more
            </Button>
          </div>
        )}
      </Section>
    </div>
  );
}
