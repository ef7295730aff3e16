import type { McpServer } from "../../domain";
import { fail, messageOf, ok, type Result, sameValue } from "../../lib";
import type { Store } from "../../store";
import type { Scrub } from "../sandbox/scrub";
import type { Connection } from "./connection/connection";
import type { McpFailure } from "./connection/failure";
import type { Caller, Challenge, Reply, SignInQuestion } from "./contract";
import { type Endpoint, endpointOf, formOf, scrubberOf } from "./endpoint";
import { followListing } from "./servers";
import { type Bearer, bearerOf, renewToken, signedInAt } from "./sign-in/grant";

/** A server that refuses this many sign-ins for one request will refuse the next too. */
const MOST_SIGN_INS = 2;

interface Session {
  endpoint: Endpoint;
  bearer: Bearer;
  opening: Promise<Result<Connection, McpFailure>>;
  users: number;
}

type Work<T> = (connection: Connection, server: McpServer) => Promise<Result<T, McpFailure>>;

/** Does work on a server's connection, which is opened, renewed or signed in to as needed. */
export type UseServer = <T>(serverId: string, caller: Caller, work: Work<T>) => Promise<Reply<T>>;

export function createSessions(store: Store): UseServer {
  const sessions = new Map<string, Session>();

  function open(id: string, endpoint: Endpoint): Session {
    const bearer = bearerOf(store, id, endpoint.url);
    const opening = import("./connection/connection")
      .then(({ connect }) =>
        connect(endpoint, bearer, {
          onListing: (listing) => followListing(store, id, endpoint.url, listing),
        }),
      )
      .catch((error: unknown) => fail({ message: messageOf(error) }));
    return { endpoint, bearer, opening, users: 0 };
  }

  /** A session that is given up is closed only after its last request. */
  function closeIfUnused(id: string, session: Session): void {
    if (session.users === 0 && sessions.get(id) !== session)
      void session.opening.then((opened) => (opened.ok ? opened.value.close() : undefined));
  }

  async function attempt<T>(
    server: McpServer,
    endpoint: Endpoint,
    caller: Caller,
    work: Work<T>,
  ): Promise<Result<T, McpFailure>> {
    const { id } = server;
    const known = sessions.get(id);
    const session = known && sameValue(known.endpoint, endpoint) ? known : open(id, endpoint);
    sessions.set(id, session);
    if (known && known !== session) closeIfUnused(id, known);
    session.users++;
    try {
      const opened = await session.opening;
      const reply = opened.ok
        ? await opened.value.use(caller, () => work(opened.value, server))
        : opened;
      const isOver = !opened.ok || (!reply.ok && reply.error.expired);
      if (isOver && sessions.get(id) === session) sessions.delete(id);
      const scrub = scrubberOf(endpoint, session.bearer.used);
      return reply.ok
        ? ok(scrubbed(reply.value, scrub) as T)
        : fail({ ...reply.error, message: scrub(reply.error.message) });
    } finally {
      session.users--;
      closeIfUnused(id, session);
    }
  }

  /** Resolves to whether there are new tokens to try. */
  async function askToSignIn(
    { id, name, url }: McpServer,
    challenge: Challenge,
    usedAt: number,
    { askUser, whileIdle = (wait) => wait() }: Caller,
  ): Promise<boolean> {
    if (!askUser) return false;
    const question: SignInQuestion = {
      kind: "mcp-sign-in",
      serverId: id,
      serverName: name,
      challenge,
      signedInAt: usedAt,
    };
    const answer = await whileIdle(() => askUser(question));
    // The call was approved for that address.
    return answer?.signedIn === true && (await store.read.get("mcpServers", id))?.url === url;
  }

  async function use<T>(id: string, caller: Caller, work: Work<T>): Promise<Reply<T>> {
    const server = await store.read.get("mcpServers", id);
    if (!server?.enabled) return fail("This MCP server is switched off, or has been removed.");
    const endpoint = await endpointOf(store, id, formOf(server));
    if (!endpoint.ok) return endpoint;

    for (const tried = { reopen: false, renew: false, signIns: 0 }; ;) {
      // An expired token is renewed here, so that the date is that of the one which is sent.
      await bearerOf(store, id, server.url).get();
      const usedAt = await signedInAt(store, id);
      const reply = await attempt(server, endpoint.value, caller, work);
      if (reply.ok) return reply;
      const { message, mayHaveRun, expired, challenge, refusedToken } = reply.error;
      if (mayHaveRun || caller.signal.aborted) return fail(message);
      if (expired && !tried.reopen) {
        tried.reopen = true;
        continue;
      }
      if (refusedToken && !tried.renew) {
        tried.renew = true;
        const renewed = await renewToken(store, id, server.url, refusedToken);
        if (!renewed.ok) return renewed;
        if (renewed.value) continue;
      }
      const mayAsk = challenge && tried.signIns++ < MOST_SIGN_INS;
      if (!mayAsk || !(await askToSignIn(server, challenge, usedAt, caller)))
        return { ...fail(message), challenge };
      tried.reopen = false;
    }
  }

  return (id, caller, work) =>
    new Promise((resolve) => {
      const { signal } = caller;
      const stop = (): void => resolve(fail("The call was stopped."));
      if (signal.aborted) return stop();
      signal.addEventListener("abort", stop);
      void use(id, caller, work)
        .catch((error: unknown) => fail(messageOf(error)))
        .then(resolve)
        .finally(() => signal.removeEventListener("abort", stop));
    });
}

/** Every text in a reply, but not the base64 of its media, which a replacement would break. */
function scrubbed(value: unknown, scrub: Scrub): unknown {
  if (typeof value === "string") return scrub(value);
  if (Array.isArray(value)) return value.map((item) => scrubbed(item, scrub));
  if (typeof value !== "object" || value === null) return value;
  const { type, uri } = value as Record<string, unknown>;
  const bytes = type === "image" || type === "audio" ? "data" : uri === undefined ? "" : "blob";
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [
      scrub(key),
      key === bytes ? item : scrubbed(item, scrub),
    ]),
  );
}
