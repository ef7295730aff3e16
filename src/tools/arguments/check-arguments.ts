import type { ToolSpec } from "../../domain";
import { fail, inBackground, isObject, type JsonObject, messageOf, type Result } from "../../lib";
import { validate } from "./validate";

const LIMIT_MS = 3000;
const QUICK_CHARS = 50_000;
/** Keywords whose cost is not bounded by the size of the schema and the arguments. */
const UNBOUNDED = /"(pattern|patternProperties|format|uniqueItems|\$ref|\$recursiveRef)":/;

const validator = inBackground<{ validate: typeof validate }>(
  () => new Worker(new URL("./validate-worker.ts", import.meta.url), { type: "module" }),
);

/** Parses a call's arguments (blank is `{}`) and checks them against the tool's schema. */
export async function checkArguments(
  { parameters }: ToolSpec,
  text: string,
): Promise<Result<JsonObject>> {
  const json = text.trim() || "{}";
  try {
    if (!isObject(JSON.parse(json)))
      return fail("The arguments must be one JSON object, with a property for each parameter.");
  } catch (error) {
    const guess = json.endsWith("}") ? "" : ", and may have been cut off";
    return fail(`The arguments are not valid JSON${guess}: ${messageOf(error)}`);
  }
  const schema = JSON.stringify(parameters);
  const isQuick = json.length + schema.length < QUICK_CHARS && !UNBOUNDED.test(schema);
  if (isQuick || typeof Worker === "undefined") return validate(parameters, json);
  const outcome = await validator
    .callWithin(LIMIT_MS, async (api) => api.validate(parameters, json))
    .catch((error: unknown) => fail(messageOf(error)));
  if (outcome.ok) return outcome.value;
  return fail(
    outcome.error === "timeout"
      ? `Checking the arguments was stopped after ${LIMIT_MS / 1000} s. A pattern in the tool's schema is too slow for this input.`
      : outcome.error,
  );
}
