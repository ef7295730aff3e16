import { readFileSync } from "node:fs";
import { type Config, parseConfigFile, PRESETS, readConfig } from "../src/domain";
import { fail, isObject, type JsonObject, messageOf, ok, type Result } from "../src/lib";
import { type Environment, unquoted } from "./environment";

const CUSTOM_VARIABLE = /^WHITTLE_CUSTOM_(KEY|BASE_URL|MODEL)_(.+)$/;
const PRESET_VARIABLE = /^WHITTLE_(.+)_(API_KEY|BASE_URL)$/;
const FIELD_OF: Record<string, string> = {
  KEY: "apiKey",
  API_KEY: "apiKey",
  BASE_URL: "baseUrl",
  MODEL: "models",
};

/** The file's settings over the environment's. Providers with the same id merge field by field. */
export function loadSiteConfig(env: Environment, path: string | undefined): Result<Config> {
  const file = path === undefined ? ok<JsonObject>({}) : readFile(path);
  if (!file.ok) return file;
  const listed = file.value.providers ?? [];
  if (!Array.isArray(listed)) return fail(`“providers” in ${path} must be a list.`);

  const fromEnv = providersIn(env);
  const merged = listed.map((entry: unknown) => {
    if (!isObject(entry)) return entry;
    const id = String(entry.id ?? entry.preset).toLowerCase();
    const below = fromEnv.get(id);
    fromEnv.delete(id);
    return { ...below, ...entry };
  });
  const onlyInEnv = [...fromEnv.values()];
  const usable = onlyInEnv.filter((entry) => !variableProblem(entry));
  const config = readConfig({ ...file.value, providers: [...merged, ...usable] }, PRESETS);
  config.problems.push(...onlyInEnv.flatMap((entry) => variableProblem(entry) ?? []));
  return ok(config);
}

/** Why a provider from the environment cannot be used, in terms of the variables. */
function variableProblem(entry: JsonObject): string | undefined {
  if (readConfig({ providers: [entry] }, PRESETS).providers.length > 0) return undefined;
  const { name, preset } = entry as { name?: string; preset?: string };
  const prefix = `WHITTLE_${preset?.toUpperCase()}_`;
  if (preset && !PRESETS.some(({ id }) => id === preset))
    return `${prefix}… names no preset. The presets are ${PRESETS.map(({ id }) => id).join(", ")}.`;
  const variable = preset ? `${prefix}BASE_URL` : `WHITTLE_CUSTOM_BASE_URL_${name}`;
  return `The provider “${name ?? preset}” was left out: set ${variable} to an address that starts with https:// or http://.`;
}

function readFile(path: string): Result<JsonObject> {
  try {
    const parsed = parseConfigFile(readFileSync(path));
    return parsed.ok ? parsed : fail(`${path} ${parsed.error}`);
  } catch (error) {
    return fail(`The config file ${path} could not be read (${messageOf(error)}).`);
  }
}

function providersIn(env: Environment): Map<string, JsonObject> {
  const providers = new Map<string, JsonObject>();
  const add = (id: string, fields: JsonObject): unknown =>
    providers.set(id, { ...providers.get(id), id, ...fields });

  for (const variable of Object.keys(env).sort()) {
    const value = unquoted(env[variable]);
    if (!value) continue;
    const [, customField = "", name] = CUSTOM_VARIABLE.exec(variable) ?? [];
    const [, presetName, presetField = ""] = PRESET_VARIABLE.exec(variable) ?? [];
    const field = { [FIELD_OF[customField || presetField] ?? ""]: value };
    if (name) add(name.toLowerCase(), { name, ...field });
    else if (presetName) {
      const preset = presetId(presetName);
      add(preset, { preset, ...field });
    }
  }
  return providers;
}

/** Reads LM_STUDIO as LMSTUDIO. An unknown name is passed on, to be reported with its entry. */
function presetId(name: string): string {
  const bare = (text: string): string => text.toLowerCase().replace(/[^a-z\d]/g, "");
  const preset = PRESETS.find((known) => [known.id, known.name].map(bare).includes(bare(name)));
  return preset?.id ?? name.toLowerCase();
}

/** Whether anything in it could be a credential: a key, a header, or a login or query in an address. */
export function holdsKeys({ providers, webSearch }: Config): boolean {
  return (
    webSearch?.apiKey !== undefined ||
    providers.some(
      ({ apiKey, headers = {}, baseUrl }) =>
        apiKey !== undefined ||
        Object.keys(headers).length > 0 ||
        /^[^/]*\/\/[^/]*@|[?&][^=]*(key|token|secret|sig|code)[^=]*=/i.test(baseUrl),
    )
  );
}
