import { isObject, type JsonObject, listIn, referredTo } from "../../lib";
import { entriesIn, resolved, textIn } from "./api";
import { createNamer, docComment, indented, keyText, literal } from "./source-text";

const DESCRIPTION_CHARS = 300;
/** A type with more parts than this is spelled out only as a whole argument. Inside one it is left open. */
const MOST_NESTED_PARTS = 400;
/** YAML's aliases can make a schema endless. */
const MOST_DEPTH = 12;
const MOST_PARTS = 200_000;

const OPEN_OBJECT = "Record<string, unknown>";
/** For a whole argument, where the compiler warns of `unknown`. */
const ANY_VALUE = "object | unknown[] | string | number | boolean";
const STANDARD_NAMES = `Array Blob Boolean Date Error Exclude Extract File FormData Function JSON Map Number
  Object Omit Partial Pick Promise Readonly Record Request RequestParts Required Response Headers Set String URL`;
const BOUNDS = ["minimum", "maximum", "minLength", "maxLength", "minItems", "maxItems"];
const FORMATS = ["date", "date-time", "email", "uuid"];

export interface Member {
  name: string;
  schema: unknown;
  isRequired: boolean;
  description?: string;
  /** In place of the one that the schema would give. */
  type?: string;
}

export interface TypeWriter {
  /** An object type with these members. */
  objectOf(members: readonly Member[]): string;
  /** Those of the named types that have been used so far. */
  declarations(): string[];
}

export const FILE_WORDS = "The name of one of the chat's files.";

/** Whether the schema stands for a file's bytes, or a list of files. */
export function isFile(document: JsonObject, given: unknown, depth = 0): boolean {
  const schema = resolved(document, given);
  if (schema.format === "binary" || (schema.contentMediaType && !schema.contentEncoding))
    return true;
  const inner = [schema.items, ...listIn(schema.anyOf)].filter(isObject);
  return depth < 2 && inner.some((part) => isFile(document, part, depth + 1));
}

