import { EFFORTS, type Params } from "../../domain";
import { fail, isObject, messageOf, ok, type Result } from "../../lib";
import { RESERVED_FIELDS } from "../../providers";

export type ParamName = keyof Params;

const MOST_OUTPUT_TOKENS = 10_000_000;

export function paramText(params: Params, name: ParamName): string {
  const value = params[name];
  return typeof value === "object" ? JSON.stringify(value, null, 2) : String(value ?? "");
}

/** The value of a field as typed. An empty field is unset. */
export function readParam(name: ParamName, typed: string): Result<Params[ParamName]> {
  const text = typed.trim();
  if (!text) return ok(undefined);
  switch (name) {
    case "temperature":
      return readFraction(text, 2);
    case "topP":
      return readFraction(text, 1);
    case "maxOutputTokens":
      return readCount(text);
    case "reasoningEffort":
      return ok(EFFORTS.find((effort) => effort === text));
    case "extra":
      return readExtra(text);
  }
}

/** Many phone keyboards offer only a decimal comma. */
function readFraction(text: string, most: number): Result<number> {
  const value = /^[\d.,]+$/.test(text) ? Number(text.replace(",", ".")) : NaN;
  return value <= most ? ok(value) : fail(`Enter a number from 0 to ${most}.`);
}

function readCount(text: string): Result<number> {
  const value = /^\d+([, ]\d{3})*$/.test(text) ? Number(text.replace(/\D/g, "")) : NaN;
  return value >= 1 && value <= MOST_OUTPUT_TOKENS
    ? ok(value)
    : fail(`Enter a whole number from 1 to ${MOST_OUTPUT_TOKENS.toLocaleString("en")}.`);
}

function readExtra(text: string): Result<Params["extra"]> {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    return fail(`This is not JSON: ${messageOf(error)}`);
  }
  if (!isObject(value)) return fail('Enter a JSON object, such as {"seed": 1}.');
  const reserved = Object.keys(value).find((name) => RESERVED_FIELDS.includes(name));
  return reserved ? fail(`“${reserved}” is set by the app, and cannot be replaced.`) : ok(value);
}
