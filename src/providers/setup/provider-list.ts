import {
  type Config,
  type ConfiguredProvider,
  type Failure,
  isKnown,
  phrase,
  PROTOCOLS,
  type ProviderRecord,
} from "../../domain";
import { fail, ok, type Result } from "../../lib";
import type { Store } from "../../store";
import { deviceFor } from "../device/provider";

/** Where providers come from. `Services` is one. */
export interface ProviderSources {
  store: Store;
  config: Config;
}

/** With `inherits`, only `enabled` and `params` are the user's, and the rest follows `config.json`. */
export type StoredProvider = ProviderRecord & { inherits?: boolean };

/** A provider as it is in force: the user's record laid over the entry of `config.json`. */
export interface Provider extends Omit<StoredProvider, "createdAt" | "updatedAt"> {
  /** The entry of `config.json` with this id. */
  configured?: ConfiguredProvider;
}

/** Those of `config.json`, then the user's own, oldest first. Works in a live query. */
export async function listProviders({ store, config }: ProviderSources): Promise<Provider[]> {
  const records: StoredProvider[] = await store.read.all("providers");
  const fromConfig = config.providers.map((configured): Provider => {
    const record = records.find(({ id }) => id === configured.id);
    if (record && !record.inherits) return { ...record, configured };
    const { apiKey, headers, ...fields } = configured;
    const { enabled = true, params } = record ?? {};
    const headerNames = Object.keys(headers ?? {});
    return { ...fields, headerNames, enabled, params, inherits: true, configured };
  });
  const own = records.filter(
    (record) => !record.inherits && !config.providers.some(({ id }) => id === record.id),
  );
  return [...fromConfig, ...own.sort((a, b) => a.createdAt - b.createdAt)];
}

/** Those that this version can ask for a chat, with this device last. Works in a live query. */
export async function enabledProviders(sources: ProviderSources): Promise<Provider[]> {
  const remote = (await listProviders(sources)).filter(
    ({ enabled, protocol }) => enabled && isKnown(PROTOCOLS, protocol),
  );
  return [...remote, ...(await deviceFor(sources.store))];
}

/** The provider with this id, or why no request can go to it. */
export async function usableProvider(
  sources: ProviderSources,
  providerId: string,
): Promise<Result<Provider, Failure>> {
  const provider = (await listProviders(sources)).find(({ id }) => id === providerId);
  if (provider?.enabled) return ok(provider);
  if (provider)
    return fail({
      kind: "provider-off",
      message: phrase("provider.off", { name: provider.name }),
      fix: phrase("provider.switch-on"),
    });
  return fail({
    kind: "no-model",
    message: providerId ? phrase("provider.absent", { providerId }) : phrase("models.none-chosen"),
    fix: phrase("models.pick-or-connect"),
  });
}
