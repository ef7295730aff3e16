import * as z from "zod/mini";
import { defineSetting, type ModelRef, paramsSchema } from "../../domain";
import type { Store } from "../../store";
import { type ListedModel, modelList } from "../models/model-settings";
import type { Provider } from "../setup/provider-list";

/**
 * It has no record, as its models are files of this browser: nothing of it is backed up or synced.
 * No id that is made from a provider's name has a dot.
 */
export const DEVICE: Provider = {
  id: "this.device",
  name: "On this device",
  protocol: "openai-chat",
  baseUrl: "",
  models: [],
  enabled: true,
};

/** By model id, as a provider's record has them. */
export const deviceParams = defineSetting(
  "local",
  "deviceParams",
  z.record(z.string(), paramsSchema),
  {},
);

/** A default model that only this device has. It goes before `chosenModel`, which other devices share. */
export const deviceDefault = defineSetting(
  "local",
  "deviceDefault",
  z.optional(z.string()),
  undefined,
);

export function isOnDevice(model: ModelRef): boolean {
  return model.startsWith(`${DEVICE.id}/`);
}

/** The provider, if it holds a model for the purpose. A chat model has none. Works in a live query. */
export async function deviceFor(
  store: Store,
  purpose?: ListedModel["purpose"],
): Promise<Provider[]> {
  const { models } = await store.read.setting(modelList(DEVICE.id));
  if (!models.some((model) => model.purpose === purpose)) return [];
  return [{ ...DEVICE, params: await store.read.setting(deviceParams) }];
}
