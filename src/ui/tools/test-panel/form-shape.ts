import { isObject, type JsonObject } from "../../../lib";

export interface FormProperty {
  name: string;
  schema: JsonObject;
  required: boolean;
}

/** The control that suits a schema. Whatever has none of its own is typed as JSON. */
export type FormShape =
  | { kind: "text" | "number" | "json" }
  | { kind: "choice"; values: unknown[] }
  | { kind: "object"; properties: FormProperty[] }
  | { kind: "tuple"; properties: FormProperty[] }
  | { kind: "list"; items: JsonObject };

const asSchema = (value: unknown): JsonObject => (isObject(value) ? value : {});

export function shapeOf(schema: JsonObject): FormShape {
  if (Array.isArray(schema.enum)) return { kind: "choice", values: schema.enum };
  if (Array.isArray(schema.anyOf)) {
    const members = schema.anyOf.map(asSchema);
    const shapes = members.filter(({ type }) => type !== "null").map(shapeOf);
    const values = shapes.flatMap((shape) => (shape.kind === "choice" ? shape.values : []));
    if (shapes.every(({ kind }) => kind === "choice"))
      return {
        kind: "choice",
        values: shapes.length < members.length ? [...values, null] : values,
      };
    return shapes.length === 1 && shapes[0] ? shapes[0] : { kind: "json" };
  }
  switch (schema.type) {
    case "string":
      return { kind: "text" };
    case "number":
    case "integer":
      return { kind: "number" };
    case "boolean":
      return { kind: "choice", values: [false, true] };
    case "array": {
      const { prefixItems, maxItems, minItems } = schema;
      if (!Array.isArray(prefixItems)) return { kind: "list", items: asSchema(schema.items) };
      if (maxItems !== prefixItems.length) return { kind: "json" };
      const properties = prefixItems.map((item, index) => ({
        name: `${index + 1}`,
        schema: asSchema(item),
        required: index < Number(minItems),
      }));
      return { kind: "tuple", properties };
    }
    case "object": {
      const properties = formProperties(schema);
      return properties.length > 0 ? { kind: "object", properties } : { kind: "json" };
    }
    default:
      return { kind: "json" };
  }
}

export function formProperties(schema: JsonObject): FormProperty[] {
  const required: unknown[] = Array.isArray(schema.required) ? schema.required : [];
  return Object.entries(asSchema(schema.properties)).map(([name, item]) => ({
    name,
    schema: asSchema(item),
    required: required.includes(name),
  }));
}

/** The value as the form shows it: a required text, choice, list or object that is untouched is not missing. */
export function completed(schema: JsonObject, value: unknown, required: boolean): unknown {
  if (value === undefined && !required) return undefined;
  const shape = shapeOf(schema);
  switch (shape.kind) {
    case "text":
      return value === undefined ? "" : value;
    case "choice":
      return value === undefined ? shape.values[0] : value;
    case "list":
      return Array.isArray(value) ? value.map((item) => completed(shape.items, item, true)) : [];
    case "tuple": {
      const given: unknown[] = Array.isArray(value) ? value : [];
      const items = shape.properties.map((item, index) =>
        completed(item.schema, given[index], item.required),
      );
      return items.filter((item, index) => item !== undefined || shape.properties[index]?.required);
    }
    case "object":
      return completedObject(shape.properties, value);
    default:
      return value;
  }
}

/** Values that the schema no longer names are left out. */
export function completedObject(properties: readonly FormProperty[], value: unknown): JsonObject {
  const given = new Map(Object.entries(asSchema(value)));
  return Object.fromEntries(
    properties.map(({ name, schema, required }) => [
      name,
      completed(schema, given.get(name), required),
    ]),
  );
}
