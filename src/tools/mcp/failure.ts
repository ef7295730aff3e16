import { explainUnreachable, messageOf, whyUnreachable } from "../../lib";
import type { Endpoint } from "./connection";

export type Trouble = { kind: "network" | "redirect" } | { kind: "status"; status: number };

const PROTOCOL_HEADERS = [
  "Content-Type",
  "Mcp-Session-Id",
  "MCP-Protocol-Version",
  "Mcp-Method",
  "Mcp-Name",
];
const DETAIL_CHARS = 300;

/** Says what went wrong with a request to a server, and what to do about it. */
export async function explainFailure(
  { url, headers }: Endpoint,
  error: unknown,
  trouble: Trouble | undefined,
): Promise<string> {
  const { host } = new URL(url);
  const site = globalThis.location?.origin ?? "this site";
  const detail = messageOf(error)
    .replace(/^Error POSTing to endpoint: /, "")
    .slice(0, DETAIL_CHARS);

  if (trouble?.kind === "redirect")
    return `${host} redirects this address, and headers are never sent on. Enter the address that it leads to, perhaps with or without a final slash.`;
  if (trouble?.kind === "network") {
    const reason = await whyUnreachable(new URL(url));
    if (reason !== "cors") return explainUnreachable(reason, host);
    const allowed = [...PROTOCOL_HEADERS, ...Object.keys(headers)].join(", ");
    return `${host} answered, but does not let this site call it (CORS). The server must allow the origin ${site} and the headers ${allowed}, and expose Mcp-Session-Id.`;
  }
  if (trouble?.kind === "status") {
    const { status } = trouble;
    if (status === 401)
      return `${host} wants credentials (401). Check the server's headers in Settings: most take Authorization with the value "Bearer" and a token.`;
    if (status === 403)
      return `${host} refused the request (403). Check its headers, and that it allows the origin ${site}.`;
    if (status === 404 || status === 405)
      return `There is no Streamable HTTP endpoint at this address (${status}). It usually ends in /mcp; the older /sse transport does not work.`;
    if (status === 400 && /session|not initialized/i.test(detail))
      return `${host} started a session whose id this site cannot read (CORS). The server must send Access-Control-Expose-Headers: Mcp-Session-Id.`;
    return `${host} answered ${status}. ${detail}`;
  }
  if (/content type|unusable reply/i.test(detail))
    return `${host} answered, but not as an MCP server. The address usually ends in /mcp.`;
  return /timed out|timeout/i.test(detail) ? `${host} did not answer in time. ${detail}` : detail;
}
