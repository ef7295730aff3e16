import { type ReactNode, useState } from "react";
import { say, type Version } from "../../domain";
import { Button } from "../kit/controls/button";
import { Field } from "../kit/controls/field";
import { Dialog } from "../kit/dialogs/dialog";
import { useLive, useServices } from "../kit/services";
import { SourceDiff } from "./source-diff";

interface VersionsDialogProps {
  /** Newest first. Undefined while they load. */
  versions: readonly Version[] | undefined;
  current: string;
  /** What to say while there are none. */
  empty?: string;
  onRestore: (text: string) => void;
  onClose: () => void;
}

const TIME = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "medium" });

/** A text's earlier versions, each shown as what restoring it would change. */
export function VersionsDialog({
  versions,
  current,
  empty = "There are none yet. Each save keeps the version that it replaces.",
  onRestore,
  onClose,
}: VersionsDialogProps): ReactNode {
  const [chosenId, setChosenId] = useState<string>();
  const chosen = versions?.find(({ id }) => id === chosenId) ?? versions?.[0];

  return (
    <Dialog
      wide={versions?.length !== 0}
      title="Earlier versions"
      onClose={onClose}
      actions={
        chosen && (
          <Button variant="primary" onClick={() => onRestore(chosen.text)}>
            Restore
          </Button>
        )
      }
    >
      {versions?.length === 0 && <p className="muted">{empty}</p>}
      {chosen && (
        <>
          <Field
            label="Version"
            hint="Restoring makes the changes below, and keeps the present text in this list."
          >
            <select value={chosen.id} onChange={(event) => setChosenId(event.target.value)}>
              {versions?.map(({ id, createdAt, note }) => (
                <option key={id} value={id}>
                  Replaced {TIME.format(new Date(createdAt).getTime() || 0)}
                  {note && ` · ${say(note)}`}
                </option>
              ))}
            </select>
          </Field>
          <SourceDiff before={current} after={chosen.text} />
        </>
      )}
    </Dialog>
  );
}

/** A module's earlier sources. */
export function ModuleVersions({
  moduleId,
  source,
  ...rest
}: { moduleId: string; source: string } & Pick<
  VersionsDialogProps,
  "onRestore" | "onClose"
>): ReactNode {
  const { store } = useServices();
  const versions = useLive(() => store.read.versions(moduleId), [store, moduleId]);
  return <VersionsDialog versions={versions} current={source} {...rest} />;
}
