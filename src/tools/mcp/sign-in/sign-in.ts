import {
  exchangeAuthorization,
  startAuthorization,
  validateAuthorizationResponseIssuer,
} from "@modelcontextprotocol/client";
import { type Config, type McpServer, OAUTH_FILES } from "../../../domain";
import {
  addressSpace,
  fail,
  messageOf,
  ok,
  parseJson,
  randomBytes,
  type Result,
  toBase64Url,
} from "../../../lib";
import type { Store } from "../../../store";
import type { Challenge, Reply } from "../contract";
import { inspect } from "../connection/connection";
import { type Endpoint, endpointOf, formOf, type ServerForm } from "../endpoint";
import { saveServer, storeServer } from "../servers";
import { findAuthority } from "./authority";
import { type Authority, clientSecretId, readGrant, saveGrant } from "./grant";
import { explainOAuthError, fetchClientTokens, needsNoUser, oauthFetch } from "./token-requests";

const PENDING_PREFIX = "signin-pending:";
const PENDING_MS = 3_600_000;
const STATE_BYTES = 24;
const DETAIL_CHARS = 300;

export interface SignInRequest {
  serverId: string;
  form: ServerForm;
  /** Without one, the server is asked for it. */
  challenge: Challenge | undefined;
  /** The route to show after a sign-in that left the page. */
  returnTo: string;
}

/** What must outlive the page between leaving for the issuer and coming back. It is in the vault. */
interface Pending {
  serverId: string;
  returnTo: string;
  authority: Authority;
  redirectUrl: string;
  codeVerifier: string;
}

/** The page on which the user signs in, or the outcome where the client's own secret was enough. */
export type Begun = { page: string; state: string } | { outcome: Reply<McpServer> };

/** Discovers, registers, and stores the server, so that it is there whichever way the user comes back. */
export async function beginSignIn(
  { store, baseUrl, config }: { store: Store; baseUrl: URL; config: Config },
  { serverId, form, challenge, returnTo }: SignInRequest,
): Promise<Result<Begun>> {
  const endpoint = await endpointOf(store, serverId, form);
  if (!endpoint.ok) return endpoint;
  const { url } = endpoint.value;
  const redirectUrl = new URL(OAUTH_FILES.returnPage, baseUrl).href;
  const [clientId, typedSecret] = [form.clientId?.trim(), form.clientSecret?.trim()];
  const isKnownClient = (await store.read.get("mcpServers", serverId))?.clientId === clientId;
  const found = await findAuthority({
    ...{ url, baseUrl },
    challenge: challenge ?? (await challengeOf(endpoint.value)),
    before: await readGrant(store, serverId, url),
    clientDocument: config.mcpClientDocument,
    async typedClient(origin) {
      if (!clientId) return undefined;
      const bound = (to: string): Promise<string | undefined> =>
        store.vault.get(clientSecretId(serverId), to);
      const kept = isKnownClient
        ? ((await bound(origin)) ?? (await bound(new URL(url).origin)))
        : undefined;
      return { client_id: clientId, client_secret: typedSecret || kept };
    },
  });
  if (!found.ok) return found;
  const authority = found.value;
  const { issuerUrl, metadata, client, scope, resource } = authority;
  async function keepServer(): Promise<void> {
    if (endpoint.ok) await storeServer(store, serverId, form, endpoint.value);
    if (clientId && client.client_secret)
      await store.vault.set(
        clientSecretId(serverId),
        client.client_secret,
        new URL(issuerUrl).origin,
      );
  }

  const state = toBase64Url(randomBytes(STATE_BYTES));
  try {
    if (needsNoUser(authority)) {
      const tokens = await fetchClientTokens(authority);
      await keepServer();
      await saveGrant(store, serverId, authority, tokens);
      return ok({ outcome: await listAgain(store, serverId) });
    }
    const { authorizationUrl: page, codeVerifier } = await startAuthorization(issuerUrl, {
      ...{ metadata, redirectUrl, scope, state, resource },
      clientInformation: client,
    });
    const isLocal = page.protocol === "http:" && addressSpace(page.hostname) === "loopback";
    if (page.protocol !== "https:" && !isLocal)
      return fail("The server's sign-in page has no https:// address, so it was not opened.");
    await keepServer();
    for (const { id, updatedAt } of await store.vault.list(PENDING_PREFIX))
      if (updatedAt < Date.now() - PENDING_MS) await store.vault.delete(id);
    const pending: Pending = { serverId, returnTo, authority, redirectUrl, codeVerifier };
    await store.vault.set(PENDING_PREFIX + state, JSON.stringify(pending));
    return ok({ page: page.href, state });
  } catch (error) {
    return fail(await explainOAuthError(error, "authorization server"));
  }
}

