import * as z from "zod/mini";
import type { JsonObject } from "../../lib";
import { jsonObjectSchema } from "../tables/record";
import type { WORDINGS } from "./say";

export const phraseSchema = z.union([
  z.string(),
  z.looseObject({ code: z.string(), values: z.optional(jsonObjectSchema) }),
]);

/**
 * What a record holds for display: a code with its values, which `say` puts into words. So a better
 * wording, or another language, also reaches what is stored. Plain text is a user's own words, or a
 * sentence that version 1 stored.
 */
export type Phrase = z.infer<typeof phraseSchema>;

export type Values<Name extends string> = Record<Name, string | number | boolean | undefined>;

type Wordings = typeof WORDINGS;

export type CodedPhrase = { code: keyof Wordings; values?: JsonObject };

/** A released code keeps its meaning and its values. */
export function phrase<Code extends keyof Wordings>(
  code: Code,
  ...[values]: Wordings[Code] extends (values: infer V) => string ? [values: V] : []
): CodedPhrase {
  return values ? { code, values: values as JsonObject } : { code };
}
