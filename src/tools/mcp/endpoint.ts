import { type McpServer, splitToolRef, type ToolRef } from "../../domain";
import { fail, ok, parseWebAddress, type Result } from "../../lib";
import type { Store } from "../../store";
import { createScrub, type Scrub } from "../sandbox/scrub";

/** Starts a server's name as the owner of tools, and the ids of its headers in the vault. */
export const MCP_PREFIX = "mcp:";

export interface Endpoint {
  url: string;
  headers: Record<string, string>;
}

export interface ServerForm {
  /** Blank takes the server's own. */
  name: string;
  url: string;
  /** A blank value keeps the stored one. */
  headers: { name: string; value: string }[];
  /** Of an OAuth client that was registered by hand. A blank secret keeps the stored one. */
  clientId?: string;
  clientSecret?: string;
}

export const HEADER_NAME = /^[\w!#$%&'*+.^`|~-]+$/;
const HEADER_VALUE = /^[\x20-\x7e]+$/;
/** Shorter header values, such as "1" or "eu", are no secrets and occur in innocent text. */
const MIN_SECRET_CHARS = 8;

export const serverIdOf = (ref: ToolRef): string =>
  splitToolRef(ref).owner.slice(MCP_PREFIX.length);

export const headerId = (serverId: string, name: string): string =>
  `${MCP_PREFIX}${serverId}:${name.toLowerCase()}`;

/** Hides the headers' values, the tokens in them and those of a sign-in, should a server repeat them. */
export function scrubberOf({ headers }: Endpoint, tokens: Iterable<string>): Scrub {
  const secrets = [
    ...Object.entries(headers).map(([name, value]) => ({
      name,
      value: value.replace(/^(Bearer|Basic|Token) +/i, ""),
    })),
    ...[...tokens].map((value) => ({ name: "token", value })),
  ];
  const scrubs = secrets
    .filter(({ value }) => value.length >= MIN_SECRET_CHARS)
    .sort((a, b) => b.value.length - a.value.length)
    .map(({ name, value }) => createScrub({ [name]: value }));
  return (text) => scrubs.reduce((rest, scrub) => scrub(rest), text);
}

export function formOf({ name, url, headerNames, clientId }: McpServer): ServerForm {
  const headers = headerNames.map((header) => ({ name: header, value: "" }));
  return { name, url, headers, clientId };
}

/** The address with its headers' values. A stored value goes only to the origin that it was entered for. */
export async function endpointOf(
  store: Store,
  serverId: string,
  form: ServerForm,
): Promise<Result<Endpoint>> {
  const url = parseWebAddress(form.url);
  if (!url)
    return fail(
      "That is not a web address. Enter one such as https://example.com/mcp, and put any credentials in a header.",
    );
  const headers = new Map<string, [string, string]>();
  for (const row of form.headers) {
    const name = row.name.trim().replace(/:$/, "");
    if (!name && !row.value.trim()) continue;
    if (!HEADER_NAME.test(name))
      return fail(`"${name}" cannot name a header. Use letters, digits and -.`);
    if (headers.has(name.toLowerCase())) return fail(`The header ${name} is given twice.`);
    const value = row.value.trim() || (await store.vault.get(headerId(serverId, name), url.origin));
    if (!value)
      return fail(
        `The header ${name} has no value for ${url.host} on this device. Edit the server to enter it.`,
      );
    if (!HEADER_VALUE.test(value))
      return fail(`The value of ${name} may hold only ASCII characters, on one line.`);
    headers.set(name.toLowerCase(), [name, value]);
  }
  return ok({ url: url.href, headers: Object.fromEntries(headers.values()) });
}
