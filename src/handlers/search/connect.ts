import {
  failureText,
  SEARCH_SERVICES,
  type SearchKind,
  type SearchService,
  searchServiceName,
} from "../../domain";
import {
  explainUnreachable,
  fail,
  forwardAdvice,
  isObject,
  ok,
  parseJson,
  type Result,
  whyUnreachable,
} from "../../lib";
import { VaultLockedError } from "../../store";
import { CutOffError, download, wholeBody } from "../replies/download";
import { exa } from "./exa";
import { firecrawl } from "./firecrawl";
import { searxng } from "./searxng";
import { type Ask, type Service, ServiceError, textIn } from "./service";
import { tavily } from "./tavily";

export const SERVICES: Record<SearchKind, Service> = { exa, searxng, tavily, firecrawl };

const DETAIL_CHARS = 300;
const CHECK_KEY = "Check its key in Settings → Web.";
const ADVICE: Partial<Record<number, string>> = {
  401: CHECK_KEY,
  402: "Its credits may be used up.",
  404: "Check its address.",
  429: "Wait a little, then try again.",
};

/** Where its paths start. People paste the address of the search page as often as the site's. */
export function addressOf({ kind, url }: SearchService, baseUrl: URL): URL {
  const address = new URL(url ?? SEARCH_SERVICES[kind].url, baseUrl);
  return new URL(address.origin + address.pathname.replace(/(\/search)?\/*$/, ""));
}

export interface Connection {
  service: SearchService;
  baseUrl: URL;
  /** Read for each request, and sent to no other origin: a redirect is not followed. */
  key: () => Promise<string | undefined>;
}

/** Does something with a service. A failure is a sentence that names the service and the cause. */
export async function withService<T>(
  connection: Connection,
  signal: AbortSignal,
  work: (service: Service, ask: Ask) => Promise<T>,
): Promise<Result<T>> {
  const { service } = connection;
  try {
    return ok(await work(SERVICES[service.kind], asker(connection, signal)));
  } catch (error) {
    if (error instanceof ServiceError)
      return fail(`${searchServiceName(service)} ${error.message}`);
    if (error instanceof CutOffError) return fail(failureText(error.failure));
    if (error instanceof VaultLockedError) return fail(error.message);
    throw error;
  }
}

function asker({ service, baseUrl, key: readKey }: Connection, signal: AbortSignal): Ask {
  const base = addressOf(service, baseUrl);
  const { advice = {} } = SERVICES[service.kind];
  return async (path, body) => {
    const key = await readKey();
    if (SEARCH_SERVICES[service.kind].needsKey && !key)
      throw new ServiceError("needs a key. Enter it in Settings → Web.");
    const headers = {
      accept: "application/json, text/event-stream",
      ...(body && { "content-type": "application/json" }),
      ...(key && { authorization: `Bearer ${key}` }),
    };
    const reply = await download(new URL(base.href.replace(/\/$/, "") + path), {
      ...{ method: body ? "POST" : "GET", headers, body: body && JSON.stringify(body) },
      ...{ redirect: "manual", referrerPolicy: "no-referrer", signal },
    });
    if (!reply.ok) {
      if (reply.error) throw new CutOffError(reply.error);
      const why = await whyUnreachable(new URL(base.origin), { signal });
      throw new ServiceError(
        why === "cors"
          ? `answered, but does not let this site read its reply (CORS). ${advice.cors ?? "Pick another service in Settings → Web."} ${forwardAdvice(base.origin)}`
          : `could not be reached. ${explainUnreachable(why, base.host)}`,
      );
    }

    const { status } = reply.value;
    const text = await (await wholeBody(reply.value.body)).text();
    if (status >= 200 && status < 300) return text;
    if (status < 400)
      throw new ServiceError(
        "redirected the request, which is not followed. Use its final address.",
      );
    const said = reasonIn(text)
      ?.replaceAll(key ?? "\0", "[key]")
      .slice(0, DETAIL_CHARS);
    const fix = advice[status] ?? ADVICE[status] ?? "";
    throw new ServiceError(`answered ${status}${said ? ` (${said})` : ""}. ${fix}`.trimEnd());
  };
}

function reasonIn(body: string): string | undefined {
  let value = parseJson(body);
  while (isObject(value)) value = value.detail ?? value.error ?? value.message;
  return textIn(value);
}
