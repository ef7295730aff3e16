import { isObject, type JsonObject } from "../../lib";
import { objectIn, objectsIn } from "../requests/wire";

const SCHEMA_MAPS = ["properties", "patternProperties", "$defs", "definitions"];
const SCHEMA_LISTS = ["anyOf", "oneOf", "allOf", "prefixItems"];
const SUBSCHEMAS = ["items", "additionalProperties", "not"];

/**
 * A tool's parameters in the form that all providers take: a plain object at the root, and `items`
 * on every array. It may allow more than the original, which still checks each call.
 */
export function portableSchema(parameters: JsonObject): JsonObject & { type: "object" } {
  const { $schema, $id, anyOf, oneOf, allOf, not, enum: values, ...root } = repair(parameters);
  const branches = [allOf, anyOf, oneOf].flatMap(objectsIn);
  const properties = Object.fromEntries(
    [...branches, root].flatMap((schema) => Object.entries(objectIn(schema.properties))),
  );
  const required = [root, ...objectsIn(allOf)]
    .flatMap((schema): unknown[] => (Array.isArray(schema.required) ? schema.required : []))
    .filter((name) => typeof name === "string" && Object.hasOwn(properties, name));
  return {
    ...root,
    type: "object",
    properties,
    required: required.length > 0 ? [...new Set(required)] : undefined,
  };
}

function repair(original: JsonObject): JsonObject {
  const schema = { ...original };
  if (Array.isArray(schema.items)) [schema.prefixItems, schema.items] = [schema.items, undefined];
  if ([schema.type].flat().includes("array") && !isObject(schema.items)) schema.items = {};

  const inner = (value: unknown): unknown => (isObject(value) ? repair(value) : value);
  for (const [key, value] of Object.entries(schema)) {
    if (SUBSCHEMAS.includes(key)) schema[key] = inner(value);
    if (SCHEMA_LISTS.includes(key) && Array.isArray(value)) schema[key] = value.map(inner);
    if (SCHEMA_MAPS.includes(key) && isObject(value))
      schema[key] = Object.fromEntries(
        Object.entries(value).map(([name, member]) => [name, inner(member)]),
      );
  }
  return schema;
}
