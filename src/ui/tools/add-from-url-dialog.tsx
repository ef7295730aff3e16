import { type ReactNode, useState } from "react";
import { useLocation } from "wouter";
import { modulePath } from "../../domain";
import { moduleAddress } from "../../tools/modules";
import { Field } from "../kit/controls/field";
import { FormDialog } from "../kit/dialogs/form-dialog";
import { useServices } from "../kit/services";
import { RemoteToolDialog } from "./remote-tool-dialog";

/** Asks for an address, shows the module that is there, and opens it once it is added. */
export function AddFromUrlDialog({ onClose }: { onClose: () => void }): ReactNode {
  const { config } = useServices();
  const [, navigate] = useLocation();
  const [typed, setTyped] = useState("");
  const [checked, setChecked] = useState<ReturnType<typeof moduleAddress>>();
  const submit = (): void => setChecked(moduleAddress(typed, config.gistBase));

  if (checked?.ok)
    return (
      <RemoteToolDialog
        url={checked.value}
        onAdded={(id) => navigate(modulePath(id))}
        onClose={() => setChecked(undefined)}
      />
    );
  return (
    <FormDialog title="Add from URL" action="Review" onSubmit={submit} onClose={onClose}>
      <Field
        label="Address"
        hint="A .ts or .js file, a gist, or a file on GitHub. You see it before anything runs."
        error={checked?.error}
      >
        <input
          data-autofocus
          type="url"
          placeholder="https://"
          value={typed}
          onChange={(event) => setTyped(event.target.value)}
        />
      </Field>
    </FormDialog>
  );
}
