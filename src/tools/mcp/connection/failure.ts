import { ProtocolError, SdkHttpError } from "@modelcontextprotocol/client";
import { explainUnreachable, forwardAdvice, messageOf, whyUnreachable } from "../../../lib";
import type { Challenge } from "../contract";
import type { Endpoint } from "../endpoint";
import { STREAM_LOST, Unanswered, Unauthorized } from "./transport";

export interface McpFailure {
  message: string;
  /** The server has forgotten the session. */
  expired?: boolean;
  /** A call was sent, and what became of it is not known. It must not be sent again. */
  mayHaveRun?: boolean;
  challenge?: Challenge;
  /** The access token that a renewal may replace. */
  refusedToken?: string;
  /** The browser kept the server's answer from the page. */
  isHidden?: boolean;
}

const PROTOCOL_HEADERS = [
  "Authorization",
  "Content-Type",
  "Last-Event-ID",
  "Mcp-Method",
  "Mcp-Name",
  "MCP-Protocol-Version",
  "Mcp-Session-Id",
];
const DETAIL_CHARS = 300;
/** A JSON-RPC error is written for its reader, and can hold the last words of a program. */
const SERVER_ERROR_CHARS = 4000;
const MAY_HAVE_RUN = "It may have run, so it was not sent again.";

/** The client wraps some errors in others. */
function causeOf<T>(error: unknown, kind: abstract new (...args: never[]) => T): T | undefined {
  if (error instanceof kind) return error;
  return error instanceof Error ? causeOf(error.cause, kind) : undefined;
}

const detailOf = (error: unknown): string =>
  messageOf(error)
    .replace(/^Error POSTing to endpoint: /, "")
    .slice(0, error instanceof ProtocolError ? SERVER_ERROR_CHARS : DETAIL_CHARS);

function isSessionRefused(error: unknown): boolean {
  const status = causeOf(error, SdkHttpError)?.status;
  return status === 404 || (status === 400 && /session|not initialized/i.test(detailOf(error)));
}

/** Says what went wrong with a request that does no harm if it is repeated, and what to do about it. */
export async function explainFailure(
  { url, headers }: Endpoint,
  error: unknown,
  hasSession: boolean,
): Promise<McpFailure> {
  const { host } = new URL(url);
  const site = globalThis.location?.origin ?? "this site";
  const detail = detailOf(error);

  const refusal = causeOf(error, Unauthorized);
  if (refusal) {
    const { challenge, token } = refusal;
    if (!token && Object.keys(headers).some((name) => /^authorization$/i.test(name)))
      return {
        message: `${host} wants credentials, and refused the Authorization header. Check its value, which is usually "Bearer" and a token, or remove it to sign in instead.`,
      };
    return challenge.isStepUp
      ? {
          message: `${host} needs more permissions: ${challenge.scope ?? "it does not say which"}.`,
          challenge,
        }
      : {
          message: `${host} wants credentials (401). Sign in to it, or give it a key in a header.`,
          challenge,
          refusedToken: token,
        };
  }
  if (causeOf(error, Unanswered)) {
    const reason = await whyUnreachable(new URL(url));
    if (reason !== "cors") return { message: explainUnreachable(reason, host) };
    const allowed = [...new Set([...PROTOCOL_HEADERS, ...Object.keys(headers)])].join(", ");
    return {
      message: `${host} answered, but does not let this site call it (CORS). The server must allow the origin ${site} and the headers ${allowed}, and expose Mcp-Session-Id. ${forwardAdvice(new URL(url).origin)}`,
      isHidden: true,
    };
  }
  if (hasSession && isSessionRefused(error))
    return { message: `${host} has forgotten the session.`, expired: true };

  function explain(status: number | undefined): string {
    if (error instanceof ProtocolError) return detail;
    if (status === undefined) {
      if (/content type|unusable reply/i.test(detail))
        return `${host} answered, but not as an MCP server. The address usually ends in /mcp.`;
      return /timed out|timeout/i.test(detail) ? `${host} did not answer in time.` : detail;
    }
    if (status < 400)
      return `${host} redirects this address, and headers are never sent on. Enter the address that it leads to, perhaps with or without a final slash.`;
    if (status === 403)
      return `${host} refused the request (403). Check its headers, and that it allows the origin ${site}.`;
    if (status === 404 || status === 405)
      return `There is no Streamable HTTP endpoint at this address (${status}). It usually ends in /mcp; the older /sse transport does not work.`;
    if (isSessionRefused(error))
      return `${host} started a session whose id this site cannot read (CORS). The server must send Access-Control-Expose-Headers: Mcp-Session-Id.`;
    return `${host} answered ${status}. ${detail}`;
  }
  return { message: explain(causeOf(error, SdkHttpError)?.status) };
}

/**
 * The same for a tool's call. Only a refused sign-in shows that it did not run. A forgotten session
 * does not: the browser itself resends a request whose connection broke, perhaps to a restarted server.
 */
export async function explainLostCall(
  endpoint: Endpoint,
  error: unknown,
  call: { hasSession: boolean; hasBegun: boolean; headers: readonly string[] },
): Promise<McpFailure> {
  const { host } = new URL(endpoint.url);
  const isLost = error instanceof ProtocolError && error.code === STREAM_LOST;
  const failure = await explainFailure(endpoint, error, call.hasSession);
  const wasAnswered = error instanceof ProtocolError && !isLost;
  if (wasAnswered || (causeOf(error, Unauthorized) && !call.hasBegun)) return failure;

  let cause = failure.message;
  if (isLost || failure.isHidden) cause = `The connection to ${host} broke before the result came.`;
  if (failure.isHidden && call.headers.length > 0)
    cause += ` Or the server does not allow the headers ${call.headers.join(", ")} (CORS).`;
  const message = `${cause.trim().replace(/\.?$/, ".")} ${MAY_HAVE_RUN}`;
  return { message, mayHaveRun: true, expired: failure.expired };
}
