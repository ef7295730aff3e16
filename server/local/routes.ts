import type { IncomingMessage } from "node:http";
import { type AgentSetup, LIMITS, LOCAL_PATHS, type LocalOffer } from "../../src/domain";
import { answerPacked, formatBytes, FORWARD_TYPE } from "../../src/lib";
import { createAgentEndpoint } from "../agents/endpoint";
import { createTabs } from "../agents/tabs";
import { isExposed, isForwarded, isOwnFetch, type Reach } from "../hosts";
import { INERT_HEADERS, jsonReply, readBody, type Reply, textReply } from "../reply";
import { createBridge } from "./bridge";
import type { Program } from "./servers-file";

export interface LocalOptions extends Reach {
  password?: string;
  /** The stdio servers of the `--mcp` file. Nothing else is ever started. */
  programs?: readonly Program[];
  forward?: readonly string[];
  /** How this `whittle` is started on this machine. */
  command?: string[];
}

export interface LocalRoutes {
  /** What `config.json` tells the app. Unset without `--mcp` and `--forward`. */
  offer: LocalOffer | undefined;
  /** For a path that `isLocalPath`, once the password is checked. `trusted` is false beyond loopback without one. */
  answer(
    request: IncomingMessage,
    path: string,
    trusted: boolean,
    gone: AbortSignal,
  ): Promise<Reply>;
  /** Ends the programs. */
  close(): Promise<unknown>;
}

export function isLocalPath(path: string): boolean {
  return path === `/${LOCAL_PATHS.agents}` || path.startsWith("/local/");
}

/** All that reaches beyond the tab, behind one set of guards. */
export function createLocalRoutes(options: LocalOptions): LocalRoutes {
  const { programs = [], forward = [], command = ["whittle"] } = options;
  const bridges = new Map(
    programs.map((program) => [
      LOCAL_PATHS.servers + encodeURIComponent(program.name),
      createBridge(program),
    ]),
  );
  const tabs = createTabs();
  const answerAgent = createAgentEndpoint(tabs);

  function setupFor({ headers }: IncomingMessage): AgentSetup {
    const isHere = !isExposed(options) && !isForwarded(headers);
    return { command: isHere ? command : ["whittle"], hasPassword: options.password !== undefined };
  }

  async function answerApp(
    request: IncomingMessage,
    path: string,
    gone: AbortSignal,
  ): Promise<Reply> {
    const { method, headers } = request;
    const bridge = bridges.get(path);
    if (path === LOCAL_PATHS.agentSetup) return jsonReply(200, setupFor(request));
    // A program outlives its sessions, so there is nothing to end.
    if (bridge && method === "DELETE") return textReply(200, "");
    if (method !== "POST") return textReply(405, "Only POST is served here.", { allow: "POST" });
    const body = await readBody(request, LIMITS.forwardedBytes);
    if (!body)
      return textReply(413, `A request can be at most ${formatBytes(LIMITS.forwardedBytes)}.`);

    if (bridge) return bridge.answer(headers, String(body), gone);
    if (path === LOCAL_PATHS.agentLink) return tabs.link(String(body), gone);
    if (path === LOCAL_PATHS.agentReply) return tabs.takeReply(String(body));
    if (path === LOCAL_PATHS.forward && forward.length > 0)
      return {
        status: 200,
        headers: { ...INERT_HEADERS, "content-type": FORWARD_TYPE },
        body: answerPacked(body, forward, gone),
      };
    return textReply(
      404,
      "Whittle was not started with this. See --mcp and --forward in its help.",
    );
  }

  return {
    offer:
      programs.length + forward.length > 0
        ? { servers: programs.map(({ name }) => name), forward: [...forward] }
        : undefined,
    async answer(request, pathname, trusted, gone) {
      const { headers } = request;
      const path = pathname.slice(1);
      if (!trusted)
        return textReply(
          403,
          "This is off: the server is open beyond loopback with no ACCESS_PASSWORD.",
        );
      if (path !== LOCAL_PATHS.agents)
        return isOwnFetch(headers) && headers.origin !== "null"
          ? answerApp(request, path, gone)
          : textReply(403, "This answers only requests from the app itself.");
      const isFromPage = headers.origin !== undefined || headers["sec-fetch-site"] !== undefined;
      return isFromPage && !isOwnFetch(headers)
        ? textReply(403, "This answers programs that have the token, and no other site.")
        : answerAgent(request, gone);
    },
    close: () => Promise.all([...bridges.values()].map((bridge) => bridge.close())),
  };
}
