import type { ToolSpec } from "../../domain";
import type { JsonObject } from "../../lib";
import type { CompiledModule, EntryPoint } from "./compiled";
import { NotComputed } from "./extras/zod-schemas";
import { docOf } from "./jsdoc";
import { explicitBindings, readExplicitSchema } from "./schemas/explicit-schema";
import { overloaded } from "./schemas/overloads";
import { type Exported, isFunction, settingNamed } from "./scope";
import { parametersOf, type Reading, readSignature } from "./signature";
import { lineOf, SourceError } from "./syntax";

type Found = Pick<CompiledModule, "form" | "tools" | "entries" | "prompt" | "unread">;

const SETTINGS = ["prompt", "permissions", "timeout", "hooks", "actions"];
const EXPLICIT = ["name", "description", "parameters"];
const TOOL_NAME = /^[A-Za-z_][\w-]{0,63}$/;

/**
 * Finds a module's tools, in either form. `computed` holds the values that had to be run for.
 * A module that `extendsApp`, with hooks or actions, needs no tool and may have a name.
 */
export function readTools(reading: Reading, computed: JsonObject, extendsApp: boolean): Found {
  try {
    return findTools(reading, computed, extendsApp);
  } catch (error) {
    if (!(error instanceof NotComputed)) throw error;
    return { form: "typed", tools: [], entries: [], unread: reading.zod?.unread ?? [] };
  }
}

