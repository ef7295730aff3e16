import { type Failure, phrase, presetOf, PRESETS } from "../../domain";
import { fail, ok, parseJson, randomBytes, type Result, toBase64Url, utf8 } from "../../lib";
import { send } from "../requests/http";
import { objectIn, textIn } from "../requests/wire";
import { connect, type Connection } from "./connection";
import { newProviderId, providerFrom, saveProvider } from "./provider-edits";
import { listProviders, type Provider, type ProviderSources } from "./provider-list";

/** In `sessionStorage`, so that only the tab that began a sign-in can finish it. */
const VERIFIER_ITEM = "whittle-openrouter-verifier";
const VERIFIER_BYTES = 48;

const NOT_BEGUN_HERE: Failure = {
  kind: "other",
  message: phrase("sign-in.other-tab"),
  fix: phrase("sign-in.again"),
};

/** The OpenRouter provider that is in use, else a new one, and a connection to it without a key. */
async function openRouter(
  sources: ProviderSources,
): Promise<Result<{ provider: Provider; connection: Connection }, Failure>> {
  const providers = await listProviders(sources);
  const preset = PRESETS.find(({ id }) => id === "openrouter");
  if (!preset) throw new Error("The OpenRouter preset is missing");
  const fresh = providerFrom(preset);
  const provider = providers.find((known) => known.enabled && presetOf(known) === preset) ?? {
    ...fresh,
    id: newProviderId(fresh, providers),
  };
  const connection = await connect(sources.store, provider, { key: "", headers: {} });
  return connection.ok ? ok({ provider, connection: connection.value }) : connection;
}

/** The page to send the user to. OpenRouter returns them to `callback` with a `code` in its query. */
export async function beginSignIn(
  sources: ProviderSources,
  callback: URL,
): Promise<Result<URL, Failure>> {
  const found = await openRouter(sources);
  if (!found.ok) return found;
  const verifier = toBase64Url(randomBytes(VERIFIER_BYTES));
  sessionStorage.setItem(VERIFIER_ITEM, verifier);
  const digest = await crypto.subtle.digest("SHA-256", utf8(verifier));
  const url = new URL("/auth", found.value.connection.base);
  url.searchParams.set("callback_url", callback.href);
  url.searchParams.set("code_challenge", toBase64Url(new Uint8Array(digest)));
  url.searchParams.set("code_challenge_method", "S256");
  return ok(url);
}

/** Trades the code for a key, and stores it. Throws while the vault is locked, before the code is spent. */
export async function finishSignIn(
  sources: ProviderSources,
  code: string,
): Promise<Result<Provider, Failure>> {
  const verifier = sessionStorage.getItem(VERIFIER_ITEM);
  if (!verifier) return fail(NOT_BEGUN_HERE);
  await sources.store.vault.assertUnlocked();
  sessionStorage.removeItem(VERIFIER_ITEM);
  const found = await openRouter(sources);
  if (!found.ok) return found;
  const { provider, connection } = found.value;

  const response = await send(connection, "auth/keys", {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify({ code, code_verifier: verifier, code_challenge_method: "S256" }),
  });
  const failure = response.ok ? undefined : response.error.failure;
  if (failure && failure.status === undefined) return fail(failure);
  const key = response.ok && textIn(objectIn(parseJson(await response.value.text())).key);
  if (!key)
    return fail({
      kind: "bad-key",
      message: phrase("sign-in.refused"),
      detail: failure?.detail,
      fix: phrase("sign-in.expired"),
    });
  await saveProvider(sources.store, provider, { key });
  return ok(provider);
}
