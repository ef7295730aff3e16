import * as z from "zod/mini";
import { defineSetting, type Infer, type ModelRef, type Setting } from "../../domain";
import type { Store } from "../../store";
import type { ModelInfo } from "../contract";

const count = z.optional(z.number());
const flag = z.optional(z.boolean());

const listedModelSchema = z.object({
  id: z.string(),
  name: z.optional(z.string()),
  contextTokens: count,
  maxOutputTokens: count,
  inputUsdPerMillion: count,
  outputUsdPerMillion: count,
  vision: flag,
  pdf: flag,
  audio: flag,
  tools: flag,
  webSearch: flag,
  reasoning: flag,
  efforts: z.optional(z.array(z.string())),
  /** Anthropic: whether thinking is set by an effort, as opposed to a token budget. */
  adaptiveThinking: flag,
  /** A model that is retired, or is for speech, images or embeddings. The picker leaves it out. */
  notForChat: flag,
  /** What else the list says that it is for: `dictation`, `speech`, `image`, `embedding`, or `nothing` that the app does. */
  purpose: z.optional(z.string()),
});
/** What a provider says of a model. An unset field is unknown. */
export type ListedModel = Infer<typeof listedModelSchema>;

export function chatModels(models: readonly ListedModel[]): ListedModel[] {
  return models.filter(({ notForChat }) => !notForChat);
}

export function modelInfo(
  provider: { id: string; name: string },
  { id, name = id, adaptiveThinking, notForChat, purpose, ...facts }: ListedModel,
): ModelInfo {
  return { ...facts, ref: `${provider.id}/${id}`, name, providerName: provider.name };
}

const modelListSchema = z.object({ fetchedAt: z.number(), models: z.array(listedModelSchema) });

/** The provider's list as it was last fetched on this device. */
export function modelList(providerId: string): Setting<z.infer<typeof modelListSchema>> {
  return defineSetting("local", `models:${providerId}`, modelListSchema, {
    fetchedAt: 0,
    models: [],
  });
}

const refusalSchema = z.object({
  model: z.string(),
  /** The provider's address at the time. Another server may well do what this one would not. */
  baseUrl: z.string(),
  ability: z.string(),
  /** The server's own words. */
  detail: z.string(),
  at: z.number(),
});
export type Refusal = Infer<typeof refusalSchema>;

/** What models have refused on this device, and so are no longer sent. */
export const refusals = defineSetting("local", "refusals", z.array(refusalSchema), []);

export const chosenModel = defineSetting(
  "settings",
  "defaultModel",
  z.optional(z.string()),
  undefined,
);
export const favouriteModels = defineSetting(
  "settings",
  "favouriteModels",
  z.array(z.string()),
  [],
);
export const recentModels = defineSetting("local", "recentModels", z.array(z.string()), []);

const MOST_RECENTS = 5;

/** Puts the models at the top of those that were used lately. */
export function rememberModels(store: Store, refs: readonly ModelRef[]): Promise<void> {
  return store.write(async (tx) => {
    const recents = new Set([...refs, ...(await tx.setting(recentModels))]);
    await tx.set(recentModels, [...recents].slice(0, MOST_RECENTS));
  });
}
