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
  tools: flag,
  reasoning: flag,
  /** Anthropic: whether thinking is set by an effort, as opposed to a token budget. */
  adaptiveThinking: flag,
  /** A model for speech, images or embeddings, which the picker leaves out. */
  notForChat: flag,
});
/** What a provider says of a model. An unset field is unknown. */
export type ListedModel = Infer<typeof listedModelSchema>;

export function chatModels(models: readonly ListedModel[]): ListedModel[] {
  return models.filter(({ notForChat }) => !notForChat);
}

export function modelInfo(
  provider: { id: string; name: string },
  { id, name = id, adaptiveThinking, notForChat, ...facts }: ListedModel,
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
