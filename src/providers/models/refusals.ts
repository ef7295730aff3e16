import { splitModelRef } from "../../domain";
import type { Store } from "../../store";
import type { Ability } from "../contract";
import { enabledProviders, type Provider, type ProviderSources } from "../setup/provider-list";
import { type Refusal, refusals } from "./model-settings";

/** Those that this provider made at its present address. */
export function refusalsAt({ id, baseUrl }: Provider, all: readonly Refusal[]): Refusal[] {
  return all.filter(
    (refusal) => refusal.baseUrl === baseUrl && splitModelRef(refusal.model).providerId === id,
  );
}

/** The refusals that are in force, at enabled providers. Works in a live query. */
export async function standingRefusals(sources: ProviderSources): Promise<Refusal[]> {
  const all = await sources.store.read.setting(refusals);
  return (await enabledProviders(sources)).flatMap((provider) => refusalsAt(provider, all));
}

export function rememberRefusals(
  store: Store,
  { id, baseUrl }: Provider,
  modelId: string,
  refused: Partial<Record<Ability, string>>,
): Promise<void> {
  const model = `${id}/${modelId}`;
  const added = Object.entries(refused).map(([ability, detail]) => ({
    model,
    baseUrl,
    ability,
    detail,
    at: Date.now(),
  }));
  return replaceRefusals(store, added, added);
}

/** The next request offers the model again what it refused. */
export function forgetRefusal(store: Store, refusal: Refusal): Promise<void> {
  return replaceRefusals(store, [refusal], []);
}

function replaceRefusals(
  store: Store,
  old: readonly Refusal[],
  added: readonly Refusal[],
): Promise<void> {
  return store.write(async (tx) => {
    const kept = (await tx.setting(refusals)).filter(
      ({ model, ability }) =>
        !old.some((other) => other.model === model && other.ability === ability),
    );
    await tx.set(refusals, [...kept, ...added]);
  });
}
