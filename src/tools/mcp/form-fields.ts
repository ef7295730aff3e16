import { fail, isObject, type JsonObject, ok, type Result } from "../../lib";

/** One field of a form that a server asks for. */
export interface FormField {
  name: string;
  label: string;
  description?: string;
  required: boolean;
  kind: "text" | "number" | "boolean" | "one" | "many";
  options?: { value: string; label: string }[];
  /** Its JSON Schema, for `default`, `format` and the bounds. */
  schema?: JsonObject;
}

/** As a control holds it: a number is still text. */
export type FormValue = string | boolean | string[];
type FormValues = ReadonlyMap<string, FormValue>;

const textOf = (value: unknown): string | undefined =>
  typeof value === "string" ? value : undefined;

function optionsOf(schema: JsonObject): FormField["options"] {
  const { enum: values, enumNames, oneOf, anyOf } = schema;
  if (Array.isArray(values))
    return values.map((value, index) => ({
      value: String(value),
      label: textOf(Array.isArray(enumNames) && enumNames[index]) ?? String(value),
    }));
  const titled = [oneOf ?? anyOf].flat().filter(isObject);
  const options = titled.flatMap((option) => {
    const value = textOf(option.const);
    return value === undefined ? [] : { value, label: textOf(option.title) ?? value };
  });
  return options.length > 0 ? options : undefined;
}

export function fieldsOf({ properties, required }: JsonObject): FormField[] {
  return Object.entries(isObject(properties) ? properties : {}).map(([name, given]) => {
    const schema = isObject(given) ? given : {};
    const { type, items } = schema;
    const options = optionsOf(isObject(items) ? items : schema);
    let kind: FormField["kind"] = options ? "one" : "text";
    if (type === "number" || type === "integer") kind = "number";
    if (type === "boolean") kind = "boolean";
    if (type === "array") kind = "many";
    return {
      ...{ name, kind, options, schema },
      label: textOf(schema.title) ?? name,
      description: textOf(schema.description),
      required: Array.isArray(required) && required.includes(name),
    };
  });
}

export function defaultsOf(fields: readonly FormField[]): FormValues {
  return new Map(
    fields.map(({ name, kind, schema: { default: given } = {} }): [string, FormValue] => {
      if (kind === "boolean") return [name, given === true];
      if (kind === "many") return [name, Array.isArray(given) ? given.map(String) : []];
      return [name, typeof given === "number" ? String(given) : (textOf(given) ?? "")];
    }),
  );
}

function outOfBounds(size: number, least: unknown, most: unknown): string | undefined {
  if (typeof least === "number" && size < least) return `at least ${least}`;
  return typeof most === "number" && size > most ? `at most ${most}` : undefined;
}

/** Undefined for an optional field that was left empty. */
function readField(field: FormField, value: FormValue): Result<unknown> {
  const { required, kind, schema = {} } = field;
  if (typeof value === "boolean") return ok(value);
  if ((Array.isArray(value) ? value : value.trim()).length === 0)
    return required ? fail("This is needed.") : ok(undefined);
  if (Array.isArray(value)) {
    const bound = outOfBounds(value.length, schema.minItems, schema.maxItems);
    return bound ? fail(`Choose ${bound}.`) : ok(value);
  }
  if (kind === "number") {
    const number = Number(value);
    if (!Number.isFinite(number)) return fail("Enter a number.");
    if (schema.type === "integer" && !Number.isSafeInteger(number))
      return fail("Enter a whole number of at most 15 digits.");
    const bound = outOfBounds(number, schema.minimum, schema.maximum);
    return bound ? fail(`Enter ${bound}.`) : ok(number);
  }
  if (schema.format === "email" && !/^\S+@\S+$/.test(value))
    return fail("Enter an e-mail address.");
  if (schema.format === "uri" && !URL.canParse(value))
    return fail("Enter a whole address, such as https://example.com.");
  if (schema.format === "date-time") {
    const date = new Date(value);
    return Number.isNaN(date.getTime()) ? fail("Enter a date and a time.") : ok(date.toISOString());
  }
  const bound = outOfBounds([...value].length, schema.minLength, schema.maxLength);
  return bound ? fail(`Enter ${bound} characters.`) : ok(value);
}

/** What was filled in, or what is wrong with each field that is. */
export function readForm(
  fields: readonly FormField[],
  values: FormValues,
): Result<JsonObject, ReadonlyMap<string, string>> {
  const errors = new Map<string, string>();
  const content: [string, unknown][] = [];
  for (const field of fields) {
    const read = readField(field, values.get(field.name) ?? "");
    if (!read.ok) errors.set(field.name, read.error);
    else if (read.value !== undefined) content.push([field.name, read.value]);
  }
  return errors.size > 0 ? fail(errors) : ok(Object.fromEntries(content));
}
