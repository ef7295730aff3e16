import { isObject, listIn } from "../../../lib";
import { leadsToApp } from "../../sandbox/policy";

const MOST_ORIGINS = 40;
/** One host, or all below a domain. A path is passed over, and nothing else can reach the policy. */
const ORIGIN =
  /^(?:(https?|wss?):\/\/)?((?:\*\.(?=[a-z\d-]+\.[a-z]))?[a-z\d-]+(?:\.[a-z\d-]+)*(?::\d{1,5})?)(?:\/\S*)?$/;

/** The origins that an app declares, by what it wants from them. */
export type AppOrigins = Record<"connect" | "resource" | "frame" | "baseUri", string[]>;

/** Reads a resource's `csp`. Whittle's own origin is left out, as it is for a tool. */
export function readOrigins(csp: unknown, appOrigin: string): AppOrigins {
  function read(use: keyof AppOrigins): string[] {
    const origins = listIn(isObject(csp) && csp[`${use}Domains`]).flatMap((entry) => {
      const [, scheme = "https", host] = ORIGIN.exec(String(entry).toLowerCase()) ?? [];
      return host && !coversApp(host, appOrigin) ? `${scheme}://${host}` : [];
    });
    return [...new Set(origins)].slice(0, MOST_ORIGINS);
  }
  return {
    connect: read("connect"),
    resource: read("resource"),
    frame: read("frame"),
    baseUri: read("baseUri"),
  };
}

function coversApp(host: string, appOrigin: string): boolean {
  const { hostname } = new URL(appOrigin);
  const [name = "", port] = host.split(":");
  const meant =
    name.startsWith("*") && hostname.endsWith(name.slice(1)) ? hostname : name.replace("*", "any");
  return leadsToApp(`http://${meant}${port ? `:${port}` : ""}`, appOrigin);
}

/** The app may run whatever code it has, and reach only what it declares and the user has allowed. */
export function appPolicy(declared: AppOrigins, allowed: readonly string[]): string {
  const only = (origins: string[]): string[] =>
    origins.filter((origin) => allowed.includes(origin));
  const orNone = (origins: string[]): string[] => (origins.length > 0 ? origins : ["'none'"]);
  const resources = ["data:", "blob:", ...only(declared.resource)];
  return [
    ["default-src", "'none'"],
    ["script-src", "'unsafe-inline'", "'unsafe-eval'", ...resources],
    ["style-src", "'unsafe-inline'", ...resources],
    ...["img-src", "media-src", "font-src", "worker-src"].map((name) => [name, ...resources]),
    ["connect-src", "data:", "blob:", ...only(declared.connect)],
    // This also governs where the app's own frame may navigate to.
    ["frame-src", ...orNone(only(declared.frame))],
    ["base-uri", ...orNone(only(declared.baseUri))],
    ["form-action", "'none'"],
  ]
    .map((directive) => directive.join(" "))
    .join("; ");
}
