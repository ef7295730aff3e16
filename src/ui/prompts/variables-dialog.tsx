import { type KeyboardEvent, type ReactNode, useState } from "react";
import { flushSync } from "react-dom";
import { fillVariables, type Prompt, variablesOf } from "../../domain";
import { Field } from "../kit/controls/field";
import { FormDialog } from "../kit/dialogs/form-dialog";
import { isSubmitKey } from "../kit/keyboard/keys";
import styles from "./prompts.module.css";

type Values = ReadonlyMap<string, string>;

interface VariablesDialogProps {
  prompt: Prompt;
  onFilled: (text: string) => void;
  onClose: () => void;
}

export function VariablesDialog({ prompt, onFilled, onClose }: VariablesDialogProps): ReactNode {
  const names = variablesOf(prompt.text);
  const [values, setValues] = useState<Values>(new Map());

  function submit(): void {
    flushSync(onClose);
    onFilled(fillVariables(prompt.text, withBlanks(names, values)));
  }

  function onKeyDown(event: KeyboardEvent<HTMLElement>): void {
    if (!isSubmitKey(event)) return;
    event.preventDefault();
    const fields = [...event.currentTarget.querySelectorAll("textarea")];
    const next = fields[fields.findIndex((field) => field === event.target) + 1];
    if (next) next.focus();
    else submit();
  }

  return (
    <FormDialog
      title={prompt.name}
      action={prompt.kind === "toolkit" ? "Start chat" : "Insert"}
      onSubmit={submit}
      onClose={onClose}
    >
      <div className="stack" onKeyDown={onKeyDown}>
        <VariableFields names={names} values={values} onChange={setValues} autoFocus />
      </div>
      <p className={styles.text} dir="auto">
        {fillVariables(prompt.text, new Map([...values].filter(([, value]) => value)))}
      </p>
    </FormDialog>
  );
}

/** A value for every name: a variable that was left alone is filled with nothing. */
export function withBlanks(names: readonly string[], values: Values): Values {
  return new Map(names.map((name) => [name, values.get(name) ?? ""]));
}

export function VariableFields(props: {
  names: readonly string[];
  values: Values;
  autoFocus?: boolean;
  onChange: (values: Values) => void;
}): ReactNode {
  return props.names.map((name) => (
    <Field key={name} label={name}>
      <textarea
        data-autofocus={props.autoFocus}
        rows={1}
        dir="auto"
        className={styles.growing}
        value={props.values.get(name) ?? ""}
        onChange={(event) => props.onChange(new Map(props.values).set(name, event.target.value))}
      />
    </Field>
  ));
}
