import {
  type Failure,
  isKnown,
  phrase,
  type Preset,
  presetOf,
  type Protocol,
  PROTOCOLS,
} from "../../domain";
import { fail, isObject, ok, parseJson, type Result } from "../../lib";
import { type Store, VaultLockedError } from "../../store";
import { resolveBaseUrl } from "./address";
import type { Provider } from "./provider-list";

export interface Credentials {
  key: string;
  /** The user's extra headers. Their values are kept like keys, since they often are. */
  headers: Record<string, string>;
}

/** All that is needed to make a request to one provider. It is never stored. */
export interface Connection extends Credentials {
  name: string;
  protocol: Protocol;
  base: URL;
  preset?: Preset;
}

/** Shorter values are placeholders such as "ollama", and hiding them would garble messages. */
const SHORTEST_SECRET_CHARS = 7;

const LOCKED: Failure = {
  kind: "locked",
  message: phrase("keys.locked"),
  fix: phrase("keys.unlock"),
};

export function vaultIds(providerId: string): { key: string; headers: string } {
  return { key: `provider:${providerId}`, headers: `provider:${providerId}/headers` };
}

/** What was entered for this origin, else what `config.json` gives for it. Throws while locked. */
export async function readCredentials(
  store: Store,
  { id, configured }: Provider,
  origin: string,
): Promise<Credentials> {
  const configuredBase = configured && resolveBaseUrl(configured);
  const given =
    configuredBase?.ok && configuredBase.value.origin === origin ? configured : undefined;
  const ids = vaultIds(id);
  const key = await store.vault.get(ids.key, origin);
  const headers = parseJson((await store.vault.get(ids.headers, origin)) ?? "");
  return {
    key: key ?? given?.apiKey?.trim() ?? "",
    headers: isObject(headers) ? (headers as Record<string, string>) : (given?.headers ?? {}),
  };
}

export function connectionTo(provider: Provider, base: URL, credentials: Credentials): Connection {
  const { name, protocol } = provider;
  return { ...credentials, name, protocol, base, preset: presetOf(provider) };
}

/** With `entered`, the connection uses those credentials in place of the stored ones. */
export async function connect(
  store: Store,
  provider: Provider,
  entered?: Credentials,
): Promise<Result<Connection, Failure>> {
  const { name } = provider;
  if (!isKnown(PROTOCOLS, provider.protocol))
    return fail({
      kind: "needs-update",
      message: phrase("provider.later-protocol", { name }),
      fix: phrase("provider.update-app"),
    });
  const base = resolveBaseUrl(provider);
  if (!base.ok)
    return fail({
      kind: "other",
      message: phrase("provider.bad-address", { name }),
      fix: phrase("quoted", { text: base.error }),
    });
  try {
    const credentials = entered ?? (await readCredentials(store, provider, base.value.origin));
    return ok(connectionTo(provider, base.value, credentials));
  } catch (error) {
    if (error instanceof VaultLockedError) return fail(LOCKED);
    throw error;
  }
}

/** The headers that identify the user. Extra headers come last, so they can replace the others. */
export function headersFor({ protocol, preset, key, headers }: Connection): Record<string, string> {
  const all: Record<string, string> = {};
  const keyHeader = preset?.keyHeader ?? KEY_HEADERS[protocol];
  if (key) all[keyHeader ?? "authorization"] = keyHeader ? key : `Bearer ${key}`;
  if (protocol === "anthropic") {
    all["anthropic-version"] = "2023-06-01";
    all["anthropic-dangerous-direct-browser-access"] = "true";
  }
  for (const [name, value] of Object.entries({ ...preset?.headers, ...headers }))
    all[name.toLowerCase()] = value;
  return all;
}

const KEY_HEADERS: Partial<Record<Protocol, string>> = {
  anthropic: "x-api-key",
  gemini: "x-goog-api-key",
};

/** The text without the key or any extra header's value, which servers like to quote back. */
export function withoutSecrets(text: string, { key, headers }: Credentials): string {
  const tokens = Object.values(headers).map((value) => value.replace(/^(Bearer|Basic) +/i, ""));
  return [key, ...tokens]
    .filter((secret) => secret.length >= SHORTEST_SECRET_CHARS)
    .flatMap((secret) => [secret, encodeURIComponent(secret), JSON.stringify(secret).slice(1, -1)])
    .reduce((rest, secret) => rest.replaceAll(secret, "[hidden]"), text);
}
