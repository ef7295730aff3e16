import { type Failure, phrase } from "../../domain";
import { fail, fetchService, ok, parseJson, readStart, type Result } from "../../lib";
import { endpointUrl } from "../setup/address";
import { connect, type Connection, headersFor } from "../setup/connection";
import { type ProviderSources, usableProvider } from "../setup/provider-list";
import { diagnose } from "./network-error";
import { readError, type Setback } from "./provider-error";

const ERROR_BODY_BYTES = 256 * 1024;

const STOPPED: Failure = { kind: "other", message: phrase("turn.request-stopped") };

/** An authenticated request to a path below the base URL. It never rejects, and follows no redirect. */
export async function send(
  connection: Connection,
  path: string,
  init: RequestInit = {},
): Promise<Result<Response, Setback>> {
  const headers = new Headers(init.headers);
  try {
    for (const [name, value] of Object.entries(headersFor(connection))) headers.set(name, value);
  } catch {
    return fail({ failure: unsendableKey(connection) });
  }
  // A redirect would carry a key in a custom header to whichever host it names.
  const request: RequestInit = { ...init, headers, redirect: "manual", cache: "no-store" };
  const response = await fetchService(endpointUrl(connection.base, path), request).catch(() =>
    init.signal?.aborted ? STOPPED : diagnose(connection, request),
  );
  if (!(response instanceof Response)) return fail({ failure: response });
  if (response.ok) return ok(response);
  if (response.type === "opaqueredirect" || (response.status >= 300 && response.status < 400))
    return fail({ failure: redirected(connection) });
  const text = new TextDecoder().decode(await readStart(response.body, ERROR_BODY_BYTES));
  return fail(readError(connection, parseJson(text) ?? text, response));
}

/** For work other than chat, such as speech and images: `send` to an enabled provider by its id. */
export async function providerFetch(
  sources: ProviderSources,
  providerId: string,
  path: string,
  init?: RequestInit,
): Promise<Result<Response, Failure>> {
  const provider = await usableProvider(sources, providerId);
  if (!provider.ok) return provider;
  const connection = await connect(sources.store, provider.value);
  if (!connection.ok) return connection;
  const response = await send(connection.value, path, init);
  return response.ok ? response : fail(response.error.failure);
}

function unsendableKey({ name }: Connection): Failure {
  return {
    kind: "bad-key",
    message: phrase("provider.unsendable-key", { name }),
    fix: phrase("provider.paste-key"),
  };
}

function redirected({ name, base }: Connection): Failure {
  return {
    kind: "other",
    message: phrase("provider.redirected", { name, host: base.host }),
    fix: phrase("provider.enter-final-address"),
  };
}
