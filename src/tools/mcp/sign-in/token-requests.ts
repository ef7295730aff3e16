import {
  ClientCredentialsProvider,
  fetchToken,
  OAuthError,
  type OAuthTokens,
  PrivateKeyJwtProvider,
  refreshAuthorization,
} from "@modelcontextprotocol/client";
import {
  explainUnreachable,
  fail,
  fetchService,
  forwardAdvice,
  messageOf,
  ok,
  type Result,
  whyUnreachable,
} from "../../../lib";
import type { Authority, Grant } from "./grant";

const REPLY_MS = 20_000;
const DETAIL_CHARS = 300;
/** An RSA key in PEM is several times as long as an elliptic one. */
const LONGEST_ELLIPTIC_KEY_CHARS = 500;
/** With these, the authorization server says to try again later. */
const PASSING_ERRORS = ["server_error", "temporarily_unavailable", "too_many_requests"];

/** The SDK tries a request without its headers after a TypeError. */
class Unreachable extends TypeError {
  url: URL;
  constructor(url: URL) {
    super(`${url.host} could not be reached.`);
    this.url = url;
  }
}

/** Metadata is public and may be redirected. A request with a body holds secrets, and may not. */
export function oauthFetch(url: string | URL, init?: RequestInit): Promise<Response> {
  return fetchService(url, {
    ...init,
    credentials: "omit",
    redirect: init?.body ? "manual" : "follow",
    signal: AbortSignal.timeout(REPLY_MS),
  }).catch(() => {
    throw new Unreachable(new URL(url));
  });
}

/** `step` names what was asked, such as "token endpoint". */
export async function explainOAuthError(error: unknown, step: string): Promise<string> {
  if (error instanceof Unreachable) {
    const { origin, pathname, host } = error.url;
    const reason = await whyUnreachable(error.url);
    return reason === "cors"
      ? `The ${step} at ${origin}${pathname} does not let this site call it (CORS), so a browser cannot sign in there. Its owner must allow the origin ${globalThis.location?.origin ?? "of this site"}. ${forwardAdvice(origin)} If the server also takes a key, a header can hold that instead.`
      : explainUnreachable(reason, host);
  }
  return `Signing in failed at the ${step}: ${messageOf(error).slice(0, DETAIL_CHARS)}`;
}

/** Whether tokens are given to the client for its own secret or key, with no user to sign in. */
export function needsNoUser({ metadata, client }: Authority): boolean {
  const grants = metadata?.grant_types_supported ?? [];
  const isOnlyWay = grants.includes("client_credentials") && !grants.includes("authorization_code");
  return isOnlyWay && client.client_secret !== undefined;
}

export function fetchClientTokens(authority: Authority): Promise<OAuthTokens> {
  const { issuerUrl, metadata, resource, client, scope } = authority;
  const secret = client.client_secret ?? "";
  const given = { clientId: client.client_id, scope, expectedIssuer: metadata?.issuer };
  const provider = secret.startsWith("-----BEGIN")
    ? new PrivateKeyJwtProvider({
        ...given,
        privateKey: secret,
        algorithm: secret.length > LONGEST_ELLIPTIC_KEY_CHARS ? "RS256" : "ES256",
      })
    : new ClientCredentialsProvider({ ...given, clientSecret: secret });
  return fetchToken(provider, issuerUrl, { metadata, resource, fetchFn: oauthFetch });
}

/** New tokens, or undefined if the grant has lapsed. A failure is a fault that may pass. */
export async function renewTokens(grant: Grant): Promise<Result<OAuthTokens | undefined>> {
  const { issuerUrl, metadata, resource, client, tokens } = grant;
  try {
    if (needsNoUser(grant)) return ok(await fetchClientTokens(grant));
    if (!tokens.refresh_token) return ok(undefined);
    return ok(
      await refreshAuthorization(issuerUrl, {
        ...{ metadata, resource, fetchFn: oauthFetch },
        clientInformation: client,
        refreshToken: tokens.refresh_token,
      }),
    );
  } catch (error) {
    if (error instanceof OAuthError && !PASSING_ERRORS.includes(error.code)) return ok(undefined);
    return fail(await explainOAuthError(error, "token endpoint"));
  }
}
