import {
  decodeText,
  fail,
  isObject,
  type JsonObject,
  messageOf,
  ok,
  type Result,
  sniffEncoding,
} from "../../lib";
import { type Protocol, PROTOCOLS, splitModelRef } from "../model";
import {
  type Config,
  type ConfiguredProvider,
  DEFAULT_CONFIG,
  SEARCH_KINDS,
  type SearchService,
} from "./config";
import type { Preset } from "./presets";

const SETTINGS = [
  "providers",
  "defaultModel",
  "autoTitle",
  "defaultTools",
  "gistBase",
  "shareBase",
  "relay",
  "webSearch",
  "pythonPackages",
  "mcpClientDocument",
  "modelHub",
  "local",
  "problems",
];
const FIELDS = ["id", "name", "preset", "protocol", "baseUrl", "apiKey", "headers", "models"];

const STRING_OR_COMMENT = /("(?:[^"\\\n]|\\.)*")|\/\/.*|\/\*[^]*?\*\//g;
const STRING_OR_LAST_COMMA = /("(?:[^"\\\n]|\\.)*")|,(?=\s*[\]}])|\u00a0/g;

/**
 * The object in a `config.json`, with its field names in their proper spelling.
 * Comments and trailing commas are allowed. An error never quotes the text, which holds keys.
 */
export function parseConfigFile(bytes: Uint8Array): Result<JsonObject> {
  const text = decodeText(bytes).replace(/^```\w*\s*?$/gm, "");
  if (!text.trim()) return fail("is empty.");
  const notUnicode = encodingProblem(bytes);
  const blank = (found: string, string?: string): string => string ?? found.replace(/./g, " ");
  const json = text.replace(STRING_OR_COMMENT, blank).replace(STRING_OR_LAST_COMMA, blank);
  let value: unknown;
  try {
    value = JSON.parse(json);
  } catch (error) {
    if (notUnicode) return fail(notUnicode);
    const position = /position (\d+)/.exec(messageOf(error))?.[1];
    const where = position ? ` at line ${json.slice(0, Number(position)).split("\n").length}` : "";
    return fail(`is not valid JSON${where}. Check its quotes, commas and brackets.`);
  }
  if (!isObject(value)) return fail('must hold one object, such as { "providers": [] }.');
  const file = respell(value, SETTINGS);
  if (notUnicode) file.problems = [`config.json ${notUnicode}`];
  if (Array.isArray(file.providers))
    file.providers = file.providers.map((entry: unknown) =>
      isObject(entry) ? respell(entry, FIELDS) : entry,
    );
  return ok(file);
}

/** A few bytes do not show which code page they are in, so the guess must not be silent. */
function encodingProblem(bytes: Uint8Array): string | undefined {
  if (sniffEncoding(bytes) !== "utf-8") return undefined;
  const lines = new TextDecoder().decode(bytes).split("\n");
  const line = lines.findIndex((text) => text.includes("\ufffd")) + 1;
  return line
    ? `is not UTF-8 at line ${line}, so letters may be misread. Save it as UTF-8.`
    : undefined;
}

/** Fills in the defaults. Whatever cannot be used is left out and named in `problems`. */
export function readConfig(file: JsonObject, presets: readonly Preset[]): Config {
  const { providers = [], defaultModel, autoTitle, gistBase } = file;
  const problems = isTextList(file.problems) ? [...file.problems] : [];
  const config: Config = { ...DEFAULT_CONFIG, providers: [], problems };
  const report = (problem: string): void => void problems.push(`config.json: ${problem}.`);

  for (const name of strangers(file, SETTINGS)) report(`“${name}” is not a setting`);
  if (!Array.isArray(providers)) report("“providers” must be a list");
  else
    providers.forEach((entry: unknown, index) => {
      const fields = isObject(entry) ? entry : {};
      const name = textOf(fields.id) ?? textOf(fields.name) ?? textOf(fields.preset);
      const label = name ? `provider “${name}”` : `provider ${index + 1}`;
      const read = readProvider(fields, presets);
      if (!read.ok) report(`${label} was left out: ${read.error}`);
      else if (config.providers.some(({ id }) => id === read.value.id))
        report(`${label} was left out: an earlier provider has the same id`);
      else config.providers.push(read.value);
      for (const field of strangers(fields, FIELDS))
        report(`${label} has an unknown field “${field}”`);
    });

  const model = textOf(defaultModel) ?? "";
  const { providerId, modelId } = splitModelRef(model);
  if (modelId && config.providers.some(({ id }) => id === providerId)) config.defaultModel = model;
  else if (defaultModel)
    report(
      `“defaultModel” must read provider/model, with the id of a provider that loaded (${config.providers.map(({ id }) => id).join(", ") || "none did"})`,
    );

  const titles = JSON.stringify(autoTitle ?? config.autoTitle).toLowerCase();
  if (/^"?(true|false)"?$/.test(titles)) config.autoTitle = titles.includes("true");
  else report("“autoTitle” must be true or false");

  if (isTextList(file.defaultTools))
    config.defaultTools = file.defaultTools.map((name) => name.trim());
  else if (file.defaultTools !== undefined) report("“defaultTools” must be a list of names");

  const gists = textOf(gistBase);
  if (isWebAddress(gists)) config.gistBase = gists.replace(/\/+$/, "");
  else if (gistBase) report("“gistBase” must be an address that starts with https:// or http://");

  const copy = textOf(file.shareBase);
  if (isWebAddress(copy)) config.shareBase = copy.replace(/\/*$/, "/");
  else if (file.shareBase)
    report("“shareBase” must be an address that starts with https:// or http://");

  const relay = textOf(file.relay) ?? "";
  if (/^wss?:\/\//i.test(relay) && URL.canParse(relay)) config.relay = relay;
  else if (file.relay) report("“relay” must be an address that starts with wss:// or ws://");

  const client = textOf(file.mcpClientDocument);
  if (isWebAddress(client) && /^https:/i.test(client)) config.mcpClientDocument = client;
  else if (file.mcpClientDocument)
    report("“mcpClientDocument” must be an address that starts with https://");

  const search = file.webSearch ? readSearch(file.webSearch) : undefined;
  if (search?.ok) config.webSearch = search.value;
  else if (search) report(`“webSearch” ${search.error}`);

  for (const key of ["pythonPackages", "modelHub"] as const) {
    const folder = textOf(file[key]) ?? "";
    if (isWebAddress(folder) || /^\/(?!\/)/.test(folder)) config[key] = folder.replace(/\/*$/, "/");
    else if (file[key])
      report(`“${key}” must be an address that starts with https://, http:// or /`);
  }

  const { servers, forward } = isObject(file.local) ? file.local : {};
  if (isTextList(servers) && isTextList(forward)) config.local = { servers, forward };
  return config;
}

