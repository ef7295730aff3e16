import { readFileSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, resolve } from "node:path";
import { parseConfigFile } from "../../src/domain";
import { fail, isObject, type JsonObject, messageOf, ok, type Result } from "../../src/lib";
import type { Environment } from "../environment";

/** A stdio MCP server. */
export interface Program {
  name: string;
  command: string;
  args: string[];
  /** Beside the few variables that every program needs. */
  env: Record<string, string>;
  cwd: string;
}

interface Listing {
  programs: Program[];
  /** One sentence for each entry that was left out. */
  notes: string[];
}

const EXAMPLE = '{ "mcpServers": { "NAME": { "command": "…", "args": [] } } }';
/** `${NAME}`, `${env:NAME}` or `${NAME:-default}`. */
const VARIABLE = /\$\{(?:env:)?([^:{}]+|input:[^{}]+)(?::-([^{}]*))?\}/g;

/** Reads the `mcpServers` JSON that desktop apps and coding agents use, or VS Code's `servers`. */
export function readServersFile(path: string, env: Environment): Result<Listing> {
  let file: Result<JsonObject>;
  try {
    file = parseConfigFile(readFileSync(path));
  } catch (error) {
    return fail(`The --mcp file ${path} could not be read (${messageOf(error)}).`);
  }
  if (!file.ok && !file.error.startsWith("must hold")) return fail(`${path} ${file.error}`);
  const servers = Object.entries(file.ok ? file.value : {}).find(([key]) =>
    /^(mcp_?)?servers$/i.test(key),
  )?.[1];
  if (!isObject(servers)) return fail(`${path} must hold one object, such as ${EXAMPLE}.`);

  const listing: Listing = { programs: [], notes: [] };
  for (const [name, entry] of Object.entries(servers)) {
    const fields = isObject(entry) ? entry : {};
    if (fields.disabled === true || fields.enabled === false) continue;
    const program = readProgram(name, fields, dirname(resolve(path)), env);
    if (program.ok) listing.programs.push(program.value);
    else listing.notes.push(`${path}: “${name}” was left out: ${program.error}.`);
  }
  return listing.programs.length > 0
    ? ok(listing)
    : fail([`${path} names no server that can be started.`, ...listing.notes].join("\n"));
}

function readProgram(
  name: string,
  fields: JsonObject,
  folder: string,
  outer: Environment,
): Result<Program> {
  const { command } = fields;
  const [args, env, cwd] = [fields.args ?? [], fields.env ?? {}, fields.cwd ?? "."];
  if (/^\.*$/.test(name)) return fail("it needs a name");
  if (command === undefined && (fields.url ?? fields.serverUrl))
    return fail("it has an address and no command. Add it in the app's settings");
  if (typeof command !== "string" || !command.trim()) return fail("it needs a “command”");
  if (!Array.isArray(args) || !args.every(isPlain)) return fail("“args” must be a list of text");
  if (!isObject(env) || !Object.values(env).every(isPlain))
    return fail("“env” must map names to text");
  if (typeof cwd !== "string") return fail("“cwd” must be text");

  const known: Environment = { workspaceFolder: folder, userHome: homedir(), ...outer };
  const unset: string[] = [];
  const fill = (value: unknown): string =>
    String(value).replace(VARIABLE, (_, variable: string, fallback?: string) => {
      const found = known[variable] || (fallback ?? known[variable]);
      if (found === undefined) unset.push(variable);
      return found ?? "";
    });
  // No shell is involved, so nothing else would read the tilde.
  const fillPath = (value: unknown): string => fill(value).replace(/^~(?=$|[\\/])/, homedir);
  const program = {
    name,
    command: fillPath(command.trim()),
    args: args.map(fillPath),
    env: Object.fromEntries(Object.entries(env).map(([key, value]) => [key, fill(value)])),
    cwd: resolve(folder, fillPath(cwd)),
  };
  return unset.length > 0 ? fail(`the variable ${unset[0]} is not set`) : ok(program);
}

function isPlain(value: unknown): boolean {
  return ["string", "number", "boolean"].includes(typeof value);
}
