import { isIpAddress } from "../src/lib";

interface CookieJar {
  take(from: URL, setCookie: readonly string[] | undefined): void;
  /** Empty if there are none. */
  headerFor(url: URL): string;
}

const isWithin = (host: string, domain: string): boolean =>
  host === domain || (!isIpAddress(host) && domain.includes(".") && host.endsWith(`.${domain}`));

/** The cookies that one page's redirects set for its next hops. They go when that page is fetched. */
export function createCookieJar(): CookieJar {
  const cookies = new Map<string, { pair: string; goesTo: (url: URL) => boolean }>();
  return {
    take({ hostname }, setCookie = []) {
      for (const line of setCookie) {
        const pair = line.split(";")[0]?.trim() ?? "";
        const domain = /;\s*domain=\.?([^;\s]+)/i.exec(line)?.[1]?.toLowerCase();
        if (!pair.includes("=") || (domain && !isWithin(hostname, domain))) continue;
        const isSecure = /;\s*secure\s*(;|$)/i.test(line);
        cookies.set(`${domain ?? hostname} ${pair.split("=")[0]}`, {
          pair,
          goesTo: (url) =>
            (domain ? isWithin(url.hostname, domain) : url.hostname === hostname) &&
            (!isSecure || url.protocol === "https:"),
        });
      }
    },
    headerFor: (url) =>
      [...cookies.values()].flatMap(({ pair, goesTo }) => (goesTo(url) ? pair : [])).join("; "),
  };
}
