import { isObject, type JsonObject } from "../encoding/json";

const SCHEMA_MAPS = ["properties", "patternProperties", "dependentSchemas", "$defs", "definitions"];
const SCHEMA_LISTS = ["anyOf", "oneOf", "allOf", "prefixItems"];
const SUBSCHEMAS = [
  ...["items", "additionalItems", "unevaluatedItems", "contains", "propertyNames"],
  ...["additionalProperties", "unevaluatedProperties", "not", "if", "then", "else"],
];
const TYPES = ["string", "number", "integer", "boolean", "null", "array", "object"];
const BOUNDS = /^(?:(?:min|max)(?:imum|Length|Items|Properties)|exclusiveM..imum|multipleOf)$/;

export const listIn = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);

/** What a reference such as `#/$defs/City` names within `root`. Undefined if it leads elsewhere, or nowhere. */
export function referredTo(root: unknown, ref: unknown): unknown {
  if (typeof ref !== "string" || !/^#(\/|$)/.test(ref)) return undefined;
  let found = root;
  for (const step of ref.split("/").slice(1)) {
    const key = unescaped(step).replaceAll("~1", "/").replaceAll("~0", "~");
    if (typeof found !== "object" || found === null || !Object.hasOwn(found, key)) return undefined;
    found = (found as JsonObject)[key];
  }
  return found;
}

function unescaped(step: string): string {
  try {
    return decodeURIComponent(step);
  } catch {
    return step;
  }
}

/** A copy in which `change` has altered the schema and each one inside it, the outer first. */
export function mapSchemas(original: JsonObject, change: (copy: JsonObject) => void): JsonObject {
  const schema = { ...original };
  change(schema);
  const inner = (value: unknown): unknown => (isObject(value) ? mapSchemas(value, change) : value);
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

/**
 * The schema in the words of draft 2020-12, without what no validator could compile: a pattern of
 * another dialect, a reference to nowhere, an unknown type. It allows all that the original does.
 */
export function soundSchema(root: JsonObject): JsonObject {
  function mend(schema: JsonObject): void {
    modernise(schema);
    for (const key of brokenKeywords(schema, root)) delete schema[key];
  }
  return mapSchemas(root, (schema) => {
    mend(schema);
    // A condition that has lost a part would hold for more values, and so refuse more.
    for (const key of ["not", "if"]) {
      const condition = schema[key];
      if (!isObject(condition)) continue;
      mapSchemas(condition, (part) => {
        modernise(part);
        if (brokenKeywords(part, root).length > 0) delete schema[key];
      });
    }
  });
}

/** Rewrites the forms of drafts 4 to 7 and of OpenAPI 3.0. */
function modernise(schema: JsonObject): void {
  for (const [bound, flag] of [
    ["minimum", "exclusiveMinimum"],
    ["maximum", "exclusiveMaximum"],
  ] as const)
    if (schema[flag] === true && typeof schema[bound] === "number") {
      schema[flag] = schema[bound];
      delete schema[bound];
    }
  if (Array.isArray(schema.items)) {
    [schema.prefixItems, schema.items] = [schema.items, schema.additionalItems ?? {}];
    delete schema.additionalItems;
  }
  if (typeof schema.type === "string") schema.type = schema.type.toLowerCase();
  if (schema.nullable === true && typeof schema.type === "string" && schema.type !== "null") {
    schema.type = [schema.type, "null"];
    if (Array.isArray(schema.enum)) schema.enum = [...new Set<unknown>(schema.enum).add(null)];
    delete schema.nullable;
  }
}

function brokenKeywords(schema: JsonObject, root: JsonObject): string[] {
  const isSchema = (value: unknown): boolean => isObject(value) || typeof value === "boolean";
  const broken = Object.entries(schema).filter(([key, value]) => {
    if (key === "$ref") return !isSchema(referredTo(root, value));
    if (key === "type") return ![value].flat().every((type) => TYPES.includes(type as string));
    if (key === "pattern") return !isPattern(value);
    if (key === "required" || key === "enum") return !Array.isArray(value);
    if (BOUNDS.test(key)) return typeof value !== "number";
    if (SUBSCHEMAS.includes(key)) return !isSchema(value);
    if (SCHEMA_LISTS.includes(key)) return !Array.isArray(value) || !value.every(isSchema);
    if (!SCHEMA_MAPS.includes(key)) return false;
    return (
      !isObject(value) || (key === "patternProperties" && !Object.keys(value).every(isPattern))
    );
  });
  const keys = broken.map(([key]) => key);
  // Without those, every property would count as an additional one.
  return keys.includes("patternProperties") || keys.includes("$ref")
    ? [...keys, "additionalProperties", "unevaluatedProperties"]
    : keys;
}

function isPattern(source: unknown): boolean {
  try {
    return typeof source === "string" && Boolean(new RegExp(source, "u"));
  } catch {
    return false;
  }
}

/** The properties of an object's schema, with those that it has through `$ref`, `allOf`, `anyOf` and `oneOf`. */
export function allProperties(
  schema: unknown,
  root: unknown = schema,
): { properties: JsonObject; required: string[] } {
  const entries: [string, unknown][] = [];
  const required = new Set<unknown>();
  const seen = new Set<unknown>();

  function gather(part: unknown, isSure: boolean): void {
    if (!isObject(part) || seen.has(part)) return;
    seen.add(part);
    for (const base of [referredTo(root, part.$ref), ...listIn(part.allOf)]) gather(base, isSure);
    for (const branch of [part.anyOf, part.oneOf].flatMap(listIn)) gather(branch, false);
    if (isObject(part.properties)) entries.push(...Object.entries(part.properties));
    if (isSure) for (const name of listIn(part.required)) required.add(name);
  }
  gather(schema, true);
  const properties = Object.fromEntries(entries);
  const names = [...required].filter((name) => typeof name === "string");
  return { properties, required: names.filter((name) => Object.hasOwn(properties, name)) };
}
