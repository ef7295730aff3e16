import { parseArgs } from "node:util";
import { fail, messageOf, ok, type Result } from "../src/lib";
import { hostnameOf } from "./hosts";

const DEFAULT_PORT = 7420;

export const HELP = `Usage: whittle [options]

Serves the Whittle chat app, its config.json and its page proxy.

Options:
  -p, --port N           Port to listen on (default ${DEFAULT_PORT}; 0 picks a free one)
      --host H           Address to listen on (default: loopback only)
      --allow-host NAME  Also answer to this host name; may be repeated
  -c, --config FILE      A config.json, merged over the environment
      --allow-private    Let /proxy fetch private and loopback addresses
  -h, --help             Show this help
  -v, --version          Show the version

Environment:
  ACCESS_PASSWORD                 Guards the whole site. Beyond loopback, keys
                                  and /proxy are offered only when it is set
  WHITTLE_<PRESET>_API_KEY        Adds a provider, as in WHITTLE_OPENAI_API_KEY
  WHITTLE_<PRESET>_BASE_URL       Another address for that provider
  WHITTLE_CUSTOM_BASE_URL_<name>  Adds an OpenAI-compatible provider
  WHITTLE_CUSTOM_KEY_<name>       Its key
  WHITTLE_CUSTOM_MODEL_<name>     Its models, separated by commas`;

export interface Options {
  port: number;
  host: string;
  allowedHosts: string[];
  configFile?: string;
  allowPrivate: boolean;
  help: boolean;
  version: boolean;
}

const FLAGS = {
  port: { type: "string", short: "p", default: String(DEFAULT_PORT) },
  host: { type: "string", default: "localhost" },
  "allow-host": { type: "string", multiple: true },
  config: { type: "string", short: "c" },
  "allow-private": { type: "boolean", default: false },
  help: { type: "boolean", short: "h", default: false },
  version: { type: "boolean", short: "v", default: false },
} as const;

export function parseOptions(args: string[]): Result<Options> {
  let values;
  try {
    ({ values } = parseArgs({ args, options: FLAGS }));
  } catch (error) {
    return fail(`${messageOf(error).split(/\.\s/)[0]}.`);
  }
  if (!/^\d+$/.test(values.port) || Number(values.port) > 65_535)
    return fail(`--port must be a number from 0 to 65535, not “${values.port}”.`);

  const host = hostnameOf(values.host);
  if (!host) return fail(`--host must be an address or a name, not “${values.host}”.`);
  if (/^([^:]*|.*\]):\d+$/.test(values.host))
    return fail(`--host takes no port, as in “${values.host}”. Give that with --port.`);

  const allowedHosts: string[] = [];
  for (const name of values["allow-host"]?.flatMap((names) => names.split(",")) ?? []) {
    const hostname = hostnameOf(name.trim().replace(/^https?:\/\/|\/$/gi, ""));
    if (!hostname)
      return fail(`--allow-host must be a name such as chat.example.com, not “${name}”.`);
    allowedHosts.push(hostname);
  }

  return ok({
    port: Number(values.port),
    host,
    allowedHosts,
    configFile: values.config,
    allowPrivate: values["allow-private"],
    help: values.help,
    version: values.version,
  });
}