function findTools(reading: Reading, computed: JsonObject, extendsApp: boolean): Found {
  const { scope, constant, report, zod } = reading;
  const unread: Found["unread"] = [];

  function valueOf(name: string): { value: unknown; from: Exported } | undefined {
    const from = settingNamed(name, scope);
    if (!from) return undefined;
    const known = from.value && !scope.altered.has(from.local ?? "") && constant(from.value);
    if (known) return { value: known.value, from };
    if (Object.hasOwn(computed, name)) return { value: computed[name], from };
    const local = from.local && (zod?.describe(from.local) ?? from.local);
    if (local) unread.push({ name, local, line: lineOf(from.at) });
    else report.error(from.at, `Declare ${name} in this module.`);
    return undefined;
  }

  function textOf(name: string): string | undefined {
    const found = valueOf(name);
    if (typeof found?.value === "string") return found.value.trim();
    if (found) report.error(found.from.at, `${name} must be a string.`);
    return undefined;
  }

  function tool(item: Exported, given: Partial<ToolSpec>): [ToolSpec, EntryPoint] {
    const fn = isFunction(item.value) ? item.value : undefined;
    const ownName = item.local ?? (fn && "id" in fn ? fn.id?.name : undefined);
    const name = given.name ?? (item.name === "default" ? ownName : item.name);
    const nameAt = (given.name !== undefined && settingNamed("name", scope)?.at) || (fn ?? item.at);
    if (name === undefined)
      throw new SourceError(
        item.at,
        'This tool has no name. Name the function, or add export const name = "…".',
      );
    if (!TOOL_NAME.test(name))
      report.error(
        nameAt,
        `Models cannot call "${name}". A tool's name has up to 64 ASCII letters, digits, _ and -, and starts with a letter or _.`,
      );
    if (fn?.generator) report.error(fn, `${name} is a generator. A tool returns one result.`);

    const doc = docOf(...item.documented);
    const description = given.description ?? doc.description;
    if (!description)
      report.warn(
        nameAt,
        `${name} has no description, so the model cannot tell when to call it. Put a /** comment */ above it.`,
      );
    if (!fn && !given.parameters)
      throw new SourceError(
        item.at,
        "The default export's parameters cannot be read. Export a function, or add export const parameters.",
      );
    const { parameters, bindings } =
      fn && !given.parameters
        ? readSignature(overloaded(fn, item, reading), doc, item.annotation, reading)
        : {
            parameters: given.parameters ?? {},
            bindings: explicitBindings(fn, given.parameters ?? {}),
          };
    const entry = { tool: name, exportName: item.name, line: lineOf(nameAt), bindings };
    const types = fn ? parametersOf(fn).map(({ type, rest }) => (rest ? undefined : type)) : [];
    const parsed =
      given.parameters && hasSchema?.local && Object.hasOwn(computed, "parameters")
        ? zod?.parseAll(entry, hasSchema.local)
        : zod?.parseEach(entry, types);
    return [{ name, description, parameters }, parsed ?? entry];
  }

  const functions = scope.exports.filter(({ value }) => isFunction(value));
  const byDefault = scope.exports.find(({ name }) => name === "default");
  const main = byDefault ?? (functions.length === 1 ? functions[0] : undefined);
  const hasSchema = settingNamed("parameters", scope);
  const explicit = hasSchema || (byDefault && settingNamed("name", scope)) ? main : undefined;
  const prompt = textOf("prompt");
  const given: Partial<ToolSpec> = {};
  if (explicit) {
    given.name = textOf("name");
    given.description = textOf("description");
    const schema = valueOf("parameters");
    if (zod && typeof schema?.value === "string")
      report.error(schema.from.at, `parameters gives no JSON Schema. ${schema.value}`);
    else if (schema)
      given.parameters =
        report.attempt(() => readExplicitSchema(schema.value, schema.from.at, report)) ?? {};
  }
  const form = explicit ? "explicit" : "typed";
  if (unread.length > 0)
    return { form, tools: [], entries: [], unread: [...unread, ...(zod?.unread ?? [])] };

  const chosen = new Set(explicit ? [explicit] : functions);
  const found = new Map<string, [ToolSpec, EntryPoint]>();
  const functionsSeen = new Set<unknown>();
  const known = [...SETTINGS, ...(explicit ? EXPLICIT : []), ...(extendsApp ? ["name"] : [])];
  for (const item of scope.exports) {
    if (chosen.has(item)) {
      // `export default f` beside `export function f` is the same tool.
      if (item.name === "default" && functionsSeen.has(item.value)) continue;
      functionsSeen.add(item.value);
      const pair = report.attempt(() => tool(item, given));
      if (pair && found.has(pair[0].name))
        report.error(item.at, `Two tools are named ${pair[0].name}. Rename one.`);
      else if (pair) found.set(pair[0].name, pair);
    } else if (isFunction(item.value)) {
      if (item.value !== explicit?.value)
        report.warn(
          item.at,
          `${item.name} is not a tool: a module that exports its own name or parameters has just one.`,
        );
    } else if (!known.includes(item.name))
      report.warn(
        item.at,
        `${item.name} is not a function, so it is not a tool. Such exports are reserved: remove its export.`,
      );
  }
  if (chosen.size === 0 && !extendsApp) reportNoTool(reading);

  const pairs = [...found.values()];
  return {
    form,
    tools: pairs.map(([spec]) => spec),
    entries: pairs.map(([, entry]) => entry),
    prompt,
    unread,
  };
}

/** The names that its tools most likely have, for a module whose schemas are not known yet. */
export function writtenNames({ scope, constant }: Reading): string[] {
  const stated = settingNamed("parameters", scope) && settingNamed("name", scope)?.value;
  const name = stated && constant(stated)?.value;
  if (typeof name === "string") return [name.trim()];
  return scope.exports.flatMap((item) =>
    isFunction(item.value) ? ((item.name === "default" ? item.local : item.name) ?? []) : [],
  );
}

function reportNoTool({ scope, report }: Reading): void {
  const [name, local] = [...scope.values].find(([, { value }]) => isFunction(value)) ?? [];
  const fix = name
    ? `To make ${name} one, put export before it.`
    : "Export a function: export function greet(name: string) { … }";
  report.error(local?.value ?? 1, `This module has no tool. ${fix}`);
}
