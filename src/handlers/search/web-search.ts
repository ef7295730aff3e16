import {
  type Config,
  SEARCH_SERVICES,
  type SearchService,
  searchServiceName,
  searchServiceOf,
  type Source,
  webAddressOf,
  webChoices,
} from "../../domain";
import { fail, ok, type Result } from "../../lib";
import { changeSetting, type Store } from "../../store";
import { addressOf, type Connection, SERVICES, withService } from "./connect";

const RESULT_COUNT = 8;
const TITLE_CHARS = 200;
const PASSAGE_CHARS = 800;
const TRIAL_QUERY = "weather";

export interface Site {
  store: Store;
  config: Config;
  baseUrl: URL;
}

const keyId = ({ kind }: SearchService): string => `search:${kind}`;

function connectionTo({ store, baseUrl }: Site, service: SearchService): Connection {
  const { origin } = addressOf(service, baseUrl);
  return {
    service,
    baseUrl,
    key: async () => service.apiKey ?? store.vault.get(keyId(service), origin),
  };
}

async function chosen(site: Site): Promise<Connection | undefined> {
  const service = searchServiceOf(await site.store.read.setting(webChoices), site.config);
  return service && connectionTo(site, service);
}

function oneLine(text: string | undefined, limit: number): string | undefined {
  const line = text?.replace(/\s+/g, " ").trim() ?? "";
  return line.length > limit
    ? `${line.slice(0, limit).replace(/ \S{0,30}$|[\ud800-\udbff]$/, "")} …`
    : line || undefined;
}

function searchAt(
  connection: Connection,
  query: string,
  signal: AbortSignal,
): Promise<Result<Source[]>> {
  return withService(connection, signal, async (service, ask) => {
    const pages = new Map<string, Source>();
    for (const found of await service.search(ask, query, RESULT_COUNT)) {
      const url = webAddressOf(found)?.href;
      if (url && !pages.has(url))
        pages.set(url, {
          url,
          title: oneLine(found.title, TITLE_CHARS),
          passage: oneLine(found.passage, PASSAGE_CHARS),
          date: oneLine(found.date?.replace(/[T ]\d\d:.*/, ""), TITLE_CHARS),
        });
    }
    return [...pages.values()].slice(0, RESULT_COUNT);
  });
}

export async function searchWeb(
  site: Site,
  query: string,
  signal: AbortSignal,
): Promise<Result<Source[]>> {
  const connection = await chosen(site);
  if (!connection)
    return fail("No search service is chosen. The user can pick one in Settings → Web.");
  return query.trim() ? searchAt(connection, query.trim(), signal) : fail("The query is empty.");
}

/** A page as the chosen service reads it. Undefined if there is none that reads pages. */
export async function readThroughService(
  site: Site,
  url: URL,
  signal: AbortSignal,
): Promise<Result<string> | undefined> {
  const connection = await chosen(site);
  if (!connection || !SERVICES[connection.service.kind].read) return undefined;
  const page = await withService(connection, signal, async (service, ask) =>
    service.read?.(ask, url.href),
  );
  if (!page.ok) return page;
  return page.value
    ? ok(page.value)
    : fail(`${searchServiceName(connection.service)} found no text in the page.`);
}

/** What the user entered. An empty key means the stored one. */
export interface ServiceForm {
  kind: SearchService["kind"];
  url: string;
  key: string;
}

/** Stores a service once a trial search has worked, if there is an address or a key to get wrong. */
export async function chooseService(
  site: Site,
  form: ServiceForm,
  signal: AbortSignal,
): Promise<Result<void>> {
  const { store, baseUrl } = site;
  const { url: fixedUrl, needsKey } = SEARCH_SERVICES[form.kind];
  const typed = form.url
    .trim()
    .replace(/^(?=(localhost|[\d.]+)(:|\/|$))/, "http://")
    .replace(/^(?!\w+:\/\/)/, "https://");
  if (!fixedUrl && !webAddressOf({ url: typed }))
    return fail("Enter the address of your SearXNG, such as https://search.example.com.");
  const service = {
    kind: form.kind,
    url: fixedUrl ? undefined : addressOf({ ...form, url: typed }, baseUrl).href,
  };
  const apiKey = (needsKey && form.key.trim()) || undefined;
  if (apiKey && /[^!-~]/.test(apiKey))
    return fail("The key holds a space or a sign that no key has. Copy it again.");

  if (needsKey || !fixedUrl) {
    const trial = await searchAt(connectionTo(site, { ...service, apiKey }), TRIAL_QUERY, signal);
    if (!trial.ok) return fail(trial.error.replace(/ in Settings → Web/, ""));
  }
  if (apiKey) await store.vault.set(keyId(service), apiKey, addressOf(service, baseUrl).origin);
  await changeSetting(store, webChoices, (choices) => ({
    ...choices,
    service,
    told: [...new Set(choices.told).add(searchServiceName(service))],
  }));
  return ok(undefined);
}

/** Forgets the user's service and the keys of all. That of `config.json`, if there is one, then counts. */
export async function forgetService({ store }: Site): Promise<void> {
  for (const { id } of await store.vault.list("search:")) await store.vault.delete(id);
  await changeSetting(store, webChoices, (choices) => ({ ...choices, service: undefined }));
}
