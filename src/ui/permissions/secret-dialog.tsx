import { type ReactNode, useState } from "react";
import { SECRET_NAME, SECRET_PREFIX } from "../../tools";
import { Field } from "../kit/controls/field";
import { FormDialog } from "../kit/dialogs/form-dialog";
import { useServices } from "../kit/services";
import { useSecretNames } from "./use-secret-names";

interface SecretDialogProps {
  /** Blank for a new secret. */
  initialName: string;
  onClose: () => void;
}

/** Sets a secret's value. A stored value is never shown again. */
export function SecretDialog({ initialName, onClose }: SecretDialogProps): ReactNode {
  const { store } = useServices();
  const taken = useSecretNames();
  const [typedName, setName] = useState(initialName);
  const [value, setValue] = useState("");
  const [submitted, setSubmitted] = useState(false);
  const name = typedName.trim();
  const nameError = SECRET_NAME.test(name)
    ? undefined
    : "Use letters, digits and _, starting with a letter, such as API_KEY.";
  const valueError = value.trim() ? undefined : "Enter the value.";

  async function save(): Promise<void> {
    setSubmitted(true);
    if (nameError || valueError) return;
    await store.vault.set(SECRET_PREFIX + name, value.trim());
    onClose();
  }

  return (
    <FormDialog
      title={initialName ? "Set a secret" : "Add a secret"}
      action="Save"
      onSubmit={save}
      onClose={onClose}
    >
      <Field
        label="Name"
        error={submitted ? nameError : undefined}
        hint={
          taken?.includes(name)
            ? "This replaces the value that it has now."
            : `A tool reads it with secret("${name || "NAME"}").`
        }
      >
        <input
          data-autofocus={initialName ? undefined : true}
          autoCapitalize="characters"
          spellCheck={false}
          placeholder="API_KEY"
          value={typedName}
          onChange={(event) => setName(event.target.value)}
        />
      </Field>
      <Field
        label="Value"
        error={submitted ? valueError : undefined}
        hint="It is encrypted on this device, and is not shown again."
      >
        <input
          data-autofocus
          type="password"
          autoComplete="off"
          value={value}
          onChange={(event) => setValue(event.target.value)}
        />
      </Field>
    </FormDialog>
  );
}
