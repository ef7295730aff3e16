import { alternativesOf, literalOf, objectOf, propertiesOf, type Schema, unionOf } from "./schema";

/** The single values of a union of literals, and its other members whole. */
function membersOf(schema: Schema): Schema[] {
  return alternativesOf(schema).flatMap((member) => member.enum?.map(literalOf) ?? [member]);
}

/** The names that a union of literals holds, or undefined for an open type such as `string`. */
export function keysIn(schema: Schema): string[] | undefined {
  const members = alternativesOf(schema);
  return members.every((member) => member.enum)
    ? members.flatMap((member) => member.enum?.map(String) ?? [])
    : undefined;
}

function record(keys: Schema = {}, values: Schema = {}): Schema {
  const names = keysIn(keys);
  return names
    ? objectOf(names.map((name) => ({ name, schema: values, optional: false })))
    : objectOf([], values);
}

function withOptional(optional: boolean): (source?: Schema) => Schema | undefined {
  return (source) =>
    source?.properties &&
    objectOf(
      propertiesOf(source).map((property) => ({ ...property, optional })),
      source.additionalProperties,
    );
}

function withKeys(keep: boolean): (source?: Schema, keys?: Schema) => Schema | undefined {
  return (source, keys = {}) => {
    const names = new Set(keysIn(keys));
    return (
      source?.properties &&
      objectOf(propertiesOf(source).filter(({ name }) => names.has(name) === keep))
    );
  };
}

function withMembers(keep: boolean): (source?: Schema, chosen?: Schema) => Schema | undefined {
  return (source = {}, chosen = {}) => {
    const tests = membersOf(chosen);
    const left = membersOf(source).filter(
      (member) =>
        keep ===
        tests.some(
          (test) => test.type === member.type && (!test.enum || test.enum[0] === member.enum?.[0]),
        ),
    );
    return left.length > 0 ? unionOf(left) : undefined;
  };
}

const list = (items: Schema = {}): Schema => ({ type: "array", items });
const integer = (): Schema => ({ type: "integer" });

/**
 * The named types that need no declaration: TypeScript's own, and the spellings of JSDoc.
 * Each takes its type arguments, and gives undefined if it cannot apply to them.
 */
export const STANDARD_TYPES = new Map<string, (...args: Schema[]) => Schema | undefined>([
  ["Array", list],
  ["array", list],
  ["ReadonlyArray", list],
  ["Record", record],
  ["Object", record],
  ["Partial", withOptional(true)],
  ["Required", withOptional(false)],
  ["Readonly", (source) => source],
  ["Pick", withKeys(true)],
  ["Omit", withKeys(false)],
  ["Extract", withMembers(true)],
  ["Exclude", withMembers(false)],
  ["NonNullable", (source) => withMembers(false)(source, { type: "null" })],
  ["String", () => ({ type: "string" })],
  ["Number", () => ({ type: "number" })],
  ["Boolean", () => ({ type: "boolean" })],
  ["integer", integer],
  ["int", integer],
]);

const NO_JSON_FORM: [RegExp, string][] = [
  [/^Date$/, 'Take a string such as "2026-01-31" and pass it to new Date().'],
  [/^(Readonly|Weak)?Map$/, "Use Record<string, …>."],
  [/^((Readonly|Weak)?Set|Iterable)$/, "Use an array."],
  [/^(RegExp|URL|bigint|BigInt|symbol|Symbol)$/, "Take a string and convert it."],
  [/^(Blob|File|ArrayBuffer|Buffer|\w+\d+Array)$/, "Take a file's name, or a base64 string."],
  [/^(Function|Promise|Error|never|void|undefined)$/, "A model can only pass plain data."],
];

/** Why a type that is neither declared nor standard cannot be a parameter's. */
export function explainUnusable(name: string): string {
  const advice = NO_JSON_FORM.find(([pattern]) => pattern.test(name))?.[1];
  return advice
    ? `${name} has no JSON form. ${advice}`
    : `${name} has no JSON form that can be read here. Declare it in this module as an interface, a type or an enum.`;
}
