import type { McpServer } from "../../domain";
import { fail, newId, ok, parseWebAddress, type Result, sameValue } from "../../lib";
import type { Store } from "../../store";
import { createScrub, type Scrub } from "../sandbox/scrub";
import type { Endpoint } from "./connection";

/** Starts a server's name as the owner of tools, and the ids of its headers in the vault. */
export const MCP_PREFIX = "mcp:";

export interface ServerForm {
  /** Blank takes the server's own. */
  name: string;
  url: string;
  /** A blank value keeps the stored one. */
  headers: { name: string; value: string }[];
}

const HEADER_NAME = /^[\w!#$%&'*+.^`|~-]+$/;
const HEADER_VALUE = /^[\x20-\x7e]+$/;
/** Shorter header values, such as "1" or "eu", are no secrets and occur in innocent text. */
const MIN_SECRET_CHARS = 8;

const headerId = (serverId: string, name: string): string =>
  `${MCP_PREFIX}${serverId}:${name.toLowerCase()}`;

/** Hides the headers' values, and the tokens in them, should a server repeat them. */
export function scrubHeaders({ headers }: Endpoint): Scrub {
  const tokens = Object.entries(headers).map(
    ([name, value]) => [name, value.replace(/^(Bearer|Basic|Token) +/i, "")] as const,
  );
  return createScrub(
    Object.fromEntries(tokens.filter(([, token]) => token.length >= MIN_SECRET_CHARS)),
  );
}

export function formOf({ name, url, headerNames }: McpServer): ServerForm {
  return { name, url, headers: headerNames.map((header) => ({ name: header, value: "" })) };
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
        `The header ${name} has no value for ${url.host} on this device. Enter it in the server's settings.`,
      );
    if (!HEADER_VALUE.test(value))
      return fail(`The value of ${name} may hold only ASCII characters, on one line.`);
    headers.set(name.toLowerCase(), [name, value]);
  }
  return ok({ url: url.href, headers: Object.fromEntries(headers.values()) });
}

/**
 * Connects, lists the tools, and only then stores the server, switched on. A tool keeps its auto-run
 * flag only while its address, description and schema stay the same.
 */
export async function saveServer(
  store: Store,
  form: ServerForm,
  id = newId(),
  signal?: AbortSignal,
): Promise<Result<McpServer>> {
  const endpoint = await endpointOf(store, id, form);
  if (!endpoint.ok) return endpoint;
  const scrub = scrubHeaders(endpoint.value);
  const connection = await (await import("./connection")).connect(endpoint.value, signal);
  if (!connection.ok) return fail(scrub(connection.error.message));
  const listed = await connection.value.listTools();
  void connection.value.close();
  if (!listed.ok) return fail(scrub(listed.error.message));
  if (signal?.aborted) return fail("Connecting was cancelled.");

  const { url, headers } = endpoint.value;
  const { origin, host } = new URL(url);
  const headerNames = Object.keys(headers);
  for (const [name, value] of Object.entries(headers))
    await store.vault.set(headerId(id, name), value, origin);
  const server = await store.write(async (tx) => {
    const before = await tx.get("mcpServers", id);
    const unchanged = listed.value.filter(
      (tool) => before?.url === url && before.tools.some((old) => sameValue(old, tool)),
    );
    const fields = {
      name: form.name.trim() || connection.value.serverName || host,
      url,
      headerNames,
      tools: listed.value,
      autoRun: unchanged.map(({ name }) => name).filter((name) => before?.autoRun.includes(name)),
      enabled: true,
    };
    return (await tx.update("mcpServers", id, fields)) ?? tx.put("mcpServers", { id, ...fields });
  });
  await forgetHeaders(store, id, headerNames);
  return ok(server);
}

export async function switchServer(store: Store, id: string, enabled: boolean): Promise<void> {
  await store.write((tx) => tx.update("mcpServers", id, { enabled }));
}

/** Removes a server and its headers, and resolves to the function that brings them back. */
export async function removeServer(store: Store, server: McpServer): Promise<() => Promise<void>> {
  const stored = await store.vault.list(headerId(server.id, ""));
  const values = await Promise.all(stored.map(({ id, origin }) => store.vault.get(id, origin)));
  await store.write((tx) => tx.purge("mcpServers", [server.id]));
  await forgetHeaders(store, server.id, []);
  return async () => {
    for (const [index, { id, origin }] of stored.entries())
      await store.vault.set(id, values[index] ?? "", origin);
    await store.write((tx) => tx.put("mcpServers", server));
  };
}

async function forgetHeaders(
  store: Store,
  serverId: string,
  except: readonly string[],
): Promise<void> {
  const kept = except.map((name) => headerId(serverId, name));
  for (const { id } of await store.vault.list(headerId(serverId, "")))
    if (!kept.includes(id)) await store.vault.delete(id);
}
