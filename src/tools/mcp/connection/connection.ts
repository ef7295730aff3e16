import {
  type CallToolResult,
  Client,
  discoverOAuthProtectedResourceMetadata,
  type GetPromptResult,
  type ReadResourceResult,
  type RequestOptions,
} from "@modelcontextprotocol/client";
import { version } from "../../../../package.json";
import type { ToolSpec } from "../../../domain";
import { fail, type JsonObject, ok, pause, type Result } from "../../../lib";
import type { Caller, Listing, Resource, ResourceContents } from "../contract";
import type { Endpoint } from "../endpoint";
import type { Bearer } from "../sign-in/grant";
import { oauthFetch } from "../sign-in/token-requests";
import { exchange, type Line } from "./exchanges";
import { explainFailure, type McpFailure } from "./failure";
import { createListening } from "./listening";
import { mendReply, readListing, readResources } from "./listing";
import { paramHeaders } from "./param-headers";
import { Transport } from "./transport";
import { elicit, type Waiting } from "./waiting";

type Outcome<T> = Promise<Result<T, McpFailure>>;

export interface Connection {
  serverName: string | undefined;
  /** Makes sure of the session, and listens to the server during the work. The requests below belong in it. */
  use<T>(caller: Caller, work: () => Outcome<T>): Outcome<T>;
  list(signal?: AbortSignal): Outcome<Listing>;
  callTool(tool: ToolSpec, args: JsonObject, caller: Caller): Outcome<CallToolResult>;
  listResources(caller: Caller): Outcome<Resource[]>;
  readResource(uri: string, caller: Caller): Outcome<ResourceContents>;
  getPrompt(name: string, args: JsonObject, caller: Caller): Outcome<GetPromptResult["messages"]>;
  /** Ends the session. Never rejects. */
  close(): Promise<void>;
}

const REPLY_MS = 15_000;
/** The `whittle` command may have to download a server before it can start it. */
const STARTING_MS = 120_000;
const PING_MS = 5000;
/** A result waits this long for a list that is being read, so that the model's next request has it. */
const FOLLOWING_MS = 3000;
const CAPABILITIES = {
  elicitation: { form: {}, url: {} },
  extensions: { "io.modelcontextprotocol/ui": { mimeTypes: ["text/html;profile=mcp-app"] } },
};

