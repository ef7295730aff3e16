import { type McpServer, parseConfigFile } from "../../domain";
import {
  fail,
  isObject,
  type JsonObject,
  newId,
  ok,
  parseWebAddress,
  type Result,
  utf8,
} from "../../lib";
import type { Store } from "../../store";
import type { Reply } from "./contract";
import { endpointOf, type ServerForm } from "./endpoint";
import { saveServer, storeServer } from "./servers";

const MOST_SERVERS = 100;
const MOST_CHARS = 1_000_000;
const LIST_KEYS = ["mcpservers", "servers", "contextservers", "mcp"];
const URL_KEYS = ["url", "serverurl", "httpurl"];
/** `${env:KEY}`, `<your token>` and `YOUR_API_KEY` stand where the user has yet to write. */
const PLACEHOLDER = /\$\{[^}]*\}|\{env:|<[^<>]+>|\byour[_-]/i;

export interface PastedServer {
  name: string;
  form: Result<ServerForm>;
}

/** Whether the text is meant as JSON, and not as an address. */
export function isPastedJson(text: string): boolean {
  return /^\s*(?:[{"`]|\/[/*])/.test(text) && /["{][^]*:/.test(text);
}

function fieldOf(object: JsonObject, keys: readonly string[]): unknown {
  const found = Object.keys(object).find((key) =>
    keys.includes(key.toLowerCase().replace("_", "")),
  );
  return found === undefined ? undefined : object[found];
}

/** A value as it would be typed. A header or an argument may be a bare number. */
const asTyped = (value: unknown): string =>
  typeof value === "string" || typeof value === "number" ? String(value) : "";

/** The servers in the JSON that other clients keep, or in a piece of it. */
export function readPasted(text: string): Result<PastedServer[]> {
  if (text.length > MOST_CHARS) return fail("The pasted text is over the limit of 1 MB.");
  const whole = /^\s*"/.test(text) ? `{${text}\n}` : text;
  const parsed = parseConfigFile(utf8(whole));
  if (!parsed.ok) return fail(`The pasted text ${parsed.error}`);

  const isServer = (entry: unknown): entry is JsonObject =>
    isObject(entry) && fieldOf(entry, [...URL_KEYS, "command"]) !== undefined;
  let list = parsed.value;
  for (let inner; isObject((inner = fieldOf(list, LIST_KEYS))) && !isServer(inner);) list = inner;
  const entries = isServer(list) ? [[asTyped(list.name), list] as const] : Object.entries(list);
  const servers = entries.flatMap(([name, entry]) =>
    isServer(entry) ? { name, form: formIn(name, entry) } : [],
  );
  if (servers.length > MOST_SERVERS) return fail(`At most ${MOST_SERVERS} servers can be pasted.`);
  return servers.length > 0
    ? ok(servers)
    : fail(
        'The pasted text names no server. It should read { "mcpServers": { "NAME": { "url": … } } }.',
      );
}

function formIn(name: string, entry: JsonObject): Result<ServerForm> {
  if (entry.disabled === true || entry.enabled === false)
    return fail("It is switched off in the pasted text, and was left out.");
  const words = [entry.command, entry.args].flat().map(asTyped);
  // mcp-remote only stands in for a remote server, in clients that cannot reach one.
  const bridged = words.some((word) => /^mcp-remote(?:@|$)/.test(word));
  const url =
    asTyped(fieldOf(entry, URL_KEYS)) || (bridged && words.find((word) => /^https?:/.test(word)));
  if (!url)
    return fail(
      "It is a program, which a browser cannot start. Save this JSON as a file, and serve Whittle with “whittle --mcp FILE”.",
    );
  if (PLACEHOLDER.test(url))
    return fail("Its address has a placeholder. Fill it in, and paste again.");

  const env = isObject(entry.env) ? entry.env : {};
  const flagged = words
    .filter((_, index) => words[index - 1] === "--header")
    .map((header) => /^([^:]*):?([^]*)$/.exec(header)?.slice(1) ?? []);
  const given = [...Object.entries(isObject(entry.headers) ? entry.headers : {}), ...flagged];
  const headers = given.map(([header = "", raw]) => {
    const value = asTyped(raw)
      .replace(/\$\{(\w+)\}/g, (whole, key: string) => asTyped(env[key]) || whole)
      .trim();
    return { name: header, value: PLACEHOLDER.test(value) ? "" : value };
  });
  const client = isObject(entry.oauth) ? entry.oauth : isObject(entry.auth) ? entry.auth : {};
  const [clientId, clientSecret] = ["clientid", "clientsecret"]
    .map((key) => asTyped(fieldOf(client, [key])))
    .map((value) => (PLACEHOLDER.test(value) ? "" : value));
  return ok({ name, url, headers, ...(clientId && { clientId, clientSecret }) });
}

/** The id of the stored server with this address and name, or else a new one. Pasting twice adds nothing. */
export async function idFor(store: Store, { name, url }: ServerForm): Promise<string> {
  const href = parseWebAddress(url)?.href;
  const servers = await store.read.all("mcpServers");
  return (
    servers.find((server) => server.url === href && server.name === name.trim())?.id ?? newId()
  );
}

/** Connects to a pasted server. One that asks for a sign-in is stored too, and waits for it. */
export async function addPasted(
  store: Store,
  form: ServerForm,
  signal: AbortSignal,
): Promise<Reply<McpServer>> {
  const id = await idFor(store, form);
  const saved = await saveServer(store, form, id, signal);
  const endpoint = saved.challenge && (await endpointOf(store, id, form));
  if (endpoint?.ok) await storeServer(store, id, form, endpoint.value);
  return saved;
}
