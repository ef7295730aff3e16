import { spawn } from "node:child_process";
import { once } from "node:events";

import { pipeline } from "node:stream/promises";
import { createMcpHandler, fromJsonSchema, McpServer } from "@modelcontextprotocol/server";
import { loopbackServer } from "./loopback";

/** The published servers cannot be told to listen on loopback alone, nor to pick a free port. */
const ON_LOOPBACK = `
  import { Server } from "node:http";
  const { listen } = Server.prototype;
  Server.prototype.listen = function () {
    return listen.call(this, 0, "127.0.0.1", () => process.send(this.address().port));
  };
  process.on("disconnect", () => process.exit());`;

/** @modelcontextprotocol/server-everything, which speaks the session-based generation. */
export function everythingServer() {
  return publishedServer("server-everything", "streamableHttp");
}

/** A server that is published as `@modelcontextprotocol/NAME`, run as its command runs it. */
export async function publishedServer(name, ...args) {
  const entry = `node_modules/@modelcontextprotocol/${name}/dist/index.js`;
  const preload = `data:text/javascript,${encodeURIComponent(ON_LOOPBACK)}`;
  // One of its tools reports the environment, so it gets none.
  const child = spawn(process.execPath, ["--import", preload, entry, ...args], {
    env: {},
    stdio: ["ignore", "ignore", "ignore", "ipc"],
  });
  const [port] = await once(child, "message");
  return { url: `http://127.0.0.1:${port}/mcp`, close: () => void child.kill() };
}

/**
 * A server of the 2026-07-28 generation alone. `tools` maps names to functions of `{ text }`, and may
 * change later. With a `token` it demands that bearer token.
 */
export async function statelessServer(tools, { token, cors } = {}) {
  const inputSchema = fromJsonSchema({ type: "object", properties: { text: { type: "string" } } });
  const handler = createMcpHandler(
    () => {
      const server = new McpServer({ name: "Notes", version: "1.0.0" });
      for (const [name, run] of Object.entries(tools))
        server.registerTool(
          name,
          { description: run.description ?? `Runs ${name}`, inputSchema },
          async (args) => ({
            content: [{ type: "text", text: await run(args) }],
          }),
        );
      return server;
    },
    { legacy: "reject" },
  );
  const server = await loopbackServer(
    async ({ method, url, headers, body }, response) => {
      if (token && headers.authorization !== `Bearer ${token}`)
        return response.writeHead(401).end();
      const reply = await handler.fetch(
        new Request(server.url + url, { method, headers, body: body || undefined }),
      );
      await passOn(reply, response);
    },
    { cors },
  );
  return { ...server, url: `${server.url}/mcp` };
}

/** Passes requests on to a server, less the reply header `hide`. Sessions added to `lost` get 404. With
 * `corsHeaders`, named without `Access-Control-`, it sends those and no others. */
export async function relayTo(url, { hide, corsHeaders } = {}) {
  const lost = new Set();
  const relay = await loopbackServer(
    async ({ method, headers, body }, response) => {
      for (const [name, value] of Object.entries(corsHeaders ?? {}))
        response.setHeader(`access-control-${name}`, value);
      if (method === "OPTIONS") return response.writeHead(204).end();
      if (lost.has(headers["mcp-session-id"])) return response.writeHead(404).end();
      try {
        const closed = new AbortController();
        response.on("close", () => closed.abort());
        const init = { method, headers, body: body || undefined, signal: closed.signal };
        await passOn(await fetch(url, init), response, corsHeaders ? "access-control-" : hide);
      } catch {
        response.destroy();
      }
    },
    { cors: !corsHeaders },
  );
  return { ...relay, lost };
}

/** Streams a fetch `Response` into Node's, less the headers that start with `hide`. */
async function passOn(reply, response, hide) {
  const kept = [...reply.headers].filter(([name]) => !hide || !name.startsWith(hide));
  response.writeHead(reply.status, Object.fromEntries(kept)).flushHeaders();
  await pipeline(reply.body ?? [], response).catch(() => {});
}
