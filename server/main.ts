#!/usr/bin/env node
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { fail, ok, type Result } from "../src/lib";
import { isExposed } from "./hosts";
import { HELP, type Options, parseOptions } from "./options";
import { startServer } from "./server";
import { holdsKeys, loadSiteConfig } from "./site-config";

const PACKAGE_ROOT = fileURLToPath(new URL("..", import.meta.url));

function version(): string {
  const manifest = readFileSync(join(PACKAGE_ROOT, "package.json"), "utf8");
  return (JSON.parse(manifest) as { version: string }).version;
}

async function serve(options: Options): Promise<Result<string>> {
  const root = join(PACKAGE_ROOT, "dist");
  if (!existsSync(join(root, "index.html")))
    return fail(`The app is not built: ${root} has no index.html. Run “npm run build” first.`);

  const configFile = options.configFile ?? [join(root, "config.json")].find(existsSync);
  const config = loadSiteConfig(process.env, configFile);
  if (!config.ok) return config;
  for (const problem of config.value.problems) console.warn(problem);

  const password = process.env.ACCESS_PASSWORD || undefined;
  if (isExposed(options) && !password) {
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
  });
  if (!server.ok) return server;
  // As a container's first process, Node ignores signals that have no listener.
  for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => process.exit(0));
  return ok(`Whittle is running at ${server.value.url}`);
}

async function run(args: string[]): Promise<Result<string>> {
  const options = parseOptions(args);
  if (!options.ok) return fail(`${options.error} See “whittle --help”.`);
  if (options.value.help) return ok(HELP);
  if (options.value.version) return ok(version());
  return serve(options.value);
}

const outcome = await run(process.argv.slice(2));
if (outcome.ok) console.log(outcome.value);
else {
  console.error(`whittle: ${outcome.error}`);
  process.exitCode = 1;
}
