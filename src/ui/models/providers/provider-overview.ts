import {
  chatModels,
  listProviders,
  modelList,
  type Provider,
  type ProviderSources,
  resolveBaseUrl,
  vaultIds,
} from "../../../providers";

/** The key that is on hand, and the origin that it is for. One that is not `stored` is from `config.json`. */
export interface SavedKey {
  origin?: string;
  stored: boolean;
}

export interface ProviderOverview {
  provider: Provider;
  /** Unset if the address is not usable. */
  base?: URL;
  savedKey?: SavedKey;
  /** Those that can be chatted with. */
  modelIds: string[];
}

/** What the settings show of each provider. It reads no key, so it works while locked, and in a live query. */
export async function providerOverviews(sources: ProviderSources): Promise<ProviderOverview[]> {
  const { store } = sources;
  const secrets = await store.vault.list("provider:");
  const overviews: ProviderOverview[] = [];
  for (const provider of await listProviders(sources)) {
    const { models } = await store.read.setting(modelList(provider.id));
    const fetched = chatModels(models).map(({ id }) => id);
    const stored = secrets.find(({ id }) => id === vaultIds(provider.id).key);
    const given = provider.configured?.apiKey ? baseOf(provider.configured) : undefined;
    overviews.push({
      provider,
      base: baseOf(provider),
      savedKey: stored
        ? { origin: stored.origin, stored: true }
        : given && { origin: given.origin, stored: false },
      modelIds: [...new Set([...provider.models, ...fetched])],
    });
  }
  return overviews;
}

function baseOf(provider: Parameters<typeof resolveBaseUrl>[0]): URL | undefined {
  const base = resolveBaseUrl(provider);
  return base.ok ? base.value : undefined;
}

export function countModels(count: number): string {
  return count === 1 ? "1 model" : `${count || "no"} models`;
}