function readSearch(entry: unknown): Result<SearchService> {
  const fields = isObject(entry) ? respell(entry, ["kind", "url", "apiKey"]) : {};
  const kind = SEARCH_KINDS.find((known) => known === textOf(fields.kind)?.toLowerCase());
  if (!kind) return fail(`needs a “kind” that is one of ${SEARCH_KINDS.join(", ")}`);
  const url = textOf(fields.url);
  if ((kind === "searxng" || url) && !/^\/(?!\/)/.test(url ?? "") && !isWebAddress(url))
    return fail("needs a “url” that starts with https://, http:// or /");
  return ok({ kind, url, apiKey: textOf(fields.apiKey) });
}

function readProvider(fields: JsonObject, presets: readonly Preset[]): Result<ConfiguredProvider> {
  const notText = FIELDS.slice(0, 6).find((name) => typeof (fields[name] ?? "") !== "string");
  if (notText) return fail(`“${notText}” must be text in quotes`);

  const presetId = textOf(fields.preset)?.toLowerCase();
  const preset = presets.find(({ id }) => id === presetId);
  if (presetId && !preset)
    return fail(`“preset” must be one of ${presets.map(({ id }) => id).join(", ")}`);
  const id = textOf(fields.id) ?? preset?.id;
  if (!id || id.includes("/")) return fail("it needs an “id” without a slash");

  const protocol = textOf(fields.protocol)?.toLowerCase() ?? preset?.protocol ?? "openai-chat";
  if (!PROTOCOLS.includes(protocol as Protocol))
    return fail(`“protocol” must be one of ${PROTOCOLS.join(", ")}`);
  const baseUrl = textOf(fields.baseUrl) ?? preset?.baseUrl;
  if (!baseUrl || !(baseUrl.startsWith("/") || isWebAddress(baseUrl)))
    return fail("it needs a “baseUrl” that starts with https://, http:// or /");

  const { headers, models = [] } = fields;
  if (headers !== undefined && !(isObject(headers) && isTextList(Object.values(headers))))
    return fail("“headers” must map names to text");
  const modelIds = typeof models === "string" ? models.split(",") : models;
  if (!isTextList(modelIds)) return fail("“models” must be a list of model ids");

  return ok({
    id,
    name: textOf(fields.name) ?? preset?.name ?? id,
    preset: preset?.id,
    protocol: protocol as Protocol,
    baseUrl,
    apiKey: textOf(fields.apiKey),
    headers: headers as Record<string, string> | undefined,
    models: [...new Set(modelIds.flatMap((model) => textOf(model) ?? []))],
  });
}

/** Reads `baseURL` and `base_url` as `baseUrl`, and takes null for absent. */
function respell(object: JsonObject, names: readonly string[]): JsonObject {
  const bare = (name: string): string => name.toLowerCase().replace(/[\s_-]/g, "");
  return Object.fromEntries(
    Object.entries(object)
      .filter(([, value]) => value !== null)
      .map(([key, value]) => [names.find((name) => bare(name) === bare(key)) ?? key, value]),
  );
}

/** Names that start with `$`, `_` or `/` are notes, such as `$schema`. */
function strangers(object: JsonObject, names: readonly string[]): string[] {
  return Object.keys(object).filter((key) => !names.includes(key) && !/^[$_/]/.test(key));
}

function textOf(value: unknown): string | undefined {
  return (typeof value === "string" && value.trim()) || undefined;
}

function isTextList(value: unknown): value is string[] {
  return Array.isArray(value) && value.every((item) => typeof item === "string");
}

function isWebAddress(text = ""): text is string {
  return /^https?:\/\//i.test(text) && URL.canParse(text);
}
