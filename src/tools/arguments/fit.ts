import type { Adjustment } from "../../domain";
import {
  isObject,
  isTooLongForNumber,
  type JsonObject,
  listIn,
  parseQuoting,
  parseUnrounded,
  referredTo,
} from "../../lib";

const SHOWN_CHARS = 60;

/** A value on its way to the form that a schema asks for. */
export interface Fitting {
  value: unknown;
  /** The same, with each number as the text that it was written as. */
  written: unknown;
  adjustments: Adjustment[];
}

type Path = readonly string[];

const shown = (json: string): string =>
  json.length > SHOWN_CHARS ? `${json.slice(0, SHOWN_CHARS)}…` : json;

const memberOf = (holder: unknown, key: string): unknown =>
  typeof holder === "object" && holder !== null && Object.hasOwn(holder, key)
    ? (holder as JsonObject)[key]
    : undefined;

/**
 * Gives values the form that was plainly meant, where the one that they have does not fit: `"1"` for
 * a number, JSON text for an object, `null` for what may be left out. A value that fits is never
 * changed, and one that cannot be made to fit is left for the validator to refuse.
 */
export function createFitter(
  root: JsonObject,
  fits: (value: unknown, schema: unknown) => boolean,
): (given: Fitting) => Fitting {
  function fit(given: Fitting, schema: unknown, path: Path): Fitting {
    if (!isObject(schema) || fits(given.value, schema)) return given;
    let now = fitMembers(converted(given, schema, path), schema, path);
    for (const base of [referredTo(root, schema.$ref), ...listIn(schema.allOf)])
      now = fit(now, base, path);
    const [best] = listIn(schema.anyOf)
      .map((branch) => ({ branch, tried: fit(now, branch, path) }))
      .filter(({ branch, tried }) => fits(tried.value, branch))
      .sort((a, b) => a.tried.adjustments.length - b.tried.adjustments.length);
    return best?.tried ?? now;
  }

  function fitMembers(given: Fitting, schema: JsonObject, path: Path): Fitting {
    const { value } = given;
    if (typeof value !== "object" || value === null) return given;
    const isList = Array.isArray(value);
    const adjustments = [...given.adjustments];
    const members = Object.entries(value).flatMap(([key, member]: [string, unknown]) => {
      const own = isList
        ? (memberOf(schema.prefixItems, key) ?? schema.items)
        : (memberOf(schema.properties, key) ??
          (schema.patternProperties ? undefined : schema.additionalProperties));
      const isOptional = !isList && !listIn(schema.required).includes(key);
      if (member === null && isOptional && own !== undefined && !fits(null, own)) {
        adjustments.push({ path: [...path, key].join("."), from: "null" });
        return [];
      }
      const start = { value: member, written: memberOf(given.written, key), adjustments: [] };
      const fitted = fit(start, own, [...path, key]);
      for (const adjustment of fitted.adjustments) adjustments.push(adjustment);
      return { key, ...fitted };
    });
    const gathered = (side: "value" | "written"): unknown =>
      isList
        ? members.map((member) => member[side])
        : Object.fromEntries(members.map((member) => [member.key, member[side]]));
    return { value: gathered("value"), written: gathered("written"), adjustments };
  }

  return (given) => fit(given, root, []);
}

/** The value as one of the schema's types, or as one of its choices in another letter case. */
function converted(given: Fitting, schema: JsonObject, path: Path): Fitting {
  const choices = "const" in schema ? [schema.const] : listIn(schema.enum);
  const types = schema.type === undefined ? choices.map(typeOf) : [schema.type].flat();
  const isWanted = (value: unknown): boolean =>
    types.includes(typeOf(value)) || (Number.isInteger(value) && types.includes("integer"));

  const reading = isWanted(given.value)
    ? given
    : readingsOf(given).find(({ value }) => isWanted(value));
  if (!reading) return given;
  const lower = (value: unknown): unknown =>
    typeof value === "string" ? value.toLowerCase() : value;
  const alike = choices.filter((choice) => lower(choice) === lower(reading.value));
  const value = alike.length === 1 ? alike[0] : reading.value;
  if (value === given.value) return given;

  const from =
    typeof given.value === "number" ? String(given.written) : JSON.stringify(given.value);
  const adjustment = { path: path.join("."), from: shown(from), to: shown(JSON.stringify(value)) };
  return { value, written: reading.written, adjustments: [...given.adjustments, adjustment] };
}

/** What else a value can be taken for, the likeliest first. */
function readingsOf({ value, written }: Fitting): Pick<Fitting, "value" | "written">[] {
  const inList = { value: [value], written: [written] };
  if (value === null || Array.isArray(value)) return [];
  if (isObject(value)) return [inList];
  if (typeof value !== "string") return [{ value: String(written), written }, inList];
  const json = /^(true|false)$/i.test(value) ? value.toLowerCase() : value.trim();
  const parsed = isTooLongForNumber(json) ? undefined : parseUnrounded(json);
  const isRead = parsed !== undefined && typeof parsed !== "string" && !isInfinite(parsed);
  const read = isRead ? [{ value: parsed, written: parseQuoting(json, () => true) }] : [];
  if (isObject(parsed)) return [...read, { value: [parsed], written: [read[0]?.written] }];
  // Text with a comma may be one item or several.
  return json === "" || /^\[|[,\n]/.test(json) ? read : [...read, inList];
}

export const isInfinite = (value: unknown): boolean => value === Infinity || value === -Infinity;

function typeOf(value: unknown): string {
  return value === null ? "null" : Array.isArray(value) ? "array" : typeof value;
}
