#!/usr/bin/env node
import { existsSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import manifest from "../package.json" with { type: "json" };
import { fail, ok, once, type Result } from "../src/lib";
import { serveAgentOverStdio } from "./agents/stdio";
import { sitePassword } from "./environment";
import { isExposed } from "./hosts";
import { readServersFile } from "./local/servers-file";
import { HELP, type Options, parseOptions } from "./options";
import { startServer } from "./server";
import { holdsKeys, loadSiteConfig } from "./site-config";

const PACKAGE_ROOT = fileURLToPath(new URL("..", import.meta.url));

async function serve(options: Options): Promise<Result<string>> {
  const root = join(PACKAGE_ROOT, "dist");
  if (!existsSync(join(root, "index.html")))
    return fail(`The app is not built: ${root} has no index.html. Run “npm run build” first.`);

  const configFile = options.configFile ?? [join(root, "config.json")].find(existsSync);
  const config = loadSiteConfig(process.env, configFile);
  if (!config.ok) return config;
  for (const problem of config.value.problems) console.warn(problem);

  const listed =
    options.mcpFile === undefined ? undefined : readServersFile(options.mcpFile, process.env);
  if (listed && !listed.ok) return listed;
  for (const note of listed?.value.notes ?? []) console.warn(note);

  const password = sitePassword(process.env);
  if (isExposed(options) && !password) {
    if (listed || options.forward.length > 0)
      return fail(
        "Other machines could reach this server and use --mcp or --forward. Set ACCESS_PASSWORD, or leave out --host and --allow-host.",
      );
    if (holdsKeys(config.value))
      return fail(
        "Other machines could reach this server and read its API keys. Set ACCESS_PASSWORD, or leave out --host and --allow-host.",
      );
    console.warn("/proxy is off: other machines can reach it, and ACCESS_PASSWORD is not set.");
  }

  const mayContact = options.allowPrivate ? (): boolean => true : undefined;
  const server = await startServer({
    ...options,
    root,
    password,
    mayContact,
    config: config.value,
    programs: listed?.value.programs,
    command: [process.execPath, fileURLToPath(import.meta.url)],
  });
  if (!server.ok) return server;
  // A second signal must not cut short the ending of the programs.
  const stop = once(() => server.value.close().finally(() => process.exit(0)));
  // As a container's first process, Node ignores signals that have no listener.
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => void stop());
  return ok(`Whittle is running at ${server.value.url}`);
}

async function run(args: string[]): Promise<Result<string | undefined>> {
  const options = parseOptions(args, process.env);
  if (!options.ok) return fail(`${options.error} See “whittle --help”.`);
  if (options.value.help) return ok(HELP);
  if (options.value.version) return ok(manifest.version);
  const { agentsOf } = options.value;
  return agentsOf ? serveAgentOverStdio(agentsOf, process.env) : serve(options.value);
}

const outcome = await run(process.argv.slice(2));
if (!outcome.ok) {
  console.error(`whittle: ${outcome.error}`);
  process.exitCode = 1;
} else if (outcome.value) console.log(outcome.value);
