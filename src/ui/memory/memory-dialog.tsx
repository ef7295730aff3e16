import { type ReactNode, useState } from "react";
import { LIMITS, type Memory } from "../../domain";
import { addMemory, editMemory } from "../../library";
import { Field } from "../kit/controls/field";
import { FormDialog } from "../kit/dialogs/form-dialog";
import { useProjects, useServices } from "../kit/services";
import { EarlierVersions } from "../versions/earlier-versions";

/** Edits a memory or, with none, writes one. */
export function MemoryDialog({
  memory,
  onClose,
}: {
  memory?: Memory;
  onClose: () => void;
}): ReactNode {
  const { store } = useServices();
  const projects = useProjects();
  const [text, setText] = useState(memory?.text ?? "");
  const [projectId, setProjectId] = useState(memory?.projectId);
  const [error, setError] = useState<string>();
  const isOrphan = projectId !== undefined && !projects.some(({ id }) => id === projectId);

  async function save(): Promise<void> {
    const fields = { text, projectId };
    const saved = await (memory ? editMemory(store, memory.id, fields) : addMemory(store, fields));
    if (!saved.ok) setError(saved.error);
    else if (saved.value?.isNew === false) setError("You have this memory already.");
    else onClose();
  }

  return (
    <FormDialog
      title={memory ? "Edit memory" : "Add a memory"}
      action="Save"
      onSubmit={save}
      onClose={onClose}
      aside={
        memory && <EarlierVersions ownerIds={[memory.id]} current={text} onRestore={setText} />
      }
    >
      <Field
        label="Memory"
        hint={`One short fact, of at most ${LIMITS.memoryChars} characters.`}
        error={error}
      >
        <textarea
          data-autofocus
          dir="auto"
          rows={3}
          value={text}
          onChange={(event) => {
            setText(event.target.value);
            setError(undefined);
          }}
        />
      </Field>
      {(projects.length > 0 || isOrphan) && (
        <Field label="Used in">
          <select
            value={projectId ?? ""}
            onChange={(event) => setProjectId(event.target.value || undefined)}
          >
            <option value="">Every chat</option>
            {isOrphan && <option value={projectId}>A deleted project</option>}
            {projects.map(({ id, name }) => (
              <option key={id} value={id}>
                {name}
              </option>
            ))}
          </select>
        </Field>
      )}
    </FormDialog>
  );
}
