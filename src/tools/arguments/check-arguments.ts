import { type ToolSpec } from "../../domain";
import { fail, inBackground, type JsonObject, mapSchemas, messageOf, parseObject } from "../../lib";
import type { CheckedArguments } from "../contract";
import { validate } from "./validate";

const LIMIT_MS = 3000;
const QUICK_CHARS = 50_000;
/** Keywords whose cost is not bounded by the size of the schema and the arguments. */
const UNBOUNDED = /"(pattern|patternProperties|format|uniqueItems|\$ref|\$recursiveRef)":/;

const validator = inBackground<{ validate: typeof validate }>(
  () => new Worker(new URL("./validate-worker.ts", import.meta.url), { type: "module" }),
);

/**
 * Parses a call's arguments (blank is `{}`) and fits them to the tool's schema. What is plainly
 * meant runs, each change is reported, and a schema that cannot be checked blocks nothing.
 */
export async function checkArguments(
  { parameters }: ToolSpec,
  text: string,
): Promise<CheckedArguments> {
  let json = text.trim() || "{}";
  try {
    const value: unknown = JSON.parse(json);
    if (!parseObject(json))
      return fail("The arguments must be one JSON object, with a property for each parameter.");
    if (typeof value === "string") json = value;
  } catch (error) {
    const guess = json.endsWith("}") ? "" : ", and may have been cut off";
    return fail(`The arguments are not valid JSON${guess}: ${messageOf(error)}`);
  }
  const schema = JSON.stringify(parameters);
  const isQuick = json.length + schema.length < QUICK_CHARS && !UNBOUNDED.test(schema);
  if (isQuick || typeof Worker === "undefined") return validate(parameters, json);

  const withinLimit = async (tried: JsonObject): Promise<CheckedArguments | undefined> => {
    const outcome = await validator
      .callWithin(LIMIT_MS, async (api) => api.validate(tried, json))
      .catch(() => undefined);
    return outcome?.ok ? outcome.value : undefined;
  };
  return (
    (await withinLimit(parameters)) ??
    (await withinLimit(mapSchemas(parameters, dropSlowKeywords))) ??
    validate({}, json)
  );
}

function dropSlowKeywords(schema: JsonObject): void {
  if (schema.patternProperties) delete schema.additionalProperties;
  // A condition without its pattern would refuse more than it did.
  for (const key of ["pattern", "patternProperties", "format", "uniqueItems", "not", "if"])
    delete schema[key];
}
