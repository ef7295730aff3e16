import { onTestFinished } from "vitest";
import { saveServer } from "../../src/tools";
import { createMcpTools } from "../../src/tools/mcp/mcp-tools";
import { createMcpServers } from "../../src/tools/mcp/requests";
import { testStore } from "../support/store";

export async function closing(starting) {
  const server = await starting;
  onTestFinished(server.close);
  return server;
}

/** A store in which the server at `url` has been saved as "s", if it answered, and the means to call it. */
export async function connected(url, headers = []) {
  const store = await testStore();
  const saved = await saveServer(store, { name: "", url, headers }, "s");
  const servers = createMcpServers(store);
  const tools = createMcpTools(store, servers);
  const refOf = (name) => `mcp:s#${name}`;
  const run = (name, args = {}, context = {}) =>
    tools.run(refOf(name), args, { signal: new AbortController().signal, ...context });
  return { ...saved, store, servers, tools, run, refOf, server: saved.value };
}
