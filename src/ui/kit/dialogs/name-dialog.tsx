import { type ReactNode, useState } from "react";
import { Field } from "../controls/field";
import { useLoaded, useServices } from "../services";
import { FormDialog } from "./form-dialog";

export const NAME_CHARS = 200;

interface NameDialogProps {
  title: string;
  /** The label of the button that submits. */
  action: string;
  name?: string;
  hint?: string;
  /** Where to find the names that lost to this one on another device, or in a restore. */
  earlier?: { ownerId: string; field: string };
  onSubmit: (name: string) => Promise<unknown>;
  onClose: () => void;
}

/** Asks for one name. It stays open, with the name, if that cannot be stored. */
export function NameDialog(props: NameDialogProps): ReactNode {
  const [name, setName] = useState(props.name ?? "");
  const { store } = useServices();
  const { ownerId = "", field } = props.earlier ?? {};
  const other = useLoaded(
    async () => (await store.read.versions(ownerId, field)).find(({ text }) => text !== props.name),
    [store, ownerId, field, props.name],
  );
  return (
    <FormDialog
      title={props.title}
      action={props.action}
      disabled={name.trim() === ""}
      onSubmit={() => props.onSubmit(name.trim()).then(props.onClose)}
      onClose={props.onClose}
    >
      <Field label="Name" hint={props.hint ?? (other && `It was also named “${other.text}”.`)}>
        <input
          data-autofocus
          dir="auto"
          maxLength={NAME_CHARS}
          value={name}
          onFocus={(event) => event.target.select()}
          onChange={(event) => setName(event.target.value)}
        />
      </Field>
    </FormDialog>
  );
}
