import { Download, FileText, Image, Paperclip, X } from "lucide-react";
import { type DragEvent, type ReactNode, useRef, useState } from "react";
import { type FilePart, isImage, type Project, say } from "../../domain";
import { formatBytes, messageOf } from "../../lib";
import { addProjectFile, MOST_PROJECT_FILES, removeProjectFile } from "../../library";
import type { Store } from "../../store";
import { classes } from "../kit/classes";
import { Button, IconButton } from "../kit/controls/button";
import { download } from "../kit/download";
import { Notice, Spinner } from "../kit/layout/notice";
import { RowList, Section } from "../kit/layout/page";
import { attempt, showUndo } from "../kit/layout/toast";
import { useServices } from "../kit/services";
import styles from "./project-screen.module.css";

export function ProjectFiles({ project }: { project: Project }): ReactNode {
  const { store } = useServices();
  const input = useRef<HTMLInputElement>(null);
  const [reading, setReading] = useState<readonly File[]>([]);
  const [problems, setProblems] = useState<readonly string[]>([]);
  const [dropping, setDropping] = useState(false);

  async function add(files: readonly File[]): Promise<void> {
    if (project.files.length + reading.length + files.length > MOST_PROJECT_FILES)
      return setProblems([
        `A project can have ${MOST_PROJECT_FILES} files. Remove some, or choose fewer.`,
      ]);
    setProblems([]);
    setReading((before) => [...before, ...files]);
    for (const file of files) {
      const problem = await readInto(store, project.id, file).catch(
        (cause: unknown) => `${file.name} was not added: ${messageOf(cause)}`,
      );
      if (problem) setProblems((before) => [...before, problem]);
      setReading((before) => before.filter((other) => other !== file));
    }
  }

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
    if (event.type === "drop") attempt(add([...event.dataTransfer.files]));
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
        description="The model is given these in every chat of the project."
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
            {problems.map((problem, index) => (
              <p key={index}>{problem}</p>
            ))}
          </Notice>
        )}
        {project.files.length + reading.length > 0 && (
          <RowList label="Files">
            {project.files.map((file) => (
              <li key={`${file.fileId}/${file.name}`}>
                {isImage(file) ? <Image aria-hidden /> : <FileText aria-hidden />}
                <div className="grow">
                  <p className="truncate">{file.name}</p>
                  {file.note && <p className="muted">{say(file.note)}</p>}
                </div>
                <span className="muted">{formatBytes(file.size)}</span>
                <IconButton
                  icon={Download}
                  label={`Download ${file.name}`}
                  onClick={() => attempt(save(file))}
                />
                <IconButton
                  icon={X}
                  label={`Remove ${file.name}`}
                  onClick={() => attempt(remove(file))}
                />
              </li>
            ))}
            {reading.map((file, index) => (
              <li key={index}>
                <Spinner label="Reading" />
                <span className="grow truncate">{file.name}</span>
              </li>
            ))}
          </RowList>
        )}
      </Section>
    </div>
  );
}

/** Resolves to the reason if the file is refused. */
async function readInto(store: Store, projectId: string, file: File): Promise<string | undefined> {
  const { readAttachment } = await import("../../files/read-attachment");
  const read = await readAttachment(store, file);
  if (!read.ok) return read.error;
  await addProjectFile(store, projectId, read.value);
  return undefined;
}
