import { type ReactNode, useState } from "react";
import { type Prompt, say, variablesOf } from "../../domain";
import { messageOf, sameValue } from "../../lib";
import { lengthProblem, savePrompt, type Wording } from "../../library";
import type { Unsaved } from "../../store";
import { Button } from "../kit/controls/button";
import { Field } from "../kit/controls/field";
import { Dialog } from "../kit/dialogs/dialog";
import { NAME_CHARS } from "../kit/dialogs/name-dialog";
import { isSubmitKey } from "../kit/keyboard/keys";
import { Notice } from "../kit/layout/notice";
import { useLive, useServices } from "../kit/services";
import { PromptField } from "./prompt-field";
import { SetupRows } from "./setup-rows";

export type PromptDraft = Unsaved<Prompt>;

interface PromptEditorProps {
  title: string;
  /** A stored prompt, or a new one under an id that is not used yet. */
  prompt: PromptDraft;
  onSaved?: (prompt: Prompt) => void;
  /** Gets the edits that were not saved, if there are any. */
  onClose: (unsaved?: PromptDraft) => void;
}

export function PromptEditor({ title, prompt, onSaved, onClose }: PromptEditorProps): ReactNode {
  const { store } = useServices();
  const [draft, setDraft] = useState(prompt);
  const [tried, setTried] = useState<readonly Wording[]>([]);
  /** What was typed before an earlier version was looked at. */
  const [edited, setEdited] = useState<string>();
  const [checked, setChecked] = useState(false);
  const [failure, setFailure] = useState<string>();
  const history = useLive(() => store.read.versions(prompt.id), [store, prompt.id]) ?? [];
  const change = (patch: Partial<PromptDraft>): void => setDraft({ ...draft, ...patch });
  const close = (): void => onClose(sameValue(draft, prompt) ? undefined : draft);

  const toolkit = draft.kind === "toolkit";
  const name = draft.name.trim();
  const textMissing = !toolkit && !draft.text.trim();
  const variables = variablesOf(draft.text);

  function save(): void {
    setChecked(true);
    if (!name || textMissing || lengthProblem(draft.text)) return;
    savePrompt(store, { ...draft, name }, tried).then(
      (saved) => {
        onClose();
        onSaved?.(saved);
      },
      (cause: unknown) => setFailure(`Not saved: ${messageOf(cause)}`),
    );
  }

  return (
    <Dialog
      title={title}
      onClose={close}
      actions={
        <>
          <Button onClick={close}>Cancel</Button>
          <Button variant="primary" onClick={save}>
            Save
          </Button>
        </>
      }
    >
      <Field label="Name" error={checked && !name ? "Give it a name." : undefined}>
        <input
          data-autofocus
          dir="auto"
          maxLength={NAME_CHARS}
          value={draft.name}
          onChange={(event) => change({ name: event.target.value })}
          onKeyDown={(event) => {
            if (!isSubmitKey(event)) return;
            event.preventDefault();
            save();
          }}
        />
      </Field>
      <PromptField
        label={toolkit ? "System prompt" : "Prompt"}
        hint={
          variables.length > 0
            ? `Asks for: ${variables.join(", ")}`
            : "Write {{topic}} for a variable, which is asked for at each use."
        }
        error={checked && textMissing ? "Write the prompt." : undefined}
        sentAs={toolkit ? "system" : "user"}
        ownerId={history.length > 0 ? prompt.id : undefined}
        model={draft.model}
        value={draft.text}
        onChange={(text, rounds) => {
          change({ text });
          if (rounds) setTried([...tried, ...rounds]);
        }}
      />
      {history.length > 1 && (
        <Field label="Version">
          <select
            value={history.find(({ text }) => text === draft.text)?.id ?? ""}
            onChange={({ target }) => {
              const chosen = history.find(({ id }) => id === target.value);
              if (!history.some(({ text }) => text === draft.text)) setEdited(draft.text);
              change({ text: chosen?.text ?? edited ?? draft.text });
            }}
          >
            <option value="" hidden={edited === undefined}>
              As edited now
            </option>
            {history.map(({ id, createdAt, note }, index) => (
              <option key={id} value={id}>
                {history.length - index}.{" "}
                {(note && say(note)) ?? new Date(createdAt).toLocaleString()}
              </option>
            ))}
          </select>
        </Field>
      )}
      {toolkit && <SetupRows setup={draft} onChange={change} />}
      {failure && <Notice tone="error">{failure}</Notice>}
    </Dialog>
  );
}
