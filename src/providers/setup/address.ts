import { type Preset, presetOf, type Protocol } from "../../domain";
import { fail, isPrivateHost, ok, type Result } from "../../lib";

const ENDPOINT_SUFFIX =
  /\/(chat\/completions|completions|responses|messages|models(\/[^/]+:\w+)?)$/i;
const KEY_PARAMETER = /^(api[-_]?key|key|token|access_token)$/i;

/**
 * The URL that endpoints are appended to, from an address as people paste it: with or without a
 * scheme, a version, a closing slash or the endpoint itself.
 */
export function resolveBaseUrl(provider: {
  baseUrl: string;
  protocol: Protocol;
  preset?: string;
}): Result<URL> {
  const preset = presetOf(provider);
  const parsed = parseAddress(provider.baseUrl, addressExample(preset));
  if (!parsed.ok) return parsed;
  const url = parsed.value;
  const pasted = url.pathname.replace(/\/{2,}/g, "/").replace(/\/$/, "");
  let path = pasted.replace(ENDPOINT_SUFFIX, "");

  if (preset?.id === "azure" && /^$|^\/openai(\/deployments\/.*)?$/.test(path)) {
    path = "/openai/v1";
    url.searchParams.delete("api-version");
  } else if (preset?.id === "azure" && /^\/api\/projects\/[^/]+(\/openai)?$/.test(path)) {
    path = `${path.replace(/(?<!projects)\/openai$/, "")}/openai/v1`;
    url.searchParams.delete("api-version");
  } else if (preset?.id === "ollama" && /^\/api(\/(chat|generate|tags))?$/.test(path)) {
    path = "/v1";
  } else if (pasted === "" && preset?.baseUrl && preset.protocol === provider.protocol) {
    path = new URL(preset.baseUrl).pathname;
  } else if (path === pasted && lacksVersion(path, provider.protocol)) {
    path += provider.protocol === "gemini" ? "/v1beta" : "/v1";
  }
  url.pathname = path;
  url.hash = "";
  url.searchParams.delete("alt");
  return ok(url);
}

/** The SDKs of Anthropic and Gemini add the version themselves, so their base URLs circulate without it. */
function lacksVersion(path: string, protocol: Protocol): boolean {
  return protocol.startsWith("openai") ? path === "" : !/\/v\d\w*(\/|$)/.test(path);
}

export function addressExample(preset: Preset | undefined): string {
  return preset?.addressExample ?? preset?.baseUrl ?? "https://api.example.com/v1";
}

function parseAddress(address: string, example: string): Result<URL> {
  const text = address.trim().replace(/^["'<]|["'>]$/g, "");
  if (!text) return fail(`Enter the address, such as ${example}.`);
  const hasScheme = /^[a-z][\w+.-]*:\/\//i.test(text);
  const full = hasScheme ? text : `http://${text}`;
  if (/\s|^\//.test(text) || !URL.canParse(full))
    return fail(`This is not a web address. It should look like ${example}.`);
  const url = new URL(full);
  if (!hasScheme && !isPrivateHost(url.hostname)) url.protocol = "https:";
  if (!/^https?:$/.test(url.protocol))
    return fail("The address must start with https:// or http://.");
  const names = [...url.searchParams.keys()];
  if (url.username || url.password || names.some((name) => KEY_PARAMETER.test(name)))
    return fail(
      "The address holds a key or password. Move it to the key field, which is encrypted.",
    );
  return ok(url);
}

/** `path` below `base`, with the queries of both. */
export function endpointUrl(base: URL, path: string): URL {
  const [pathname = "", query] = path.replace(/^\/+/, "").split("?", 2);
  const url = new URL(base);
  url.pathname = `${base.pathname.replace(/\/$/, "")}/${pathname}`;
  for (const [name, value] of new URLSearchParams(query)) url.searchParams.set(name, value);
  return url;
}
