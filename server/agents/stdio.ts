import type { Server } from "@modelcontextprotocol/server";
import { serveStdio } from "@modelcontextprotocol/server/stdio";
import { LOCAL_PATHS, PASSWORD_HEADER } from "../../src/domain";
import { fail, isObject, type JsonObject, ok, parseJson, type Result } from "../../src/lib";
import { type Environment, sitePassword, unquoted } from "../environment";
import { createAgentServer } from "./agent-server";
import { sessionFor } from "./endpoint";
import type { Ask } from "./tabs";

const WATCH_MS = 3000;

/** `whittle mcp`: serves on stdin and stdout until they close, and passes each request to the Whittle at `address`. */
export function serveAgentOverStdio(address: URL, env: Environment): Result<undefined> {
  const token = unquoted(env.WHITTLE_TOKEN);
  if (!/^[\w-]+$/.test(token))
    return fail(
      "“whittle mcp” needs WHITTLE_TOKEN. Copy its configuration from Settings → Other agents.",
    );
  const ask = askOverHttp(address, token, sitePassword(env));
  serveStdio(() => {
    const server: Server = createAgentServer(
      watchingLists(ask, (method) =>
        method === "tools/list" ? server.sendToolListChanged() : server.sendPromptListChanged(),
      ),
      { listChanged: true },
    );
    return server;
  });
  return ok(undefined);
}

/** An agent often starts before the tab is open, and lists only once. So a list that it asked for is watched from then on. */
function watchingLists(ask: Ask, announce: (method: string) => Promise<void>): Ask {
  const given = new Map<string, string>();
  return async (request, signal) => {
    const answer = await ask(request, signal);
    const { method } = request;
    if (!method.endsWith("/list")) return answer;
    const look = async (): Promise<void> => {
      const now = await ask(request, AbortSignal.timeout(WATCH_MS));
      // A tab that is only reloading should not take the tools away.
      if (now.ok && JSON.stringify(now) !== given.get(method)) {
        given.set(method, JSON.stringify(now));
        await announce(method).catch(() => undefined);
      }
    };
    if (!given.has(method)) setInterval(() => void look(), WATCH_MS).unref();
    given.set(method, JSON.stringify(answer));
    return answer;
  };
}

function askOverHttp(address: URL, token: string, given: string | undefined): Ask {
  const password = Buffer.from(unquoted(given)).toString("latin1");
  /** Asking again with a wrong password would use up the guesses of everyone at this address. */
  let isRefused = false;
  const refusal = fail(
    `${address.href} needs its password. Set ACCESS_PASSWORD to it in this agent's configuration.`,
  );

  return async ({ method, params, client }, signal) => {
    if (isRefused) return refusal;
    const headers = {
      ...{ accept: "application/json, text/event-stream", "content-type": "application/json" },
      ...{ authorization: `Bearer ${token}`, ...sessionFor(client) },
      ...(password && { [PASSWORD_HEADER]: password }),
    };
    const body = JSON.stringify({ jsonrpc: "2.0", id: 1, method, params });
    let response: Response;
    let text: string;
    try {
      const url = new URL(LOCAL_PATHS.agents, address);
      response = await fetch(url, { method: "POST", headers, body, signal, redirect: "manual" });
      text = await response.text();
    } catch {
      return fail(
        `No Whittle tab can be reached, since nothing answers at ${address.href}. Start “whittle”, and open it in the browser.`,
      );
    }
    const reply = parseJson([...text.matchAll(/^data: ?([^\n]*)/gm)].at(-1)?.[1] ?? text);
    const { result, error }: JsonObject = isObject(reply) ? reply : {};
    if (isObject(result)) return ok(result);
    if (isObject(error)) return fail(String(error.message));
    isRefused = response.status === 401;
    if (isRefused) return refusal;
    const isWords = response.headers.get("content-type")?.startsWith("text/plain");
    return fail(
      `${address.href} answered ${response.status}. ${isWords ? text.slice(0, 300) : "It must be served by the whittle command."}`,
    );
  };
}
