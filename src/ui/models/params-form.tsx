import { type ChangeEvent, type ReactNode, useState } from "react";
import { EFFORTS, isKnown, type Params } from "../../domain";
import { Field } from "../kit/controls/field";
import styles from "./models.module.css";
import { type ParamName, paramText, readParam } from "./params-text";

const NUMBER_FIELDS = [
  { name: "temperature", label: "Temperature", hint: "0 to 2", inputMode: "decimal" },
  { name: "topP", label: "Top-p", hint: "0 to 1", inputMode: "decimal" },
  { name: "maxOutputTokens", label: "Output limit", hint: "In tokens", inputMode: "numeric" },
] as const;

interface ParamsFormProps {
  value: Params;
  /** Gets only valid parameters. While a field is invalid, it has the value from before the form was touched. */
  onChange: (value: Params) => void;
}

export function ParamsForm({ value, onChange }: ParamsFormProps): ReactNode {
  const [initial] = useState(value);
  const [typed, setTyped] = useState<Partial<Record<ParamName, string>>>({});

  function change(name: ParamName, text: string): void {
    const all = { ...typed, [name]: text };
    setTyped(all);
    const edits = (Object.entries(all) as [ParamName, string][]).map(([field, fieldText]) => {
      const read = readParam(field, fieldText);
      return [field, read.ok ? read.value : initial[field]] as const;
    });
    const merged = Object.entries({ ...value, ...Object.fromEntries(edits) });
    onChange(Object.fromEntries(merged.filter(([, fieldValue]) => fieldValue !== undefined)));
  }

  const control = (
    name: ParamName,
  ): { value: string; onChange: (event: ChangeEvent<{ value: string }>) => void } => ({
    value: typed[name] ?? paramText(value, name),
    onChange: (event) => change(name, event.target.value),
  });
  const errorOf = (name: ParamName): string | undefined => {
    const read = readParam(name, typed[name] ?? "");
    return read.ok ? undefined : read.error;
  };

  const { reasoningEffort } = value;
  const laterEffort = reasoningEffort && !isKnown(EFFORTS, reasoningEffort) && reasoningEffort;

  return (
    <div className="stack">
      <div className={styles.pairs}>
        {NUMBER_FIELDS.map(({ name, label, hint, inputMode }) => (
          <Field key={name} label={label} hint={hint} error={errorOf(name)}>
            <input
              inputMode={inputMode}
              autoComplete="off"
              placeholder="Default"
              {...control(name)}
            />
          </Field>
        ))}
        <Field
          label="Reasoning effort"
          hint={
            laterEffort
              ? "This one needs a newer version of Whittle, and is not sent"
              : "For models that think"
          }
        >
          <select {...control("reasoningEffort")}>
            <option value="">Default</option>
            {laterEffort && <option>{laterEffort}</option>}
            {EFFORTS.map((effort) => (
              <option key={effort}>{effort}</option>
            ))}
          </select>
        </Field>
      </div>
      <Field
        label="Extra JSON"
        hint="Merged into the request last. A null takes a field away."
        error={errorOf("extra")}
      >
        <textarea
          className={styles.code}
          rows={3}
          spellCheck={false}
          autoCapitalize="off"
          placeholder='{"seed": 1}'
          {...control("extra")}
        />
      </Field>
    </div>
  );
}
