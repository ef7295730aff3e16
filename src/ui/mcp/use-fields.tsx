import { type ReactNode, useRef, useState } from "react";
import { flushSync } from "react-dom";
import type { JsonObject } from "../../lib";
import { defaultsOf, type FormField, type FormValue, readForm } from "../../tools";
import { Field } from "../kit/controls/field";
import styles from "./mcp.module.css";

const INPUT_TYPES = new Map([
  ["email", "email"],
  ["uri", "url"],
  ["date", "date"],
]);

export interface Fields {
  controls: ReactNode;
  /** What was filled in. If something is wrong it is shown at its field, and this is undefined. */
  read: () => JsonObject | undefined;
}

/** The controls of a form that a server describes. */
export function useFields(fields: readonly FormField[]): Fields {
  const [values, setValues] = useState(() => defaultsOf(fields));
  const [isChecked, setChecked] = useState(false);
  const form = readForm(fields, values);
  const box = useRef<HTMLDivElement>(null);
  return {
    controls: fields.length > 0 && (
      <div ref={box} className="stack">
        {fields.map((field, index) => (
          <Control
            key={field.name}
            field={field}
            isFirst={index === 0}
            value={values.get(field.name) ?? ""}
            error={isChecked && !form.ok ? form.error.get(field.name) : undefined}
            onChange={(value) => setValues(new Map(values).set(field.name, value))}
          />
        ))}
      </div>
    ),
    read() {
      flushSync(() => setChecked(true));
      box.current?.querySelector<HTMLElement>("[aria-invalid], [data-invalid] input")?.focus();
      return form.ok ? form.value : undefined;
    },
  };
}

interface ControlProps {
  field: FormField;
  isFirst: boolean;
  value: FormValue;
  error: string | undefined;
  onChange: (value: FormValue) => void;
}

function Control({ field, isFirst, value, error, onChange }: ControlProps): ReactNode {
  const { kind, description, required, options = [], schema = {} } = field;
  const label = required || kind === "boolean" ? field.label : `${field.label} (optional)`;
  if (typeof value === "boolean")
    return (
      <div>
        <Check label={label} checked={value} onChange={onChange} />
        {description && <p className="muted">{description}</p>}
      </div>
    );
  if (Array.isArray(value))
    return (
      <fieldset data-invalid={error && ""} className={styles.options}>
        <legend>{label}</legend>
        <div className="row">
          {options.map((option) => (
            <Check
              key={option.value}
              label={option.label}
              checked={value.includes(option.value)}
              onChange={(on) =>
                onChange(on ? [...value, option.value] : value.filter((v) => v !== option.value))
              }
            />
          ))}
        </div>
        <p role={error && "alert"} className={error ? styles.wrong : "muted"}>
          {error ?? description}
        </p>
      </fieldset>
    );

  const shared = { value, required, "data-autofocus": isFirst || undefined };
  // That control holds no time zone, so a default that has one stays text.
  const isLocalTime = schema.format === "date-time" && schema.default === undefined;
  return (
    <Field label={label} hint={description} error={error}>
      {kind === "one" ? (
        <select {...shared} onChange={({ target }) => onChange(target.value)}>
          <option value="" />
          {options.map((option) => (
            <option key={option.value} value={option.value}>
              {option.label}
            </option>
          ))}
        </select>
      ) : (
        <input
          {...shared}
          dir="auto"
          type={isLocalTime ? "datetime-local" : INPUT_TYPES.get(String(schema.format))}
          autoComplete="off"
          onChange={({ target }) => onChange(target.value)}
        />
      )}
    </Field>
  );
}

function Check(props: {
  label: string;
  checked: boolean;
  onChange: (checked: boolean) => void;
}): ReactNode {
  return (
    <label className={styles.check}>
      <input
        type="checkbox"
        checked={props.checked}
        onChange={({ target }) => props.onChange(target.checked)}
      />
      {props.label}
    </label>
  );
}
