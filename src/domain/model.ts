import * as z from "zod/mini";
import { type Infer, jsonObjectSchema, openEnum } from "./tables/record";

export const PROTOCOLS = ["openai-chat", "openai-responses", "anthropic", "gemini"] as const;
export type Protocol = (typeof PROTOCOLS)[number];

export const EFFORTS = ["none", "minimal", "low", "medium", "high", "xhigh", "max"] as const;

/** What is unset is not sent. */
export const paramsSchema = z.looseObject({
  temperature: z.optional(z.number().check(z.gte(0), z.lte(2))),
  topP: z.optional(z.number().check(z.gte(0), z.lte(1))),
  maxOutputTokens: z.optional(z.int().check(z.gte(1))),
  reasoningEffort: z.optional(openEnum(EFFORTS)),
  /** Merged into the request body last. */
  extra: z.optional(jsonObjectSchema),
});
export type Params = Infer<typeof paramsSchema>;

/** `provider/model`. The model's own id may hold further slashes. */
export type ModelRef = string;

export function splitModelRef(ref: ModelRef): { providerId: string; modelId: string } {
  const slash = ref.indexOf("/");
  return { providerId: ref.slice(0, Math.max(0, slash)), modelId: ref.slice(slash + 1) };
}

export const usageSchema = z.looseObject({
  /** All prompt tokens, cached ones included. */
  input: z.number(),
  /** All generated tokens, reasoning included. */
  output: z.number(),
  cacheRead: z.optional(z.number()),
  cacheWrite: z.optional(z.number()),
  /** What the provider's own tools fed to the model, where it is billed apart from `input`. */
  toolInput: z.optional(z.number()),
  /** The part of `output` that is images, which costs more. */
  imageOutput: z.optional(z.number()),
  /** Searches that the provider made, and bills by the piece. */
  searches: z.optional(z.number()),
  costUsd: z.optional(z.number()),
});
export type Usage = Infer<typeof usageSchema>;

export function addUsage(a: Usage | undefined, b: Usage | undefined): Usage | undefined {
  if (!a || !b) return a ?? b;
  const total = { ...a };
  for (const key of Object.keys(usageSchema.shape) as (keyof Usage)[])
    if (b[key] !== undefined) total[key] = (a[key] ?? 0) + b[key];
  return total;
}

/** Every token that was billed as input. */
export function allInput({ input, toolInput = 0 }: Usage): number {
  return input + toolInput;
}
