import { type Failure, phrase, presetOf, type Protocol } from "../../domain";
import { fail, type JsonObject, ok, parseJson, type Result } from "../../lib";
import type { Store } from "../../store";
import type { ModelInfo } from "../contract";
import { DEVICE } from "../device/provider";
import { send } from "../requests/http";
import { numberIn, objectIn, objectsIn, textIn } from "../requests/wire";
import { connect, type Connection } from "../setup/connection";
import { enabledProviders, type Provider, type ProviderSources } from "../setup/provider-list";
import { withAbilities } from "./abilities";
import { readModelEntry } from "./model-entry";
import { type ListedModel, modelInfo, modelList, refusals } from "./model-settings";
import { withPrices } from "./prices";

const FRESH_MS = 24 * 60 * 60_000;
const TIMEOUT_MS = 20_000;
const MOST_PAGES = 100;
const FIRST_PAGE: Partial<Record<Protocol, Record<string, string>>> = {
  anthropic: { limit: "1000" },
  gemini: { pageSize: "1000" },
};

/** Every page of the provider's list, newest model first where it gives dates. */
export async function fetchModels(
  connection: Connection,
  stop?: AbortSignal,
): Promise<Result<ListedModel[], Failure>> {
  const signal = AbortSignal.any([AbortSignal.timeout(TIMEOUT_MS), ...(stop ? [stop] : [])]);
  const entries: JsonObject[] = [];
  const asked = new Set<string>();
  let query: string | undefined = String(new URLSearchParams(FIRST_PAGE[connection.protocol]));
  while (query !== undefined && !asked.has(query) && asked.size < MOST_PAGES) {
    asked.add(query);
    const response = await send(connection, `models?${query}`, { signal });
    const body = response.ok ? parseJson(await response.value.text().catch(() => "")) : undefined;
    if (signal.aborted) return fail(tooSlow(connection));
    if (!response.ok) return fail(response.error.failure);
    const page = objectIn(body);
    const list = [body, page.data, page.models].find(Array.isArray);
    // Ollama gives null when it has no models.
    if (!list && page.data !== null) return fail(notAList(connection));
    // llama.cpp tells what a model can do in a second list, in Ollama's form.
    const second = list === page.data ? objectsIn(page.models) : [];
    entries.push(
      ...objectsIn(list).map((entry) => ({
        capabilities: second.find(({ model }) => model === entry.id)?.capabilities,
        ...entry,
      })),
    );
    query = nextQuery(page, query);
  }
  entries.sort((a, b) => (numberIn(b.created) ?? 0) - (numberIn(a.created) ?? 0));
  const models = entries
    .map((entry) => readModelEntry(entry, connection))
    .filter((model) => model !== undefined);
  const distinct = [...new Map(models.map((model) => [model.id, model])).values()];
  const provider = { preset: connection.preset?.id, baseUrl: connection.base.href };
  return ok(await withPrices(provider, distinct));
}

function nextQuery(page: JsonObject, query: string): string | undefined {
  // Only the query of a link is used, so that a link cannot lead the key elsewhere.
  const link = textIn(objectIn(page.links).next);
  if (link) return link.split("?")[1];
  const next = new URLSearchParams(query);
  if (page.nextPageToken) next.set("pageToken", textIn(page.nextPageToken));
  else if (page.has_more && page.last_id) next.set("after_id", textIn(page.last_id));
  else return undefined;
  return String(next);
}

function tooSlow({ name, base }: Connection): Failure {
  return {
    kind: "server-down",
    message: phrase("models.list-late", { name, host: base.host }),
    fix: phrase("models.check-and-retry"),
  };
}

function notAList({ name, base }: Connection): Failure {
  return {
    kind: "other",
    message: phrase("models.not-a-list", { name }),
    fix: phrase("models.check-list-address", { address: base.href }),
  };
}

/** Fetches the list and keeps it. On a failure, the list from before stays. */
export async function refreshModels(
  store: Store,
  provider: Provider,
): Promise<Result<ListedModel[], Failure>> {
  const connection = await connect(store, provider);
  const fetched = connection.ok ? await fetchModels(connection.value) : connection;
  if (fetched.ok)
    await store.write((tx) =>
      tx.set(modelList(provider.id), { fetchedAt: Date.now(), models: fetched.value }),
    );
  return fetched;
}

/**
 * Refreshes each list that is a day old, and those of local servers, which change with every
 * download. An entry of `config.json` that names its models is left with those.
 */
export async function refreshStaleModels(sources: ProviderSources): Promise<void> {
  const { store } = sources;
  const refreshes = (await enabledProviders(sources)).map(async (provider) => {
    const preset = presetOf(provider);
    if (provider.id === DEVICE.id) return;
    if (preset?.noModelList || (provider.inherits && provider.models.length > 0)) return;
    const { fetchedAt } = await store.read.setting(modelList(provider.id));
    if (preset?.local || Date.now() - fetchedAt > FRESH_MS) await refreshModels(store, provider);
  });
  await Promise.all(refreshes);
}

/** The chat models of all enabled providers: typed ones, then fetched ones. Works in a live query. */
export async function availableModels(sources: ProviderSources): Promise<ModelInfo[]> {
  const providers = await enabledProviders(sources);
  const lists = await Promise.all(
    providers.map(({ id }) => sources.store.read.setting(modelList(id))),
  );
  const refused = await sources.store.read.setting(refusals);
  const described = providers.map(async (provider, index) => {
    const fetched = lists[index]?.models ?? [];
    const named = [...new Set(provider.models)].map(
      (id) => fetched.find((model) => model.id === id) ?? { id },
    );
    const others = fetched.filter(
      ({ id, notForChat }) => !notForChat && !provider.models.includes(id),
    );
    const models = [...(await withPrices(provider, named)), ...others];
    return models.map((model) => modelInfo(provider, withAbilities(provider, model, refused)));
  });
  return (await Promise.all(described)).flat();
}
