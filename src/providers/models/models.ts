import { type Failure, type ModelRef, phrase, type Protocol, splitModelRef } from "../../domain";
import { messageOf, once } from "../../lib";
import type { Store } from "../../store";
import { DEMO_MODEL, type Models, type StreamFunction } from "../contract";
import { deviceDefault, isOnDevice } from "../device/provider";
import { enabledProviders, type Provider, type ProviderSources } from "../setup/provider-list";
import { chatModels, chosenModel, modelInfo, modelList, refusals } from "./model-settings";

const LIST_WAIT_MS = 2000;

/** Part of the first screen, so all that talks to a provider is loaded on demand. */
export function createModels(sources: ProviderSources): Models {
  const { store, config } = sources;
  const providerStream = once(async () =>
    (await import("../requests/stream")).createStream(sources),
  );
  const deviceStream = once(async () =>
    (await import("../device/chat/device-stream")).createDeviceStream(store),
  );
  /** A model that is being looked at is about to be asked, perhaps after the network has gone. */
  const preload = async (protocol: Protocol): Promise<unknown> =>
    Promise.all([providerStream(), (await import("../protocols/adapter")).loadAdapter(protocol)]);
  /** For providers that name no models. A slow one does not hold up the screen that asked. */
  const fetchLists = once(async () => {
    const { refreshStaleModels } = await import("./model-list");
    const patience = new Promise((resolve) => setTimeout(resolve, LIST_WAIT_MS));
    await Promise.race([refreshStaleModels(sources), patience]);
  });

  return {
    async *stream(request, signal) {
      try {
        const stream: StreamFunction =
          request.model === DEMO_MODEL
            ? (await import("../demo")).demoStream
            : await (isOnDevice(request.model) ? deviceStream() : providerStream());
        yield* stream(request, signal);
      } catch (error) {
        yield signal.aborted ? { type: "stopped" } : { type: "failed", failure: unexpected(error) };
      }
    },

    async defaultModel() {
      const providers = await enabledProviders(sources);
      const chosen =
        (await store.read.setting(deviceDefault)) ?? (await store.read.setting(chosenModel));
      const wanted = [chosen, config.defaultModel].find(
        (ref) => ref && providers.some(({ id }) => id === splitModelRef(ref).providerId),
      );
      const model = wanted ?? (await firstModel(store, providers));
      if (model || providers.length === 0) return model;
      await fetchLists().catch(console.error);
      return firstModel(store, providers);
    },

    async info(ref) {
      if (ref === DEMO_MODEL)
        return { ref, name: "Scripted demo", providerName: "Not a language model", tools: true };
      const { providerId, modelId } = splitModelRef(ref);
      const provider = (await enabledProviders(sources)).find(({ id }) => id === providerId);
      if (!provider) return undefined;
      const { models } = await store.read.setting(modelList(providerId));
      const refused = await store.read.setting(refusals);
      preload(provider.protocol).catch(() => undefined);
      // Offline before the app is cached, this cannot load. The model works without it.
      const abilities = await import("./abilities").catch(() => undefined);
      return (
        abilities?.describeModel(provider, modelId, models, refused) ??
        modelInfo(provider, models.find(({ id }) => id === modelId) ?? { id: modelId })
      );
    },
  };
}

async function firstModel(
  store: Store,
  providers: readonly Provider[],
): Promise<ModelRef | undefined> {
  for (const { id, models } of providers) {
    const first = models[0] ?? chatModels((await store.read.setting(modelList(id))).models)[0]?.id;
    if (first) return `${id}/${first}`;
  }
  return undefined;
}

/** A part of the app that could not be loaded, or a bug. */
function unexpected(error: unknown): Failure {
  const detail = messageOf(error);
  return navigator.onLine === false
    ? {
        kind: "offline",
        message: phrase("network.offline"),
        detail,
        fix: phrase("network.reconnect"),
      }
    : {
        kind: "other",
        message: phrase("turn.request-not-made"),
        detail,
        fix: phrase("turn.reload"),
      };
}