async function challengeOf(endpoint: Endpoint): Promise<Challenge> {
  const nobody = { used: new Set<string>(), get: () => Promise.resolve(undefined) };
  const found = await inspect(endpoint, nobody, new AbortController().signal);
  return found.ok ? {} : (found.error.challenge ?? {});
}

/** Takes the query with which the issuer sent the user back. Each `state` works once. */
export async function finishSignIn(
  store: Store,
  query: string,
): Promise<Reply<McpServer> & { returnTo?: string }> {
  const reply = new URLSearchParams(query);
  const id = PENDING_PREFIX + (reply.get("state") ?? "");
  const pending = await navigator.locks.request(`whittle-${id}`, async () => {
    const stored = await store.vault.get(id);
    await store.vault.delete(id);
    return parseJson(stored ?? "") as Pending | undefined;
  });
  if (!pending)
    return fail("This sign-in was not started here, or has been used already. Sign in again.");
  const redeemed = await redeem(store, pending, reply);
  const outcome = redeemed.ok ? await listAgain(store, pending.serverId) : redeemed;
  return { ...outcome, returnTo: pending.returnTo };
}

async function redeem(
  store: Store,
  { serverId, authority, redirectUrl, codeVerifier }: Pending,
  reply: URLSearchParams,
): Promise<Result<void>> {
  const { url, issuerUrl, metadata, client, resource } = authority;
  const { host } = new URL(issuerUrl);
  const [code, iss] = [reply.get("code"), reply.get("iss") ?? undefined];
  try {
    validateAuthorizationResponseIssuer({
      iss,
      expectedIssuer: metadata?.issuer,
      issParameterSupported: metadata?.authorization_response_iss_parameter_supported === true,
    });
  } catch (error) {
    const detail = messageOf(error).slice(0, DETAIL_CHARS);
    return fail(`The answer did not come from ${host}, so it was refused. ${detail}`);
  }
  if (!code) {
    const reason = reply.get("error_description") ?? reply.get("error") ?? "it gave no reason";
    return fail(`${host} did not sign you in: ${reason.slice(0, DETAIL_CHARS)}`);
  }
  if ((await store.read.get("mcpServers", serverId))?.url !== url)
    return fail("The server was changed or removed during the sign-in.");
  try {
    const tokens = await exchangeAuthorization(issuerUrl, {
      ...{ metadata, resource, iss, codeVerifier, fetchFn: oauthFetch },
      clientInformation: client,
      authorizationCode: code,
      redirectUri: redirectUrl,
    });
    return ok(await saveGrant(store, serverId, authority, tokens));
  } catch (error) {
    return fail(await explainOAuthError(error, "token endpoint"));
  }
}

/** What a server offers can depend on who asks. One that was named after its host takes its own name. */
async function listAgain(store: Store, id: string): Promise<Reply<McpServer>> {
  const server = await store.read.get("mcpServers", id);
  if (!server) return fail("The server was removed during the sign-in.");
  const name = server.name === new URL(server.url).host ? "" : server.name;
  return saveServer(store, { ...formOf(server), name }, id);
}
