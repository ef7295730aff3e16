import { Plus, X } from "lucide-react";
import { type ReactNode, useState } from "react";
import { isObject, type JsonObject, parseJson, sameValue } from "../../../lib";
import { Button, IconButton } from "../../kit/controls/button";
import { Field } from "../../kit/controls/field";
import { completed, type FormProperty, shapeOf } from "./form-shape";
import styles from "./test-panel.module.css";

interface ObjectFieldsProps {
  properties: readonly FormProperty[];
  value: JsonObject;
  onChange: (value: JsonObject) => void;
}

/** A field for each property. An optional one that is left empty is left out. */
export function ObjectFields({ properties, value, onChange }: ObjectFieldsProps): ReactNode {
  return properties.map((property) => (
    <ValueField
      key={property.name}
      {...property}
      value={Object.hasOwn(value, property.name) ? value[property.name] : undefined}
      onChange={(next) => onChange({ ...value, [property.name]: next })}
    />
  ));
}

interface ValueFieldProps extends FormProperty {
  value: unknown;
  onChange: (value: unknown) => void;
}

const show = (value: unknown): string =>
  typeof value === "string" ? value : (JSON.stringify(value) ?? "");

function ValueField(props: ValueFieldProps): ReactNode {
  const { name, schema, required, value, onChange } = props;
  const shape = shapeOf(schema);
  const label = required ? name : `${name} (optional)`;
  const hint = typeof schema.description === "string" ? schema.description : undefined;
  const fallback = show(schema.default);

  switch (shape.kind) {
    case "text":
      return (
        <Field label={label} hint={hint}>
          <textarea
            rows={1}
            autoCapitalize="none"
            className={styles.text}
            placeholder={fallback}
            value={show(value)}
            onChange={({ target }) => onChange(target.value || undefined)}
          />
        </Field>
      );
    case "choice":
      return (
        <Field label={label} hint={hint}>
          <select
            value={shape.values.findIndex((choice) => sameValue(choice, value))}
            onChange={({ target }) => onChange(shape.values[Number(target.value)])}
          >
            {!required && (
              <option value={-1}>{fallback ? `Default (${fallback})` : "Not given"}</option>
            )}
            {shape.values.map((choice, index) => (
              <option key={index} value={index}>
                {show(choice)}
              </option>
            ))}
          </select>
        </Field>
      );
    case "number":
    case "json":
      return <JsonField {...props} name={label} hint={hint} numeric={shape.kind === "number"} />;
  }

  const list: unknown[] = Array.isArray(value) ? value : [];
  const setItem = (index: number) => (next: unknown) =>
    onChange(Object.assign([...list], { [index]: next }));
  const action = (icon: typeof Plus, words: string, next: unknown): ReactNode => (
    <div>
      <Button variant="ghost" icon={icon} onClick={() => onChange(next)}>
        {words}
      </Button>
    </div>
  );
  return (
    <fieldset className={styles.group}>
      <legend>{label}</legend>
      {hint && <p className="muted">{hint}</p>}
      {shape.kind === "object" && isObject(value) && (
        <ObjectFields properties={shape.properties} value={value} onChange={onChange} />
      )}
      {shape.kind === "tuple" &&
        value !== undefined &&
        shape.properties.map((item, index) => (
          <ValueField
            key={index}
            {...item}
            name={`${name} ${item.name}`}
            value={list[index]}
            onChange={setItem(index)}
          />
        ))}
      {shape.kind === "list" &&
        list.map((item, index) => (
          <div key={index} className={styles.item}>
            <div className="grow">
              <ValueField
                required
                name={`${name} ${index + 1}`}
                schema={shape.items}
                value={item}
                onChange={setItem(index)}
              />
            </div>
            <IconButton
              icon={X}
              label={`Remove ${name} ${index + 1}`}
              onClick={() => onChange(list.length > 1 ? list.toSpliced(index, 1) : undefined)}
            />
          </div>
        ))}
      {shape.kind === "list" && action(Plus, `Add to ${name}`, [...list, undefined])}
      {shape.kind !== "list" &&
        !required &&
        (value === undefined
          ? action(Plus, `Set ${name}`, completed(schema, undefined, true))
          : action(X, `Leave out ${name}`, undefined))}
    </fieldset>
  );
}

/** Text that is not JSON is passed on as a string, and the check of the arguments says if that is wrong. */
function valueIn(text: string): unknown {
  if (!text.trim()) return undefined;
  const parsed = parseJson(text);
  if (parsed !== undefined) return parsed;
  return Number.isFinite(Number(text)) ? Number(text) : text;
}

/** Keeps what was typed, such as "1." or half an object, for as long as it stands for the value. */
function JsonField({
  name,
  schema,
  hint,
  numeric,
  value,
  onChange,
}: ValueFieldProps & { hint?: string; numeric: boolean }): ReactNode {
  const [typed, setTyped] = useState("");
  const control = {
    value: sameValue(valueIn(typed), value) ? typed : (JSON.stringify(value) ?? ""),
    placeholder: JSON.stringify(schema.default) ?? (numeric ? "A number" : "JSON"),
    spellCheck: false,
    autoCapitalize: "none",
    onChange({ target }: { target: { value: string } }): void {
      setTyped(target.value);
      onChange(valueIn(target.value));
    },
  };
  return (
    <Field label={name} hint={hint}>
      {numeric ? (
        <input {...control} />
      ) : (
        <textarea rows={1} className={styles.json} {...control} />
      )}
    </Field>
  );
}
