import type {
  AuthorizationServerMetadata,
  OAuthClientInformationMixed,
  OAuthTokens,
} from "@modelcontextprotocol/client";
import { fail, ok, parseJson, type Result } from "../../../lib";
import type { Store } from "../../../store";
import { MCP_PREFIX } from "../endpoint";

/** A token that expires sooner than this is renewed before it is sent. */
const EXPIRY_MARGIN_MS = 10_000;

/** Who gives out a server's tokens, and as which client Whittle asks for them. */
export interface Authority {
  /** The address of the MCP server, which alone gets the tokens. */
  url: string;
  issuerUrl: string;
  metadata: AuthorizationServerMetadata | undefined;
  resource: string | undefined;
  client: OAuthClientInformationMixed;
  scope: string | undefined;
}

export interface Grant extends Authority {
  tokens: OAuthTokens;
  expiresAt: number | undefined;
}

/** Gives the access token for each request to one server. */
export interface Bearer {
  get(): Promise<string | undefined>;
  /** The tokens that it has given. */
  used: ReadonlySet<string>;
}

/** Sync and backups leave this prefix out, since a refresh token that two devices use is revoked. */
export const grantId = (serverId: string): string => `signin:${serverId}`;

/** It is bound to the server's origin until its first use, and from then on to the issuer's. */
export const clientSecretId = (serverId: string): string => `${MCP_PREFIX}${serverId}#client`;

export async function readGrant(store: Store, id: string, url: string): Promise<Grant | undefined> {
  const stored = await store.vault.get(grantId(id), new URL(url).origin);
  const grant = parseJson(stored ?? "") as Grant | undefined;
  return grant?.url === url ? grant : undefined;
}

export function saveGrant(
  store: Store,
  id: string,
  authority: Authority,
  tokens: OAuthTokens,
): Promise<void> {
  const expiresAt = tokens.expires_in ? Date.now() + tokens.expires_in * 1000 : undefined;
  const grant: Grant = { ...authority, tokens, expiresAt };
  return store.vault.set(grantId(id), JSON.stringify(grant), new URL(authority.url).origin);
}

/** When this device last got tokens for the server, or 0 if it has none. It works while the vault is locked. */
export async function signedInAt(store: Store, id: string): Promise<number> {
  const found = await store.vault.list(grantId(id));
  return found.find((secret) => secret.id === grantId(id))?.updatedAt ?? 0;
}

export function signOut(store: Store, id: string): Promise<void> {
  return store.vault.delete(grantId(id));
}

/** Resolves to whether there now is another token than the stale one. If not, only a sign-in helps. */
export function renewToken(
  store: Store,
  id: string,
  url: string,
  stale: string,
): Promise<Result<boolean>> {
  // A refresh token may work only once, so calls and tabs take turns.
  return navigator.locks.request(`whittle-${grantId(id)}`, async () => {
    const grant = await readGrant(store, id, url);
    if (grant?.tokens.access_token !== stale) return ok(grant !== undefined);
    const renewed = await (await import("./token-requests")).renewTokens(grant);
    if (!renewed.ok) return fail(renewed.error);
    await (renewed.value ? saveGrant(store, id, grant, renewed.value) : signOut(store, id));
    return ok(renewed.value !== undefined);
  });
}

export function bearerOf(store: Store, id: string, url: string): Bearer {
  const used = new Set<string>();
  return {
    used,
    async get() {
      let grant = await readGrant(store, id, url);
      const isDue = (grant?.expiresAt ?? Infinity) < Date.now() + EXPIRY_MARGIN_MS;
      if (isDue && grant?.tokens.refresh_token) {
        // If this fails, the server's refusal of the old token leads to the explanation.
        await renewToken(store, id, url, grant.tokens.access_token);
        grant = await readGrant(store, id, url);
      }
      if (grant) used.add(grant.tokens.access_token);
      return grant?.tokens.access_token;
    },
  };
}
