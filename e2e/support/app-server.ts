import { fileURLToPath } from "node:url";
import { startServer } from "../../server/server";
import { DEFAULT_CONFIG } from "../../src/domain/site/config";
import { isLoopbackHost } from "../../src/lib/network/ip-address";

/**
 * Serves the production build with the real server on a free loopback port. Its proxy reaches
 * loopback addresses and nothing else, and looks up no names.
 */
export async function serveApp(options = {}) {
  const server = await startServer({
    root: fileURLToPath(new URL("../../dist", import.meta.url)),
    host: "127.0.0.1",
    port: 0,
    allowedHosts: [],
    config: DEFAULT_CONFIG,
    mayContact: isLoopbackHost,
    resolve: async (name) => (name === "localhost" ? [{ address: "127.0.0.1", family: 4 }] : []),
    ...options,
  });
  if (!server.ok) throw new Error(server.error);
  return server.value;
}
