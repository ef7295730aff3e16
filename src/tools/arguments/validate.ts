import { type OutputUnit, Validator } from "@cfworker/json-schema";
import { fail, isObject, type JsonObject, messageOf, ok, type Result } from "../../lib";

const MOST_FAULTS = 8;
const SUMMARIES = ["properties", "items", "prefixItems", "additionalProperties", "$ref", "allOf"];

/** Checks the JSON text of an object against a schema, and words what is wrong for the model. */
export function validate(schema: JsonObject, json: string): Result<JsonObject> {
  try {
    // The validator marks the schema, and would take an inherited `toString` for an argument.
    const validator = new Validator(structuredClone(schema), "2020-12", false);
    const bare = JSON.parse(json, (_, value: unknown) =>
      isObject(value) ? Object.assign(Object.create(null) as JsonObject, value) : value,
    ) as JsonObject;
    const args = JSON.parse(json) as JsonObject;
    let { errors } = validator.validate(bare);

    // Many models write null for an optional argument that they mean to leave out.
    const required: unknown[] = Array.isArray(schema.required) ? schema.required : [];
    const unset = Object.keys(args).filter(
      (name) =>
        args[name] === null &&
        !required.includes(name) &&
        errors.some((error) => pathOf(error) === name),
    );
    for (const name of unset) for (const object of [args, bare]) delete object[name];
    if (unset.length > 0) ({ errors } = validator.validate(bare));

    return errors.length === 0 ? ok(args) : fail(describe(errors));
  } catch (error) {
    return fail(
      `The arguments could not be checked against the tool's schema: ${messageOf(error).split("\n")[0]}`,
    );
  }
}

function pathOf({ instanceLocation }: OutputUnit): string {
  return decodeURI(instanceLocation).slice(2).replaceAll("/", ".");
}

function describe(errors: readonly OutputUnit[]): string {
  const specific = errors.filter(({ keyword }) => !SUMMARIES.includes(keyword));
  const faults = (specific.length > 0 ? specific : errors).map((unit) => {
    const words = unit.error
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
