import {
  type AuthorizationServerMetadata,
  checkResourceAllowed,
  computeScopeUnion,
  discoverOAuthServerInfo,
  type OAuthClientInformationMixed,
  registerClient,
} from "@modelcontextprotocol/client";
import { OAUTH_FILES, oauthClientAt } from "../../../domain";
import { addressSpace, fail, isObject, ok, type Result } from "../../../lib";
import type { Challenge } from "../contract";
import type { Authority, Grant } from "./grant";
import { explainOAuthError, oauthFetch } from "./token-requests";

export interface Wanted {
  url: string;
  challenge: Challenge;
  /** What this device has been granted so far. */
  before: Grant | undefined;
  baseUrl: URL;
  /** The address of a client-id document that the site's owner chose. */
  clientDocument: string | undefined;
  /** The client that the user registered with the issuer at this origin. */
  typedClient(issuerOrigin: string): Promise<OAuthClientInformationMixed | undefined>;
}

/** Finds a server's authorization server, and becomes its client. */
export async function findAuthority(wanted: Wanted): Promise<Result<Authority>> {
  const { url, challenge, before } = wanted;
  let found;
  try {
    found = await discoverOAuthServerInfo(url, {
      resourceMetadataUrl: challenge.metadataUrl ? new URL(challenge.metadataUrl) : undefined,
      fetchFn: oauthFetch,
      skipIssuerMetadataValidation: true,
    });
  } catch (error) {
    return fail(await explainOAuthError(error, "server's metadata"));
  }
  const { authorizationServerUrl: issuerUrl, authorizationServerMetadata: metadata } = found;
  if (metadata && !isIssuer(metadata.issuer, issuerUrl, found.resourceMetadata !== undefined))
    return fail(
      `The metadata of ${issuerUrl} names another issuer, ${metadata.issuer}, so it was refused.`,
    );
  const { resource, scopes_supported: offered } = found.resourceMetadata ?? {};
  // Otherwise one server could have the user fetch it a token for another.
  if (resource && !checkResourceAllowed({ requestedResource: url, configuredResource: resource }))
    return fail(`${url} asks for a sign-in that is meant for ${resource}, so it was refused.`);

  const same = before?.issuerUrl === issuerUrl ? before : undefined;
  const asked = computeScopeUnion(same?.scope, challenge.scope ?? offered?.join(" "));
  const lasting = asked && metadata?.scopes_supported?.includes("offline_access");
  const scope = lasting ? computeScopeUnion(asked, "offline_access") : asked;

  // Issuers forget clients, and say so only on their own page. One is reused while it is known to work.
  const known =
    (await wanted.typedClient(new URL(issuerUrl).origin)) ??
    (challenge.isStepUp ? same?.client : undefined);
  const client = known ? ok(known) : await newClient(wanted, issuerUrl, metadata, scope);
  return client.ok
    ? ok({ url, issuerUrl, metadata, resource, scope, client: client.value })
    : client;
}

/** A server of 2025-03-26 names no issuer. Its own origin has the metadata, and the issuer may be any path there. */
function isIssuer(claimed: string, expected: string, wasNamed: boolean): boolean {
  if (claimed.replace(/\/$/, "") === expected.replace(/\/$/, "")) return true;
  return !wasNamed && URL.canParse(claimed) && new URL(claimed).origin === new URL(expected).origin;
}

/** Only the owner knows that issuers can reach the site, so a document that nobody chose is the last resort. */
async function newClient(
  wanted: Wanted,
  issuerUrl: string,
  metadata: AuthorizationServerMetadata | undefined,
  scope: string | undefined,
): Promise<Result<OAuthClientInformationMixed>> {
  const takesDocuments = metadata?.client_id_metadata_document_supported;
  if (takesDocuments && wanted.clientDocument) return ok({ client_id: wanted.clientDocument });
  const registered = await register(wanted, issuerUrl, metadata, scope);
  const own = !registered.ok && takesDocuments && (await ownDocument(wanted.baseUrl));
  return own ? ok({ client_id: own }) : registered;
}

/** The address of the document in the app's folder, if one is there and names itself rightly. */
async function ownDocument(baseUrl: URL): Promise<string | undefined> {
  const { href, protocol } = new URL(OAUTH_FILES.document, baseUrl);
  if (protocol !== "https:") return undefined;
  const served: unknown = await oauthFetch(href)
    .then((response) => response.json())
    .catch(() => undefined);
  return isObject(served) && served.client_id === href ? href : undefined;
}

async function register(
  { url, baseUrl }: Wanted,
  issuerUrl: string,
  metadata: AuthorizationServerMetadata | undefined,
  scope: string | undefined,
): Promise<Result<OAuthClientInformationMixed>> {
  const self = oauthClientAt(baseUrl);
  const byHand = `Register a client with ${new URL(issuerUrl).host} for the redirect address ${self.redirect_uris[0]}, and enter its id under "OAuth client" in the server's settings.`;
  if (metadata && !metadata.registration_endpoint)
    return fail(`This server does not let apps register themselves. ${byHand}`);

  const methods = metadata?.token_endpoint_auth_methods_supported ?? ["none"];
  const isLocal = addressSpace(baseUrl.hostname) === "loopback";
  const clientMetadata = {
    ...self,
    application_type: isLocal ? "native" : "web",

    token_endpoint_auth_method: ["none", "client_secret_post", "client_secret_basic"].find(
      (method) => methods.includes(method),
    ),
  };
  try {
    return ok(
      await registerClient(issuerUrl, { metadata, clientMetadata, scope, fetchFn: oauthFetch }),
    );
  } catch (error) {
    return fail(
      metadata
        ? `${await explainOAuthError(error, "registration endpoint")} ${byHand}`
        : `${new URL(url).host} describes no way to sign in that this site can read. If it takes a key, add that as a header.`,
    );
  }
}
