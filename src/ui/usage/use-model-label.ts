import { type ModelRef, splitModelRef } from "../../domain";
import { DEVICE, listProviders } from "../../providers";
import { useLive, useServices } from "../kit/services";

/** Names a model with its provider. One whose provider is gone keeps the id that was stored. */
export function useModelLabel(): (model: ModelRef) => string {
  const services = useServices();
  const providers = useLive(() => listProviders(services), [services]);
  return (model) => {
    const { providerId, modelId } = splitModelRef(model);
    const provider = [...(providers ?? []), DEVICE].find(({ id }) => id === providerId);
    return provider ? `${modelId} (${provider.name})` : model;
  };
}
