import type { Node } from "@babel/types";
import { allProperties, isObject, type JsonObject } from "../../../lib";
import type { Binding } from "../compiled";
import type { FunctionNode } from "../scope";
import { parametersOf } from "../signature";
import { descendants, lineOf, nameOf, type Report, SourceError } from "../syntax";

const TYPES = ["string", "number", "integer", "boolean", "null", "array", "object"];

/** The keywords of an object's schema whose own value is an object. */
const HOLDS_SCHEMAS =
  /^(?:\$.*|x-.*|definitions|dependen(?:cies|tRequired|tSchemas)|propertyNames|(?:additional|pattern|unevaluated)Properties|not|if|then|else|default|example)$/;

/** A hand-written `parameters`, checked, and with the common slips repaired. */
export function readExplicitSchema(written: unknown, at: Node, report: Report): JsonObject {
  const value = (isObject(written) && aroundBareProperties(written)) || written;
  if (value !== written)
    report.warn(at, 'parameters is read as if it were { type: "object", properties: { … } }.');
  if (!isObject(value) || (value.type ?? "object") !== "object")
    throw new SourceError(
      at,
      'parameters must be a JSON Schema for an object: { type: "object", properties: { … } }.',
    );

  const keyLines = new Map<string, number>();
  for (const node of descendants(at))
    if (node.type === "ObjectProperty") keyLines.set(nameOf(node.key) ?? "", lineOf(node));
  const lineFor = (key: string): number => keyLines.get(key) ?? lineOf(at);

  function repaired(schema: JsonObject, name: string): JsonObject {
    const result = { ...schema };
    const fault = (message: string): never => {
      throw new SourceError(lineFor(name), `In the schema of ${name}, ${message}`);
    };
    for (const type of [schema.type ?? []].flat() as unknown[])
      if (!TYPES.includes(type as string))
        fault(`${JSON.stringify(type)} is not a type. Use one of ${TYPES.join(", ")}.`);
    if (schema.enum !== undefined && !Array.isArray(schema.enum)) fault("enum must be a list.");
    if (isObject(schema.items)) result.items = repaired(schema.items, name);
    if (typeof schema.required === "boolean") delete result.required;
    else if (schema.required !== undefined && !Array.isArray(schema.required))
      fault("required must be a list of names.");
    if (schema.properties === undefined) return result;
    if (!isObject(schema.properties)) return fault("properties must be an object.");

    const required = Array.isArray(schema.required) ? schema.required.map(String) : [];
    const properties = Object.entries(schema.properties).flatMap(
      ([key, item]): [string, unknown][] => {
        if (key === "required" && Array.isArray(item)) {
          report.warn(
            lineFor(key),
            "required belongs beside properties, not inside it. It is read as if it stood there.",
          );
          required.push(...item.map(String));
          return [];
        }
        if (typeof item === "boolean") return [[key, item]];
        if (!isObject(item)) return fault(`${key} must be a schema, such as { type: "string" }.`);
        if (item.required === true) {
          report.warn(
            lineFor(key),
            `required: true is not JSON Schema. It is read as required: ["${key}"] beside properties.`,
          );
          required.push(key);
        }
        return [[key, repaired(item, key)]];
      },
    );
    result.properties = Object.fromEntries(properties);
    if (required.length > 0) result.required = [...new Set(required)];
    return result;
  }

  return repaired({ type: "object", properties: {}, ...value }, "parameters");
}

/** The schema that was meant, if `{ city: { type: "string" } }` or `{ city: "string" }` stands in its place. */
function aroundBareProperties(written: JsonObject): JsonObject | undefined {
  if ("properties" in written) return undefined;
  const bare = Object.entries(written).flatMap(([key, item]): [string, unknown][] => {
    if (HOLDS_SCHEMAS.test(key)) return [];
    if (isObject(item)) return [[key, item]];
    return key !== "type" && TYPES.includes(item as string) ? [[key, { type: item }]] : [];
  });
  if (bare.length === 0) return undefined;
  const keywords = Object.entries(written).filter(([key]) => !bare.some(([name]) => name === key));
  return { ...Object.fromEntries(keywords), properties: Object.fromEntries(bare) };
}

/** One by one if the schema names every parameter; else the arguments object. */
export function explicitBindings(fn: FunctionNode | undefined, schema: JsonObject): Binding[] {
  const named = allProperties(schema).properties;
  const bindings = (fn ? parametersOf(fn) : []).map(({ pattern, rest }): Binding | undefined => {
    const name = nameOf(pattern);
    return name && Object.hasOwn(named, name) ? { kind: rest ? "rest" : "value", name } : undefined;
  });
  return bindings.length > 0 && bindings.every((binding) => binding !== undefined)
    ? bindings
    : [{ kind: "object" }];
}
