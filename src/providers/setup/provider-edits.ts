import type { ModelRef, Params, Preset } from "../../domain";
import { changeSetting, type Store, type Unsaved } from "../../store";
import { DEVICE, deviceDefault, deviceParams, isOnDevice } from "../device/provider";
import { chosenModel, type ListedModel, modelList } from "../models/model-settings";
import { resolveBaseUrl } from "./address";
import { type Credentials, vaultIds } from "./connection";
import type { Provider, StoredProvider } from "./provider-list";

export function providerFrom({ id, name, protocol, baseUrl }: Preset): Provider {
  return { id, name, preset: id, protocol, baseUrl, models: [], enabled: true };
}

/** An id that reads well in `provider/model`, and is the same on each device for the same preset. */
export function newProviderId(
  provider: Pick<Provider, "name" | "preset">,
  existing: readonly Provider[],
): string {
  const slug = provider.name
    .toLowerCase()
    .match(/[a-z0-9]+/g)
    ?.join("-")
    .slice(0, 40);
  const stem = provider.preset ?? slug ?? "custom";
  const taken = new Set(["demo", ...existing.map(({ id }) => id)]);
  let id = stem;
  for (let count = 2; taken.has(id); count++) id = `${stem}-${count}`;
  return id;
}

function recordOf({ configured, ...fields }: Provider): Unsaved<StoredProvider> {
  return fields;
}

/**
 * Stores the provider with the credentials that were entered, bound to its origin. One that is
 * unset stays as it is, and an empty one is removed. Throws while the vault is locked.
 */
export async function saveProvider(
  store: Store,
  provider: Provider,
  { key, headers }: Partial<Credentials>,
  models?: ListedModel[],
): Promise<void> {
  const base = resolveBaseUrl(provider);
  if (!base.ok) throw new TypeError(base.error);
  const ids = vaultIds(provider.id);
  const headersJson =
    headers &&
    (Object.keys(headers).length > 0 || provider.configured ? JSON.stringify(headers) : "");
  for (const [id, value] of [
    [ids.key, key],
    [ids.headers, headersJson],
  ] as const) {
    if (value) await store.vault.set(id, value, base.value.origin);
    else if (value === "") await store.vault.delete(id);
  }
  await store.write(async (tx) => {
    const before = await tx.get("providers", provider.id);
    await tx.put("providers", { ...recordOf(provider), createdAt: before?.createdAt });
    const list = modelList(provider.id);
    if (models) await tx.set(list, { fetchedAt: Date.now(), models });
    else if (before && before.baseUrl !== provider.baseUrl) await tx.purge("local", [list.id]);
  });
}

async function patch(
  store: Store,
  provider: Provider,
  change: (current: Pick<Provider, "params">) => Partial<StoredProvider>,
): Promise<void> {
  await store.write(async (tx) => {
    if (!(await tx.update("providers", provider.id, change)))
      await tx.put("providers", { ...recordOf(provider), ...change(provider) });
  });
}

export function setEnabled(store: Store, provider: Provider, enabled: boolean): Promise<void> {
  return patch(store, provider, () => ({ enabled }));
}

export function setModelParams(
  store: Store,
  provider: Provider,
  modelId: string,
  params: Params,
): Promise<void> {
  const isSet = Object.values(params).some((value) => value !== undefined);
  const changed = (all: Record<string, Params> = {}): Record<string, Params> => {
    const others = Object.entries(all).filter(([id]) => id !== modelId);
    return Object.fromEntries(isSet ? [...others, [modelId, params]] : others);
  };
  return provider.id === DEVICE.id
    ? changeSetting(store, deviceParams, changed)
    : patch(store, provider, (current) => ({ params: changed(current.params) }));
}

/**
 * Deletes the user's record and keys, which leaves the entry of `config.json` if there is one.
 * Resolves to a function that undoes it. Throws while the vault is locked.
 */
export async function deleteProvider(
  store: Store,
  providerId: string,
): Promise<() => Promise<void>> {
  const ids = Object.values(vaultIds(providerId));
  const secrets = await Promise.all(
    (await store.vault.list(vaultIds(providerId).key))
      .filter(({ id }) => ids.includes(id))
      .map(async ({ id, origin }) => ({ id, origin, value: await store.vault.get(id, origin) })),
  );
  const list = modelList(providerId);
  const [record, cached] = await store.write(async (tx) => {
    const before = [await tx.get("providers", providerId), await tx.setting(list)] as const;
    await tx.purge("providers", [providerId]);
    await tx.purge("local", [list.id]);
    return before;
  });
  for (const { id } of secrets) await store.vault.delete(id);

  return async () => {
    for (const { id, origin, value } of secrets)
      if (value) await store.vault.set(id, value, origin);
    await store.write(async (tx) => {
      if (record) await tx.put("providers", record);
      await tx.set(list, cached);
    });
  };
}

export function chooseDefaultModel(store: Store, model: ModelRef | undefined): Promise<void> {
  return store.write(async (tx) => {
    const own = model && isOnDevice(model) ? model : undefined;
    await tx.set(deviceDefault, own);
    if (!own) await tx.set(chosenModel, model);
  });
}
