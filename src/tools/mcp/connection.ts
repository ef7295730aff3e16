import {
  type CallToolResult,
  Client,
  StreamableHTTPClientTransport,
  type Tool,
} from "@modelcontextprotocol/client";
import { version } from "../../../package.json";
import { LIMITS, type ToolSpec } from "../../domain";
import { fail, formatBytes, type JsonObject, ok, type Result } from "../../lib";
import { explainFailure, type Trouble } from "./failure";

export interface Endpoint {
  url: string;
  headers: Record<string, string>;
}

export interface McpFailure {
  message: string;
  /** The server has forgotten the session, so the request was not carried out. */
  expired?: boolean;
}

export interface Connection {
  serverName: string | undefined;
  listTools(): Promise<Result<ToolSpec[], McpFailure>>;
  callTool(
    tool: ToolSpec,
    args: JsonObject,
    signal: AbortSignal,
  ): Promise<Result<CallToolResult, McpFailure>>;
  /** Ends the session. Never rejects. */
  close(): Promise<void>;
}

const CONNECT_MS = 15_000;
const SILENCE_MS = 60_000;
/** A result may come twice in one reply, as text and as structured content. */
const MOST_REPLY_BYTES = 2 * LIMITS.toolResultBytes;

/** Opens a Streamable HTTP connection, in the newest generation of the protocol that the server speaks. */
export async function connect(
  { url, headers }: Endpoint,
  signal?: AbortSignal,
): Promise<Result<Connection, McpFailure>> {
  const client = new Client({ name: "whittle", version }, { versionNegotiation: { mode: "auto" } });
  /** The latest request that went wrong. The client's own errors do not always keep the cause. */
  let trouble: Trouble | undefined;
  let overflow = new AbortController();

  const watchedFetch = async (input: string | URL, init?: RequestInit): Promise<Response> => {
    // The optional stream of notifications would hold one of the browser's six connections for good.
    if (init?.method === "GET" && !new Headers(init.headers).has("last-event-id"))
      return new Response(null, { status: 405 });
    const response = await fetch(input, { ...init, credentials: "omit" }).catch(
      (error: unknown) => {
        if (!init?.signal?.aborted) trouble = { kind: "network" };
        throw error;
      },
    );
    if (response.type === "opaqueredirect") trouble = { kind: "redirect" };
    else trouble = response.ok ? undefined : { kind: "status", status: response.status };
    return limited(response, () => {
      overflow.abort(
        new Error(`The result is over the limit of ${formatBytes(LIMITS.toolResultBytes)}.`),
      );
      overflow = new AbortController();
    });
  };
  const transport = new StreamableHTTPClientTransport(new URL(url), {
    requestInit: { headers },
    fetch: watchedFetch,
  });

  async function attempt<T>(
    work: (signal: AbortSignal) => Promise<T>,
    stop?: AbortSignal,
  ): Promise<Result<T, McpFailure>> {
    trouble = undefined;
    const limit = overflow.signal;
    try {
      return ok(await work(AbortSignal.any(stop ? [stop, limit] : [limit])));
    } catch (error) {
      if (stop?.aborted) return fail({ message: "The call was stopped." });
      const seen = trouble as Trouble | undefined;
      const refused = seen?.kind === "status" && [400, 404].includes(seen.status);
      return fail({
        message: await explainFailure({ url, headers }, limit.aborted ? limit.reason : error, seen),
        expired: refused && transport.sessionId !== undefined,
      });
    }
  }

  async function close(): Promise<void> {
    // A server that is gone has no session left to end.
    await transport.terminateSession().catch(() => undefined);
    await client.close().catch(() => undefined);
  }

  const opened = await attempt(
    (signal) => client.connect(transport, { timeout: CONNECT_MS, signal }),
    signal,
  );
  if (!opened.ok) {
    void close();
    return opened;
  }
  const server = client.getServerVersion();
  return ok({
    serverName: server?.title ?? server?.name,
    listTools: () =>
      attempt(async (signal) => {
        const { tools } = await client.listTools(undefined, { timeout: CONNECT_MS, signal });
        return [...new Map(tools.map((tool) => [tool.name, specOf(tool)])).values()];
      }),
    callTool: ({ name, parameters }, args, stop) =>
      attempt(
        (signal) =>
          client.callTool(
            { name, arguments: args },
            {
              signal,
              toolDefinition: { name, inputSchema: { ...parameters, type: "object" } },
              timeout: SILENCE_MS,
              maxTotalTimeout: LIMITS.toolMaxTimeoutMs,
              resetTimeoutOnProgress: true,
              // Servers report progress only to a caller that listens for it.
              onprogress: () => undefined,
            },
          ),
        stop,
      ),
    close,
  });
}

function specOf({ name, title, description, inputSchema }: Tool): ToolSpec {
  const { $schema, ...parameters } = inputSchema as JsonObject;
  return {
    name,
    description: description ?? title ?? "",
    parameters: { properties: {}, ...parameters },
  };
}

function limited(response: Response, onOverflow: () => void): Response {
  if (!response.body || response.status !== 200) return response;
  let size = 0;
  const counter = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, controller) {
      size += chunk.length;
      if (size <= MOST_REPLY_BYTES) return controller.enqueue(chunk);
      onOverflow();
      controller.terminate();
    },
  });
  return new Response(response.body.pipeThrough(counter), response);
}
