import { Check } from "lucide-react";
import { type ReactNode, useState } from "react";
import { type FolderChange, folderOfProject, folderQuestionSchema } from "../../files/linked";
import { counted, formatBytes, type JsonObject } from "../../lib";
import { Button } from "../kit/controls/button";
import { Notice } from "../kit/layout/notice";
import { useLive, useServices } from "../kit/services";
import { useTask } from "../kit/use-task";
import { focusComposerUnlessTouch } from "../open-chat/focus";
import { SourceDiff } from "../versions/source-diff";
import styles from "./project-screen.module.css";

/** The rest start folded, as a diff takes time to draw. */
const OPEN_CHANGES = 5;

interface FolderQuestionProps {
  question: JsonObject;
  onAnswer: (answer: JsonObject) => void;
}

/** Asks whether a linked folder may be changed or, with no changes, read again. */
export function FolderQuestion({ question, onAnswer }: FolderQuestionProps): ReactNode {
  const { store } = useServices();
  const { projectId, changes } = folderQuestionSchema.parse(question);
  const link = useLive(
    async () => ({ folder: await folderOfProject(store.read, projectId) }),
    [store, projectId],
  );
  const [leftOut, setLeftOut] = useState<readonly string[]>([]);
  const [isDenied, setDenied] = useState(false);
  const [busy, start] = useTask();
  if (!link) return null;
  const handle = link.folder?.handle;
  const writes = changes.length > 0;
  const chosen = changes.map(({ path }) => path).filter((path) => !leftOut.includes(path));

  function answer(accepted: readonly string[]): void {
    onAnswer({ accepted });
    focusComposerUnlessTouch();
  }
  async function accept(): Promise<void> {
    const state = await handle?.requestPermission({ mode: writes ? "readwrite" : "read" });
    if (state === "granted") answer(chosen);
    else setDenied(true);
  }
  const toggle = (path: string): void =>
    setLeftOut(
      leftOut.includes(path) ? leftOut.filter((other) => other !== path) : [...leftOut, path],
    );

  return (
    <>
      <p role="status">
        {writes
          ? `This would change ${counted(changes.length, "file")} in the folder `
          : "The browser needs your leave again to read the folder "}
        <strong>{handle?.name}</strong> on your disk.
      </p>
      {writes && (
        <ul aria-label="Changes to the folder" className={styles.changes}>
          {changes.map((change, index) => (
            <li key={change.path}>
              {changes.length > 1 && (
                <input
                  type="checkbox"
                  aria-label={`Include ${change.path}`}
                  checked={chosen.includes(change.path)}
                  onChange={() => toggle(change.path)}
                />
              )}
              <Change change={change} startsOpen={index < OPEN_CHANGES} />
            </li>
          ))}
        </ul>
      )}
      {isDenied && (
        <Notice tone="error">
          {handle
            ? "The browser did not allow that. Try again, or check this site’s settings."
            : "The folder is no longer linked."}
        </Notice>
      )}
      <div className="row">
        <Button
          variant="primary"
          icon={Check}
          disabled={busy || (writes && chosen.length === 0)}
          onClick={() => start(accept)}
        >
          {writes ? "Accept" : "Allow access"}
        </Button>
        <Button onClick={() => answer([])}>{writes ? "Reject" : "Not now"}</Button>
      </div>
    </>
  );
}

function Change({
  change: { path, before, after },
  startsOpen,
}: {
  change: FolderChange;
  startsOpen: boolean;
}): ReactNode {
  const [open, setOpen] = useState(startsOpen);
  const sides = [before, after].filter((side) => side !== undefined);
  return (
    <details open={open} onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>
        <bdi>{path}</bdi>{" "}
        <span className="muted">{!before ? "New" : after ? "Changed" : "Deleted"}</span>
      </summary>
      {open &&
        (sides.every(({ text }) => text !== undefined) ? (
          <SourceDiff before={before?.text ?? ""} after={after?.text ?? ""} />
        ) : (
          <p className="muted">
            It is not text, or is too large to show:{" "}
            {sides.map(({ size }) => formatBytes(size)).join(", and then ")}.
          </p>
        ))}
    </details>
  );
}
