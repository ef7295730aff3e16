import { parseJson } from "../../../lib";
import { type Doc, type DocField, parseDocType } from "../jsdoc";
import { SourceError } from "../syntax";
import { described, objectOf, propertiesOf, type Schema } from "./schema";
import type { TypeReader } from "./type-schema";

/** The schema of a JSDoc field, with the fields among `all` that are nested in it. */
export function docFieldSchema(
  field: DocField,
  all: readonly DocField[],
  types: TypeReader,
): Schema {
  const own = field.type ? types.read(parseDocType(field.type, field.line)) : {};
  return withNestedFields(own, field.name, all, types);
}

/**
 * Adds the fields named `path.x` or `path[].x`. A property that the schema already has only gains
 * its description, so TypeScript's types win over JSDoc's.
 */
export function withNestedFields(
  schema: Schema,
  path: string,
  all: readonly DocField[],
  types: TypeReader,
): Schema {
  if (schema.items)
    return { ...schema, items: withNestedFields(schema.items, `${path}[]`, all, types) };
  const prefix = path && `${path}.`;
  const nested = all.filter(
    ({ name }) => name.startsWith(prefix) && /^[^.[]+$/.test(name.slice(prefix.length)),
  );
  if (nested.length === 0 || !(schema.properties ?? Object.keys(schema).length === 0))
    return schema;
  const known = propertiesOf(schema);
  const documented = nested.flatMap((field) => {
    const name = field.name.slice(prefix.length);
    const property = known.find((other) => other.name === name);
    if (!property && known.length > 0) return [];
    const base = property
      ? withNestedFields(property.schema, field.name, all, types)
      : docFieldSchema(field, all, types);
    const optional = property?.optional ?? field.optional;
    return [{ name, schema: withFieldWords(base, field), optional }];
  });
  return objectOf([...known, ...documented], schema.additionalProperties);
}

/** Adds a field's description, and its `[name=value]` default. */
export function withFieldWords(schema: Schema, field: DocField | undefined): Schema {
  const fallback = field?.fallback?.trim().replace(/^'(.*)'$/, '"$1"');
  const value = fallback === undefined ? undefined : parseJson(fallback);
  return described(
    value === undefined ? schema : { ...schema, default: value },
    field?.description,
  );
}

const NUMERIC_TAGS = /^(minimum|maximum|minLength|maxLength|minItems|maxItems)$/;

/** Adds what a property's or parameter's own JSDoc says: its description and its bounds. */
export function annotated(schema: Schema, doc: Doc): Schema {
  const result = { ...described(schema, doc.description) };
  for (const { tag, text, line } of doc.tags) {
    if (tag === "integer" && result.type === "number") result.type = "integer";
    if (tag === "pattern" || tag === "format") result[tag] = text;
    if (tag === "default") result.default = parseJson(text) ?? text;
    if (!NUMERIC_TAGS.test(tag)) continue;
    result[tag] = parseJson(text);
    if (typeof result[tag] !== "number") throw new SourceError(line, `@${tag} needs a number.`);
  }
  return result;
}
