import type { McpServer, McpTool } from "../../domain";
import { fail, identityOf, newId, ok, sameValue } from "../../lib";
import type { Store } from "../../store";
import type { Listing, Reply } from "./contract";
import { type Endpoint, endpointOf, headerId, scrubberOf, type ServerForm } from "./endpoint";
import { bearerOf, clientSecretId, grantId, renewToken } from "./sign-in/grant";

/** What the user approves of a tool. A flag or an allowance lapses when it changes. */
export function toolIdentity(url: string, { name, description, parameters }: McpTool): string {
  return identityOf([url, name, description, parameters]);
}

/** The flags of the tools that are still what they were. */
function keptFlags(
  before: McpServer | undefined,
  url: string,
  tools: readonly McpTool[],
): string[] {
  const flagged = before?.tools
    .filter(({ name }) => before.autoRun.includes(name))
    .map((tool) => toolIdentity(before.url, tool));
  return tools.filter((tool) => flagged?.includes(toolIdentity(url, tool))).map(({ name }) => name);
}

/** Connects, lists what the server offers, and only then stores it, switched on. */
export async function saveServer(
  store: Store,
  form: ServerForm,
  id = newId(),
  signal = new AbortController().signal,
): Promise<Reply<McpServer>> {
  const endpoint = await endpointOf(store, id, form);
  if (!endpoint.ok) return endpoint;
  const { url } = endpoint.value;
  const { inspect } = await import("./connection/connection");
  const bearer = bearerOf(store, id, url);
  let found = await inspect(endpoint.value, bearer, signal);
  if (!found.ok && found.error.refusedToken) {
    const renewed = await renewToken(store, id, url, found.error.refusedToken);
    if (!renewed.ok) return renewed;
    if (renewed.value) found = await inspect(endpoint.value, bearer, signal);
  }
  if (signal.aborted) return fail("Connecting was cancelled.");
  if (!found.ok) {
    const { message, challenge } = found.error;
    return { ...fail(scrubberOf(endpoint.value, bearer.used)(message)), challenge };
  }
  const { name, listing } = found.value;
  const named = { ...form, name: form.name.trim() || (name ?? "") };
  return ok(await storeServer(store, id, named, endpoint.value, listing));
}

/** Stores a server, switched on. Without a listing it is one that waits for a sign-in. */
export async function storeServer(
  store: Store,
  id: string,
  form: ServerForm,
  { url, headers }: Endpoint,
  listing?: Listing,
): Promise<McpServer> {
  const { origin, host } = new URL(url);
  const headerNames = Object.keys(headers);
  const clientId = form.clientId?.trim() || undefined;
  for (const [name, value] of Object.entries(headers))
    await store.vault.set(headerId(id, name), value, origin);
  const { server, before } = await store.write(async (tx) => {
    const before = await tx.get("mcpServers", id);
    const same = before?.url === url ? before : undefined;
    const { tools = [], prompts, instructions, hasResources } = listing ?? same ?? {};
    const fields = {
      ...{ url, headerNames, clientId, tools, prompts, instructions, hasResources },
      name: form.name.trim() || host,
      autoRun: keptFlags(before, url, tools),
      signsIn: listing ? same?.signsIn : true,
      enabled: true,
    };
    const updated = await tx.update("mcpServers", id, fields);
    return { before, server: updated ?? (await tx.put("mcpServers", { id, ...fields })) };
  });
  const kept = headerNames.map((name) => headerId(id, name));
  const stale = (await store.vault.list(headerId(id, ""))).map((secret) => secret.id);
  if (before && before.url !== url) stale.push(grantId(id));
  if (before && before.clientId !== clientId) stale.push(clientSecretId(id));
  for (const secretId of stale) if (!kept.includes(secretId)) await store.vault.delete(secretId);
  const secret = form.clientSecret?.trim();
  if (clientId && secret) await store.vault.set(clientSecretId(id), secret, origin);
  return server;
}

/** Takes in what the server at `url` offers now. */
export async function followListing(
  store: Store,
  id: string,
  url: string,
  listing: Listing,
): Promise<void> {
  await store.write(async (tx) => {
    const before = await tx.get("mcpServers", id);
    if (before?.url !== url || sameValue(before, { ...before, ...listing })) return;
    await tx.update("mcpServers", id, {
      ...listing,
      autoRun: keptFlags(before, url, listing.tools),
    });
  });
}

export async function switchServer(store: Store, id: string, enabled: boolean): Promise<void> {
  await store.write((tx) => tx.update("mcpServers", id, { enabled }));
}

/** Removes a server and its secrets, and resolves to the function that brings them back. */
export async function removeServer(store: Store, server: McpServer): Promise<() => Promise<void>> {
  const own = [grantId(server.id), clientSecretId(server.id)];
  const stored = (await store.vault.list()).filter(
    ({ id }) => id.startsWith(headerId(server.id, "")) || own.includes(id),
  );
  const values = await Promise.all(stored.map(({ id, origin }) => store.vault.get(id, origin)));
  await store.write((tx) => tx.purge("mcpServers", [server.id]));
  for (const { id } of stored) await store.vault.delete(id);
  return async () => {
    for (const [index, { id, origin }] of stored.entries())
      await store.vault.set(id, values[index] ?? "", origin);
    await store.write((tx) => tx.put("mcpServers", server));
  };
}
