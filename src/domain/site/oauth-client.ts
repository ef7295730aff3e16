/** In the app's folder: the page to which an issuer sends the user back, and the site's client-id document. */
export const OAUTH_FILES = { returnPage: "signed-in.html", document: "oauth-client.json" };

/** How the copy of the app at `baseUrl` describes itself to the issuers of MCP servers' tokens. */
export function oauthClientAt(baseUrl: URL): {
  client_name: string;
  redirect_uris: [string];
  grant_types: string[];
  response_types: string[];
} {
  return {
    client_name: "Whittle",
    redirect_uris: [new URL(OAUTH_FILES.returnPage, baseUrl).href],
    grant_types: ["authorization_code", "refresh_token"],
    response_types: ["code"],
  };
}
