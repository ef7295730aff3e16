import { createHash, randomUUID } from "node:crypto";
import { loopbackServer } from "./loopback";

const json = (response, status, body, headers) =>
  response
    .writeHead(status, { "content-type": "application/json", ...headers })
    .end(JSON.stringify(body));

export const textResult = (text) => ({ content: [{ type: "text", text }] });

/**
 * A session-based MCP server that a test can break. `results` maps methods to results, or to functions
 * of `(params, exchange)`. One that returns nothing has used `exchange.response` itself. `guard` can
 * answer any request first, and says so by returning something. `calls` has every call that it took on.
 */
export async function scriptedServer({ results = {}, guard, handshake, ...options } = {}) {
  const sessions = new Set();
  const calls = [];
  const all = {
    ping: {},
    "tools/list": { tools: [{ name: "pay", inputSchema: { type: "object" } }] },
    "tools/call": textResult("Paid"),
    ...results,
  };
  const server = await loopbackServer(async (request, response) => {
    response.setHeader("access-control-expose-headers", "*");
    const { id, method, params } = request.body.startsWith("{") ? JSON.parse(request.body) : {};
    if (guard?.(request, response, method)) return;
    const reply = (result, headers) => json(response, 200, { jsonrpc: "2.0", id, result }, headers);
    if (method === "initialize") {
      const session = randomUUID();
      sessions.add(session);
      const serverInfo = { name: "Bank", version: "1" };
      return reply(
        { protocolVersion: "2025-11-25", capabilities: { tools: {} }, serverInfo, ...handshake },
        { "mcp-session-id": session },
      );
    }
    if (!sessions.has(request.headers["mcp-session-id"])) return response.writeHead(404).end();
    if (request.method !== "POST") return response.writeHead(405).end();
    if (id === undefined || !method) return response.writeHead(202).end();
    if (method === "tools/call") calls.push(params);
    if (!(method in all))
      return json(response, 200, { jsonrpc: "2.0", id, error: { code: -32601, message: "No" } });

    /** Sends one event, and resolves once it has left. */
    function emit(message, fields = "") {
      if (!response.headersSent) response.writeHead(200, { "content-type": "text/event-stream" });
      const data = message ? JSON.stringify({ jsonrpc: "2.0", ...message }) : "";
      return new Promise((resolve) => response.write(`${fields}data: ${data}\n\n`, resolve));
    }
    const given = all[method];
    const result =
      typeof given === "function" ? await given(params, { response, emit, sessions }) : given;
    if (!result) return;
    if (!response.headersSent) return reply(result);
    await emit({ id, result });
    response.end();
  }, options);
  return { ...server, url: `${server.url}/mcp`, sessions, calls, results: all };
}

/**
 * A `scriptedServer` behind OAuth, with its issuer. A refresh token works once. Tests change `rules`:
 * `metadata` and `answer` are laid over the issuer's metadata and over its answer to a sign-in.
 */
export async function protectedServer(options) {
  const rules = { metadata: {}, answer: {}, callScope: "read", tokenCors: true, tokenStatus: 200 };
  const [codes, access, refresh] = [new Map(), new Map(), new Map()];
  const issuer = await loopbackServer(({ url, body }, response) => {
    const { pathname, searchParams: query } = new URL(url, issuer.url);
    if (pathname === "/.well-known/oauth-authorization-server")
      return json(response, 200, {
        issuer: issuer.url,
        authorization_endpoint: `${issuer.url}/authorize`,
        token_endpoint: `${issuer.url}/token`,
        registration_endpoint: `${issuer.url}/register`,
        response_types_supported: ["code"],
        authorization_response_iss_parameter_supported: true,
        ...rules.metadata,
      });
    if (pathname === "/register")
      return json(response, 201, { ...JSON.parse(body), client_id: "new" });
    if (pathname === "/authorize") {
      const code = randomUUID();
      codes.set(code, query);
      const answer = { code, state: query.get("state"), iss: issuer.url, ...rules.answer };
      const location = `${query.get("redirect_uri")}?${new URLSearchParams(answer)}`;
      return response.writeHead(302, { location }).end();
    }
    if (pathname !== "/token") return response.writeHead(404).end();
    if (!rules.tokenCors) response.removeHeader("access-control-allow-origin");
    if (rules.tokenStatus !== 200) return response.writeHead(rules.tokenStatus).end();
    const form = new URLSearchParams(body);
    const asked = codes.get(form.get("code")) ?? refresh.get(form.get("refresh_token"));
    codes.delete(form.get("code"));
    refresh.delete(form.get("refresh_token"));
    const proof = createHash("sha256")
      .update(form.get("code_verifier") ?? "")
      .digest("base64url");
    if (!asked || (form.has("code") && proof !== asked.get("code_challenge")))
      return json(response, 400, { error: "invalid_grant" });
    const [access_token, refresh_token] = [randomUUID(), randomUUID()];
    access.set(access_token, asked.get("scope").split(" "));
    refresh.set(refresh_token, asked);
    json(response, 200, { access_token, refresh_token, token_type: "Bearer" });
  });

  const server = await scriptedServer({
    ...options,
    guard({ url, headers }, response, method) {
      const about = { resource: server.url, authorization_servers: [issuer.url] };
      if (url.startsWith("/.well-known/"))
        return json(response, 200, { ...about, scopes_supported: ["read"] });
      const scopes = access.get(headers.authorization?.slice("Bearer ".length));
      const where = `resource_metadata="${new URL("/.well-known/resource", server.url)}"`;
      if (!scopes) return json(response, 401, {}, { "www-authenticate": `Bearer ${where}` });
      if (method !== "tools/call" || scopes.includes(rules.callScope)) return undefined;
      const lack = `Bearer error="insufficient_scope", scope="${rules.callScope}", ${where}`;
      return json(response, 403, {}, { "www-authenticate": lack });
    },
  });
  const close = () => Promise.all([server.close(), issuer.close()]);
  return { ...server, issuer, rules, access, refresh, close };
}