/** Writes a document's schemas as the TypeScript that the compiler reads back. */
export function createTypeWriter(document: JsonObject): TypeWriter {
  const newName = createNamer(STANDARD_NAMES.split(/\s+/));
  const names = new Map<unknown, string>();
  const declarations: string[] = [];
  let partsLeft = MOST_PARTS;

  function named(ref: string, depth: number): string {
    const target = referredTo(document, ref);
    if (!isObject(target)) return "unknown";
    if (depth > 1 && isLarge(document, target)) return target.properties ? OPEN_OBJECT : "unknown";
    // A bound or a format can stand only on a property, so a plain value is written in place.
    if (typeof target.type === "string" && !target.enum && !/object|array/.test(target.type))
      return typeOf(target, depth + 1);
    const known = names.get(target);
    if (known) return known;
    const name = newName(
      (ref.split("/").at(-1) ?? "").replace(/^[^A-Za-z]*([a-z])?/, (_, first = "") =>
        String(first).toUpperCase(),
      ) || "Shape",
    );
    names.set(target, name);
    const type = typeOf(target, 1);
    const isInterface = type.startsWith("{") && type.indexOf("\n}") === type.length - 2;
    declarations.push(isInterface ? `interface ${name} ${type}` : `type ${name} = ${type};`);
    return name;
  }

  function typeOf(schema: unknown, depth: number): string {
    if (!isObject(schema) || depth > MOST_DEPTH || partsLeft-- < 0) return "unknown";
    const inner = (part: unknown): string => typeOf(part, depth + 1);
    const alternatives = listIn(schema.oneOf ?? schema.anyOf).map((part) =>
      typeOf(part, depth + 0.25),
    );
    const parts = [
      ...(typeof schema.$ref === "string" ? [named(schema.$ref, depth)] : []),
      ...listIn(schema.allOf).map((part) => typeOf(part, depth + 0.25)),
      ...(alternatives.length > 0 ? [unionOf(alternatives)] : []),
    ].filter((part) => part !== "unknown");
    const values = "const" in schema ? [schema.const] : listIn(schema.enum);
    const kinds = [
      schema.type ?? (schema.properties ? "object" : schema.items ? "array" : []),
    ].flat();

    function ofKind(kind: unknown, of: JsonObject): string {
      if (kind === "array") return `${grouped(inner(of.items))}[]`;
      if (kind === "integer") return "number";
      if (kind !== "object")
        return /^(string|number|boolean|null)$/.test(textIn(kind)) ? textIn(kind) : "unknown";
      const members = entriesIn(of.properties)
        .filter(
          ([, member]) =>
            !(isObject(member) && member.readOnly) && !resolved(document, member).readOnly,
        )
        .map(([name, member]) => ({
          name,
          schema: member,
          isRequired: listIn(of.required).includes(name),
        }));
      return members.length > 0
        ? objectOf(members, depth + 1)
        : `Record<string, ${inner(of.additionalProperties)}>`;
    }
    if (values.length > 0 && values.every((value) => typeof value !== "object" || value === null))
      parts.splice(0, parts.length, unionOf(values.map((value) => literal(value))));
    else if (kinds.length > 0 && (parts.length === 0 || schema.properties))
      parts.push(unionOf(kinds.map((kind) => ofKind(kind, schema))));
    const type = parts.length > 1 ? parts.map(grouped).join(" & ") : (parts[0] ?? "unknown");
    return schema.nullable === true ? unionOf([type, "null"]) : type;
  }

  function objectOf(members: readonly Member[], depth = 0): string {
    const lines = members.map(({ name, schema, isRequired, description, type }) => {
      const facts = { ...resolved(document, schema), ...(isObject(schema) && schema) };
      const words = [
        description || textIn(facts.description),
        isFile(document, schema) && FILE_WORDS,
      ];
      const comment = docComment(words.filter(Boolean).join(" "), DESCRIPTION_CHARS, tagsOf(facts));
      const own = type ?? typeOf(schema, depth);
      const stated = own === "unknown" && depth === 0 ? ANY_VALUE : own;
      return `${comment}${keyText(name)}${isRequired ? "" : "?"}: ${stated};`;
    });
    return `{\n${indented(lines.join("\n"))}\n}`;
  }

  return { objectOf: (members) => objectOf(members), declarations: () => declarations };
}

function unionOf(types: readonly string[]): string {
  return types.includes("unknown") ? "unknown" : [...new Set(types)].join(" | ");
}

/** In brackets, if it has an operator outside its braces. */
function grouped(type: string): string {
  return /^(?! ).* [|&] /m.test(type) ? `(${type})` : type;
}

function tagsOf(schema: JsonObject): string[] {
  const fallback = schema.default ?? undefined;
  const tags = [
    schema.type === "integer" && !schema.enum && "@integer",
    ...BOUNDS.map(
      (bound) => Number.isFinite(schema[bound]) && `@${bound} ${textIn(schema[bound])}`,
    ),
    FORMATS.includes(textIn(schema.format)) && `@format ${textIn(schema.format)}`,
    /^\S+$/.test(textIn(schema.pattern)) && `@pattern ${textIn(schema.pattern)}`,
    fallback !== undefined && typeof fallback !== "object" && `@default ${literal(fallback)}`,
  ];
  return tags.filter((tag): tag is string => !!tag && !/\*\/|\s@/.test(tag));
}

/** Whether the schema has too many parts once each reference in it is followed, as the compiler will. */
function isLarge(document: JsonObject, root: JsonObject): boolean {
  let left = MOST_NESTED_PARTS;
  function count(schema: unknown, above: readonly unknown[]): void {
    if (!isObject(schema) || above.includes(schema) || left-- < 0) return;
    const inner = [
      ...[referredTo(document, schema.$ref), schema.items, schema.additionalProperties],
      ...[schema.allOf, schema.anyOf, schema.oneOf].flatMap(listIn),
      ...entriesIn(schema.properties).map(([, member]) => member),
    ];
    for (const part of inner) count(part, [...above, schema]);
  }
  count(root, []);
  return left < 0;
}
