import { presetOf, type Protocol } from "../../../domain";
import { fail, ok, type Result } from "../../../lib";
import { type Credentials, type Provider, resolveBaseUrl } from "../../../providers";

/** A provider's form, as typed. */
export interface ProviderDraft {
  name: string;
  protocol: Protocol;
  address: string;
  /** Undefined keeps the stored key. */
  key?: string;
  models: string;
  headers: string;
}

export type DraftErrors = Partial<Record<"address" | "key" | "headers", string>>;

export interface ReadDraft {
  provider: Provider;
  base: URL;
  key?: string;
  headers: Record<string, string>;
}

/** Stands for a header's stored value, which is never shown. */
const KEPT_VALUE = "••••••••";
const HEADER_LINE = /^([\w!#$%&'*+.^`|~-]+)\s*:\s*(\S.*)$/;
const SENDABLE = /^[ -~]*$/;
const BROWSER_HEADERS =
  /^(cookie|host|origin|referer|user-agent|connection|content-length|sec-.*|proxy-.*)$/i;

export function draftOf({
  name,
  protocol,
  baseUrl,
  models,
  headerNames = [],
}: Provider): ProviderDraft {
  const headers = headerNames.map((header) => `${header}: ${KEPT_VALUE}`).join("\n");
  return { name, protocol, address: baseUrl, models: models.join(", "), headers };
}

export function readDraft(
  original: Provider,
  draft: ProviderDraft,
): Result<ReadDraft, DraftErrors> {
  const fields = { ...original, protocol: draft.protocol, baseUrl: draft.address.trim() };
  const base = resolveBaseUrl(fields);
  const headers = readHeaders(draft.headers);
  const key = draft.key === undefined ? undefined : cleanKey(draft.key);
  const keyError = keyProblem(original, draft, key);
  if (!base.ok || !headers.ok || keyError)
    return fail({
      address: base.ok ? undefined : base.error,
      headers: headers.ok ? undefined : headers.error,
      key: keyError,
    });
  const provider = {
    ...fields,
    name: draft.name.trim() || base.value.host,
    models: [...new Set(draft.models.split(/[,，\n]/).map((id) => id.trim()))].filter(Boolean),
    headerNames: Object.keys(headers.value),
    inherits: undefined,
  };
  return ok({ provider, base: base.value, key, headers: headers.value });
}

function keyProblem(original: Provider, draft: ProviderDraft, key = ""): string | undefined {
  if (!SENDABLE.test(key))
    return "This holds characters that no key has. Copy the whole key again.";
  // Some services list their models without a key, so connecting would seem to work.
  const service = presetOf({ baseUrl: draft.address });
  const lacksKey = original.id === "" && service && !key && !draft.headers.trim();
  return lacksKey ? `${service.name} needs a key. Make one at ${service.keyPage}` : undefined;
}

/** What was typed, with the stored credentials wherever the form left them alone. */
export function credentialsOf({ key, headers }: ReadDraft, stored: Credentials): Credentials {
  const entries = Object.entries(headers).flatMap(([name, typed]): [string, string][] => {
    const value = typed === KEPT_VALUE ? stored.headers[name] : typed;
    return value === undefined ? [] : [[name, value]];
  });
  return { key: key ?? stored.key, headers: Object.fromEntries(entries) };
}

/** Keys are pasted with quotes, a scheme, or invisible characters from a web page. */
function cleanKey(text: string): string {
  return text
    .replace(/[\u200b-\u200f\ufeff]/g, "")
    .trim()
    .replace(/^["']|["']$/g, "")
    .replace(/^Bearer\s+/i, "");
}

function readHeaders(text: string): Result<Record<string, string>> {
  const entries: [string, string][] = [];
  for (const [index, line] of text.split("\n").entries()) {
    if (!line.trim()) continue;
    const [, name, value] = HEADER_LINE.exec(line.trim()) ?? [];
    if (!name || !value) return fail(`Line ${index + 1} is not of the form “Name: value”.`);
    if (BROWSER_HEADERS.test(name))
      return fail(`Browsers do not let a page set the header ${name}.`);
    if (value !== KEPT_VALUE && !SENDABLE.test(value))
      return fail(`The value of ${name} holds characters that cannot be sent.`);
    entries.push([name, value]);
  }
  return ok(Object.fromEntries(entries));
}
