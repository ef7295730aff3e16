import { parseArgs } from "node:util";
import { fail, messageOf, ok, parseWebAddress, type Result } from "../src/lib";
import { type Environment, unquoted } from "./environment";
import { hostnameOf } from "./hosts";

const DEFAULT_PORT = 7420;

export const HELP = `Usage: whittle [options]
       whittle mcp [--url ADDRESS]

Serves the Whittle chat app, its config.json and its page proxy.
“whittle mcp” offers your tools to another agent over stdio, by way of a running
Whittle. Settings → Other agents shows its configuration.

Options:
  -p, --port N           Port to listen on (default ${DEFAULT_PORT}; 0 picks a free one)
      --host H           Address to listen on (default: loopback only)
      --allow-host NAME  Also answer to this host name; may be repeated
  -c, --config FILE      A config.json, merged over the environment
      --open-links       With a password: let anyone open links and join live chats
      --allow-private    Let /proxy fetch private and loopback addresses
      --allow-vpn        Let /proxy fetch names that a VPN puts in 198.18.0.0/15
      --isolate          Let models in the browser use several cores (Chromium)
      --mcp FILE         Offer the stdio servers in this mcpServers JSON to the app
      --forward ORIGIN   Pass the app's requests on to this origin; may be repeated
      --url ADDRESS      For “whittle mcp”: where Whittle runs (default: this machine)
  -h, --help             Show this help
  -v, --version          Show the version

Environment:
  PORT                            The port, unless --port is given
  ACCESS_PASSWORD                 Guards the whole site. Beyond loopback, nothing
                                  but the app is offered unless it is set
  WHITTLE_TOKEN                   For “whittle mcp”: the token from Settings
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
  openLinks: boolean;
  allowPrivate: boolean;
  allowVpn: boolean;
  isolate: boolean;
  mcpFile?: string;
  forward: string[];
  /** Set for `whittle mcp`: the address of the running Whittle, ending in a slash. */
  agentsOf?: URL;
  help: boolean;
  version: boolean;
}

const FLAGS = {
  port: { type: "string", short: "p" },
  host: { type: "string", default: "localhost" },
  "allow-host": { type: "string", multiple: true },
  config: { type: "string", short: "c" },
  "open-links": { type: "boolean", default: false },
  "allow-private": { type: "boolean", default: false },
  "allow-vpn": { type: "boolean", default: false },
  isolate: { type: "boolean", default: false },
  mcp: { type: "string" },
  forward: { type: "string", multiple: true },
  url: { type: "string" },
  help: { type: "boolean", short: "h", default: false },
  version: { type: "boolean", short: "v", default: false },
} as const;

export function parseOptions(args: string[], env: Environment = {}): Result<Options> {
  const isAgentCommand = args[0] === "mcp";
  let values;
  try {
    ({ values } = parseArgs({ args: args.slice(isAgentCommand ? 1 : 0), options: FLAGS }));
  } catch (error) {
    return fail(`${messageOf(error).split(/\.\s/)[0]}.`);
  }
  const port = values.port ?? (unquoted(env.PORT) || String(DEFAULT_PORT));
  if (!/^\d+$/.test(port) || Number(port) > 65_535)
    return fail(
      `${values.port === undefined ? "PORT" : "--port"} must be a number from 0 to 65535, not “${port}”.`,
    );

  const forward: string[] = [];
  for (const typed of values.forward?.flatMap((origins) => origins.split(",")) ?? []) {
    const url = typed.includes("*") ? undefined : parseWebAddress(typed);
    if (!url || url.href !== `${url.origin}/`)
      return fail(
        `--forward must be one origin with no path, such as ${url?.origin ?? "https://api.example.com"}, not “${typed}”.`,
      );
    forward.push(url.origin);
  }

  if (isAgentCommand && (values.mcp !== undefined || forward.length > 0))
    return fail("“whittle mcp” serves no app, so it takes neither --mcp nor --forward.");
  if (!isAgentCommand && values.url !== undefined) return fail("--url is for “whittle mcp”.");
  const running = parseWebAddress((values.url ?? `http://localhost:${port}`).replace(/\/*$/, "/"));
  if (!running) return fail(`--url must be the address of a Whittle, not “${values.url}”.`);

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
    port: Number(port),
    host,
    allowedHosts,
    configFile: values.config,
    openLinks: values["open-links"],
    allowPrivate: values["allow-private"],
    allowVpn: values["allow-vpn"],
    isolate: values.isolate,
    mcpFile: values.mcp,
    forward,
    agentsOf: isAgentCommand ? running : undefined,
    help: values.help,
    version: values.version,
  });
}