/** Opens a Streamable HTTP connection, in the newest generation of the protocol that the server speaks. */
export async function connect(
  endpoint: Endpoint,
  bearer: Bearer,
  { signal, onListing }: { signal?: AbortSignal; onListing?: (listing: Listing) => Promise<void> },
): Outcome<Connection> {
  const { origin, host } = new URL(endpoint.url);
  const client = new Client(
    { name: "whittle", title: "Whittle", version },
    { capabilities: CAPABILITIES, versionNegotiation: { mode: "auto" } },
  );
  const waiting = new Map<string, Waiting>();
  const transport = new Transport(endpoint, bearer, (id) => waiting.get(id));
  const ownName = (): string | undefined =>
    client.getServerVersion()?.title ?? client.getServerVersion()?.name;
  const hasSession = (): boolean => transport.sessionId !== undefined;
  // A server can give itself any name, so a question shows its host too.
  const serverName = (): string => `${ownName() ?? "The server"} (${host})`;
  const line: Line = { client, endpoint, waiting, hasSession, serverName };
  client.setRequestHandler("elicitation/create", ({ params }) =>
    elicit([...waiting.values()], serverName(), params),
  );

  async function attempt<T>(
    work: (options: RequestOptions) => Promise<T>,
    stop?: AbortSignal,
  ): Outcome<T> {
    try {
      return ok(await work({ timeout: REPLY_MS, signal: stop }));
    } catch (error) {
      if (stop?.aborted) return fail({ message: "The call was stopped." });
      return fail(await explainFailure(endpoint, error, hasSession()));
    }
  }
  const list: Connection["list"] = (stop) =>
    attempt((options) => readListing(client, options), stop);

  let following = Promise.resolve();
  let isDue = false;
  /** Reads the lists again, once for any number of changes that come while it waits its turn. */
  function follow(): void {
    if (isDue) return;
    isDue = true;
    following = following
      .then(async () => {
        isDue = false;
        const listed = await list();
        if (listed.ok) await onListing?.(listed.value);
      })
      .catch(console.error);
  }
  if (onListing)
    for (const kind of ["tools", "prompts"] as const)
      client.setNotificationHandler(`notifications/${kind}/list_changed`, follow);

  const listening = createListening(origin, async (stop) => {
    if (hasSession()) return transport.listen(stop);
    const { tools, prompts } = client.getServerCapabilities() ?? {};
    if (!tools?.listChanged && !prompts?.listChanged) throw new Error("Its lists never change.");
    const filter = {
      toolsListChanged: tools?.listChanged,
      promptsListChanged: prompts?.listChanged,
    };
    return { ended: (await client.listen(filter, { signal: stop })).closed };
  });

  async function close(): Promise<void> {
    listening.stop();
    // A server that is gone has no session left to end.
    await transport.terminateSession().catch(() => undefined);
    await client.close().catch(() => undefined);
  }

  const timeout = origin === globalThis.location?.origin ? STARTING_MS : REPLY_MS;
  const opened = await attempt(() => client.connect(transport, { timeout, signal }), signal);
  if (!opened.ok) {
    void close();
    return opened;
  }
  const deliver = transport.onmessage;
  transport.onmessage = (message) => deliver?.(mendReply(message));
  let isNew = true;

  return ok({
    serverName: ownName(),
    async use(caller, work) {
      // A call is never sent twice, so a session that has expired must be found out before it.
      if (hasSession() && !isNew) {
        const ping = await attempt(
          (options) => client.ping({ ...options, timeout: PING_MS }),
          caller.signal,
        );
        if (!ping.ok && (ping.error.expired ?? ping.error.challenge)) return ping;
      }
      isNew = false;
      return listening.during(async (hasMissed) => {
        const reply = await work();
        if (hasMissed && reply.ok) follow();
        await Promise.race([following, pause(FOLLOWING_MS, caller.signal)]);
        return reply;
      });
    },
    list,
    callTool({ name, parameters }, args, caller) {
      const headers = client.getProtocolEra() === "modern" ? paramHeaders(parameters, args) : {};
      const params = { name, arguments: args };
      return exchange(line, { method: "tools/call", params, headers }, caller);
    },
    listResources: (caller) => attempt((options) => readResources(client, options), caller.signal),
    async readResource(uri, caller) {
      const request = { method: "resources/read", params: { uri } } as const;
      const reply = await exchange<ReadResourceResult>(line, request, caller);
      return reply.ok ? ok(reply.value.contents) : reply;
    },
    async getPrompt(name, args, caller) {
      const request = { method: "prompts/get", params: { name, arguments: args } } as const;
      const reply = await exchange<GetPromptResult>(line, request, caller);
      return reply.ok ? ok(reply.value.messages) : reply;
    },
    close,
  });
}

/** Connects only to learn the server's name and what it offers. */
export async function inspect(
  endpoint: Endpoint,
  bearer: Bearer,
  signal: AbortSignal,
): Outcome<{ name: string | undefined; listing: Listing }> {
  const opened = await connect(endpoint, bearer, { signal });
  const listed = opened.ok ? await opened.value.list(signal) : opened;
  if (opened.ok) void opened.value.close();
  if (listed.ok)
    return ok({ name: opened.ok ? opened.value.serverName : "", listing: listed.value });
  if (!listed.error.isHidden || bearer.used.size > 0) return listed;
  // Many servers send CORS headers with everything but their 401.
  return discoverOAuthProtectedResourceMetadata(endpoint.url, undefined, oauthFetch).then(
    () => {
      const message = `This server seems to want a sign-in. If that does not help: ${listed.error.message}`;
      return fail({ message, challenge: {} });
    },
    () => listed,
  );
}
