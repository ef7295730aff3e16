import * as z from "zod/mini";
import { defineSetting, type ModelRef } from "../../domain";
import { DEVICE, deviceFor } from "../device/provider";
import { type ListedModel, modelList } from "../models/model-settings";
import { enabledProviders, type Provider, type ProviderSources } from "../setup/provider-list";

/** The choice that uses the browser's own speech API. Any other but `OFF` is a `ModelRef`. */
export const BROWSER = "browser";
export const OFF = "off";

export const dictationChoice = defineSetting("local", "dictation", z.string(), BROWSER);
export const speechChoice = defineSetting("local", "speech", z.string(), BROWSER);
export const speechVoice = defineSetting("local", "speechVoice", z.string(), "alloy");
export const imageChoice = defineSetting("local", "imageModel", z.optional(z.string()), undefined);

/** The model with which searches rank by meaning. It is sent all that is searched, so only the user chooses one. */
export const embeddingChoice = defineSetting("local", "embeddingModel", z.string(), OFF);

/**
 * The providers whose protocol has OpenAI's other endpoints or, for embeddings, Gemini's, and this device
 * if it has a model for the purpose. Works in a live query.
 */
export async function mediaProviders(
  sources: ProviderSources,
  purpose?: Purpose,
): Promise<Provider[]> {
  const remote = (await enabledProviders(sources)).filter(
    ({ id, protocol }) =>
      id !== DEVICE.id &&
      (protocol.startsWith("openai") || (purpose === "embedding" && protocol === "gemini")),
  );
  return purpose ? [...remote, ...(await deviceFor(sources.store, purpose))] : remote;
}

/** What the ids of models for each purpose look like. Few lists say what a model is for. */
const PURPOSES = {
  // A live model takes a socket and no recording, and one that tells speakers apart needs more fields.
  dictation: /^(?!.*(\blive\b|realtime|diarize)).*(whisper|transcribe)/i,
  speech: /\btts\b|orpheus/i,
  image: /image|dall-e/i,
  embedding: /embed|minilm|\b(bge|gte|e5)\b/i,
};
export type Purpose = keyof typeof PURPOSES;

/** The ids of a provider's models that seem to serve the purpose. Works in a live query. */
export async function modelsFor(
  { store }: ProviderSources,
  { id, models }: Provider,
  purpose: Purpose,
): Promise<string[]> {
  const listed = (await store.read.setting(modelList(id))).models;
  const serves = (model: ListedModel): boolean =>
    model.purpose ? model.purpose === purpose : PURPOSES[purpose].test(model.id);
  const typed = models.map((name) => ({ id: name }));
  const found = [...typed, ...listed.filter((model) => model.notForChat)].filter(serves);
  return [...new Set(found.map((model) => model.id))];
}

/** The user's choice, else the first image model that a provider has. Works in a live query. */
export async function imageModel(sources: ProviderSources): Promise<ModelRef | undefined> {
  const chosen = await sources.store.read.setting(imageChoice);
  if (chosen) return chosen === OFF ? undefined : chosen;
  for (const provider of await mediaProviders(sources)) {
    const [found] = await modelsFor(sources, provider, "image");
    if (found) return `${provider.id}/${found}`;
  }
  return undefined;
}
