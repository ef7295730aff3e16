import { OAUTH_FILES, oauthClientAt } from "../src/domain";
import { jsonReply, type Reply } from "./reply";

/**
 * The site's OAuth client-id document, which an issuer fetches without the password. Its id must be its
 * own https address. Under a sub-path this one is wrong, and the app, which checks it, does without.
 */
export function clientDocument(host: string): Reply {
  const baseUrl = new URL(`https://${host}/`);
  return jsonReply(200, {
    client_id: new URL(OAUTH_FILES.document, baseUrl).href,
    ...oauthClientAt(baseUrl),
    token_endpoint_auth_method: "none",
  });
}
