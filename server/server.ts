import { once } from "node:events";
import { createServer, type IncomingMessage } from "node:http";
import type { AddressInfo } from "node:net";
import { type Config, OAUTH_FILES, type RelayOffer } from "../src/domain";
import { fail, messageOf, ok, type Result, VIA } from "../src/lib";
import { type AccessGuard, createAccessGuard, isForReaders } from "./access";
import { clientDocument } from "./client-document";
import type { PageRules } from "./fetch-page";
import { answersTo, isExposed, isForwarded, type Reach } from "./hosts";
import {
  createLocalRoutes,
  isLocalPath,
  type LocalOptions,
  type LocalRoutes,
} from "./local/routes";
import { proxyOff, proxyPage } from "./proxy";
import { serveRelay } from "./relay/endpoint";
import { jsonReply, type Reply, send, textReply } from "./reply";
import { holdsKeys } from "./site-config";
import { createStaticFiles } from "./static-files";

export interface ServerOptions extends Reach, PageRules, LocalOptions {
  port: number;
  /** The folder of the built app. */
  root: string;
  /** Makes the app cross-origin isolated. */
  isolate?: boolean;
  config: Config;
  password?: string;
  /** Lets people without the password open shared links and join live chats. */
  openLinks?: boolean;
}

interface RunningServer {
  url: string;
  close(): Promise<void>;
}

const KEYS_WITHHELD =
  "config.json was withheld: it holds keys, and this server offers none beyond loopback without ACCESS_PASSWORD.";

type Router = (request: IncomingMessage, signal: AbortSignal) => Promise<Reply>;

function createRouter(options: ServerOptions, local: LocalRoutes, guard?: AccessGuard): Router {
  const { config } = options;
  const staticFiles = createStaticFiles(options.root, options.isolate);

  return async (request, signal) => {
    const { headers, method } = request;
    // A platform's probe has no password, and calls the machine by a name of its own.
    if (request.url === "/healthz") return textReply(200, "ok");
    if (!answersTo(headers.host, options))
      return textReply(
        403,
        "This server does not answer to that host name. To add it, start whittle with --allow-host NAME.",
      );
    // Else a page or a model could have the proxy read this server's config.json.
    if (headers.via?.includes(VIA)) return textReply(508, "The proxy does not fetch from Whittle.");
    if (!request.url?.startsWith("/")) return textReply(400, "The path must start with a slash.");
    const url = new URL(`http://localhost${request.url}`);

    if (url.pathname === `/${OAUTH_FILES.document}`) return clientDocument(headers.host ?? "");
    const challenge = await guard?.(request, url);
    if (challenge)
      return options.openLinks && isForReaders(request, url.pathname)
        ? staticFiles(url.pathname, headers)
        : challenge;
    const trusted = guard !== undefined || !(isExposed(options) || isForwarded(headers));
    if (isLocalPath(url.pathname)) return local.answer(request, url.pathname, trusted, signal);
    if (method !== "GET" && method !== "HEAD")
      return textReply(405, "Only GET and HEAD are served.", { allow: "GET, HEAD" });

    switch (url.pathname) {
      case "/config.json": {
        const offered = trusted || !holdsKeys(config) ? config : { problems: [KEYS_WITHHELD] };
        return jsonReply(200, { ...offered, local: trusted ? local.offer : undefined });
      }
      case "/proxy":
        return trusted ? proxyPage(headers, url.searchParams, options, signal) : proxyOff();
      case "/relay":
        return jsonReply(200, { mayOpenRooms: trusted } satisfies RelayOffer);
      case "/login":
        return textReply(303, "You are signed in.", { location: "./" });
      default:
        return staticFiles(url.pathname, headers);
    }
  };
}

/** Listens on exactly the given port. `localhost` means 127.0.0.1. */
export async function startServer(options: ServerOptions): Promise<Result<RunningServer>> {
  const local = createLocalRoutes(options);
  const guard = options.password === undefined ? undefined : createAccessGuard(options.password);
  const route = createRouter(options, local, guard);
  const server = createServer((request, response) => {
    const gone = new AbortController();
    response.once("close", () => gone.abort());
    route(request, gone.signal)
      .then((reply) => send(response, reply))
      .catch((error: unknown) => {
        if (gone.signal.aborted) return;
        console.error(error);
        send(response, textReply(500, "The server failed. Its log has the cause."));
      });
  });

  const closeRelay = serveRelay(server, options, guard);

  const { host } = options;
  try {
    server.listen(options.port, host === "localhost" ? "127.0.0.1" : host.replace(/[[\]]/g, ""));
    await once(server, "listening");
  } catch (error) {
    return fail(explainListenError(error, options));
  }
  const shownHost = host === "0.0.0.0" || host === "[::]" ? "localhost" : host;
  return ok({
    url: `http://${shownHost}:${(server.address() as AddressInfo).port}`,
    async close() {
      server.close().closeAllConnections();
      await Promise.all([once(server, "close"), local.close(), closeRelay()]);
    },
  });
}

function explainListenError(error: unknown, { host, port }: ServerOptions): string {
  switch ((error as NodeJS.ErrnoException).code) {
    case "EADDRINUSE":
      return `Port ${port} is already in use, perhaps by another Whittle. Stop that program, or choose a port with --port. Browsers keep chats for each port apart, so another port starts empty.`;
    case "EACCES":
      return `This user may not listen on port ${port}. Choose one above 1023 with --port.`;
    default:
      return `Could not listen on ${host}:${port} (${messageOf(error)}). Check that --host names this machine.`;
  }
}
