import { packRequest, readFromPort, unpackResponse } from "../../../lib";
import { MAX_BLOCKED_ORIGINS, type Rights } from "../protocol";
import type { Ask } from "./asker";

interface NetworkWatch {
  /** Throws, in words that say what to do, if the policy is going to block the URL. */
  demand: (url: string) => void;
  /** Starts a new call, in which each origin is reported again. */
  forget: () => void;
}

/** The origin that would have to be granted for a URL. Undefined for one that is not on the network. */
function originOf(url: string): string | undefined {
  if (!/^\s*(http|ws)s?:/i.test(url) || !URL.canParse(url)) return undefined;
  return new URL(url).origin.replace(/^ws/, "http");
}

/** Reports the origins that the policy blocks, and puts clear words to fetch's bare "Failed to fetch". */
export function watchNetwork(
  { network: granted, forwarded }: Rights,
  ask: Ask,
  onBlocked: (origin: string) => void,
): NetworkWatch {
  const reported = new Set<string>();
  function blockedOrigin(url: string): string | undefined {
    const origin = originOf(url);
    if (origin === undefined || granted.includes(origin)) return undefined;
    if (!reported.has(origin) && reported.size < MAX_BLOCKED_ORIGINS) {
      reported.add(origin);
      onBlocked(origin);
    }
    return origin;
  }
  function demand(url: string): void {
    const origin = blockedOrigin(url);
    if (origin)
      throw new TypeError(`The sandbox blocked ${origin}: this tool is not allowed to reach it.`);
  }

  addEventListener("securitypolicyviolation", (event) => void blockedOrigin(event.blockedURI));

  const nativeFetch = fetch.bind(globalThis);
  globalThis.fetch = async (input, init) => {
    const url = input instanceof Request ? input.url : String(input);
    demand(url);
    // The request is built first, so that a mistake in `init` keeps its own words.
    const request = new Request(input, init);
    if (forwarded.includes(originOf(url) ?? "")) {
      const packed = await (await packRequest(request)).arrayBuffer();
      const port = (await ask({ op: "forward", packed })) as MessagePort;
      return unpackResponse(readFromPort(port, init?.signal ?? request.signal));
    }
    // Made before the wait, so that its stack names the tool's line.
    const unreachable = new TypeError(
      `Failed to fetch from ${originOf(url) ?? url}. It may be down, may redirect to an origin that is ` +
        "not allowed, or may lack CORS: a tool's requests have the origin null. " +
        `Without CORS, it needs “whittle --forward ${originOf(url) ?? "ORIGIN"}”, or the browser extension.`,
    );
    try {
      return await nativeFetch(request);
    } catch (error) {
      throw error instanceof TypeError ? unreachable : error;
    }
  };

  return { demand, forget: () => reported.clear() };
}
