import {
  dereference,
  type OutputUnit,
  type Schema,
  validate as validateAgainst,
} from "@cfworker/json-schema";
import type { Adjustment } from "../../domain";
import {
  fail,
  isObject,
  isTooLongForNumber,
  type JsonObject,
  mapSchemas,
  ok,
  parseQuoting,
  parseUnrounded,
  soundSchema,
} from "../../lib";
import type { CheckedArguments } from "../contract";
import { createFitter, type Fitting, isInfinite } from "./fit";

const MOST_FAULTS = 8;
const MOST_ADJUSTMENTS = 20;
const SUMMARIES = ["properties", "items", "prefixItems", "additionalProperties", "$ref", "allOf"];

/** Fits the JSON text of an object to a schema, or words what is wrong for the model. */
export function validate(schema: JsonObject, json: string): CheckedArguments {
  const written = parseQuoting(json, () => true);
  const given: Fitting = { value: parseUnrounded(json), written, adjustments: [] };
  const { value, adjustments, errors } = check(schema, given);
  const leaves = leavesOf(value);

  const huge = leaves.find(([, leaf]) => isInfinite(leaf));
  if (huge) return fail(`${huge[0]} is too large to be a number.`);
  const long = leaves.filter(([, leaf]) => typeof leaf === "string" && isTooLongForNumber(leaf));
  const rounded = long.find(([path]) => errors.some((unit) => wantsNumberAt(path, unit)));
  if (rounded)
    return fail(
      `${rounded[0]}: ${String(rounded[1])} has more digits than a number can hold, and this tool takes no string there. The call was not run with a rounded value. If an approximate one will do, write it as ${Number(rounded[1]).toExponential()}.`,
    );
  if (errors.length > 0) return fail(describe(errors));

  const quoted = long.flatMap(([path, digits]): Adjustment[] => {
    const to = JSON.stringify(digits);
    return json.includes(to) ? [] : [{ path, from: String(digits), to }];
  });
  const all = [...quoted, ...adjustments].slice(0, MOST_ADJUSTMENTS);
  return { ...ok(value as JsonObject), ...(all.length > 0 && { adjustments: all }) };
}

/** A schema on which the validator breaks down lets the call through: the tool knows best what it takes. */
function check(original: JsonObject, given: Fitting): Fitting & { errors: OutputUnit[] } {
  try {
    // The validator marks the schema, so it gets a copy.
    const schema = mapSchemas(soundSchema(structuredClone(original)), loosen);
    const lookup = dereference(schema);
    const errorsOf = (value: unknown, part: unknown, isQuick: boolean): OutputUnit[] =>
      validateAgainst(bare(value), part as Schema, "2020-12", lookup, isQuick).errors;
    const fitted = createFitter(schema, (value, part) => !errorsOf(value, part, true)[0])(given);
    return { ...fitted, errors: errorsOf(fitted.value, schema, false) };
  } catch {
    return { ...given, errors: [] };
  }
}

function loosen(schema: JsonObject): void {
  // References are read from the root, and examples are no schemas.
  for (const key of ["$id", "id", "example"]) delete schema[key];
  // Alternatives often overlap, and a value that fits two of them is no mistake.
  if (schema.oneOf && !schema.anyOf) {
    schema.anyOf = schema.oneOf;
    delete schema.oneOf;
  }
}

/** The validator would take an inherited `toString` for an argument. */
function bare(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(bare);
  if (!isObject(value)) return value;
  const copy = Object.create(null) as JsonObject;
  for (const [key, member] of Object.entries(value)) copy[key] = bare(member);
  return copy;
}

/** Each number and string, with its path. */
function leavesOf(root: unknown): [string, unknown][] {
  const all: [string, unknown][] = [["", root]];
  for (const [path, value] of all)
    if (typeof value === "object" && value !== null)
      for (const [key, member] of Object.entries(value))
        all.push([path ? `${path}.${key}` : key, member]);
  return all.filter(([, value]) => typeof value !== "object");
}

function wantsNumberAt(path: string, unit: OutputUnit): boolean {
  return unit.keyword === "type" && pathOf(unit) === path && /"(number|integer)"/.test(unit.error);
}

function pathOf({ instanceLocation }: OutputUnit): string {
  return decodeURI(instanceLocation).slice(2).replaceAll("/", ".");
}

function describe(errors: readonly OutputUnit[]): string {
  const specific = errors.filter(({ keyword }) => !SUMMARIES.includes(keyword));
  const faults = (specific.length > 0 ? specific : errors).map((unit) => {
    const limit = unit.keyword.startsWith("exclusive") ? "$& or equal to" : "$&";
    const words = unit.error
      .replace(/is (less|greater) than(?! or)/, limit)
      .replace(/^Instance does not have required property (.*)\.$/, "$1 is required.")
      .replace(/^Instance type "(\w+)" is invalid\. Expected (.*)\.$/, "expected $2, got $1.")
      .replace(/^Instance does not match any of/, "must be one of")
      .replace(/^Instance does not match any subschemas/, "fits none of its alternatives")
      .replace(/^False boolean schema/, "is not allowed")
      .replace(/^Instance /, "");
    return pathOf(unit) ? `${pathOf(unit)}: ${words}` : words;
  });
  return `The arguments do not fit the tool's schema. ${[...new Set(faults)].slice(0, MOST_FAULTS).join(" ")}`;
}
