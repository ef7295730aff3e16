import type { HookChanges, HookEvents, Subjects } from "whittle";
import * as z from "zod/mini";
import { LIMITS, type ToolModule } from "../../domain";
import { fail, isObject, listed, ok, parseJson, type Result } from "../../lib";
import { type CompiledModule, describeFailure, type ModuleAction } from "../compiler/compiled";
import type { RunContext, RunResult } from "../contract";
import type { Program, Sandboxes } from "../sandbox/contract";
import { compileStored } from "./compile-module";
import { programOf } from "./run-tool";

export type HookName = keyof HookEvents;

const text = z.optional(z.string());
const CHANGES = {
  beforeSend: z.object({
    text,
    files: z.optional(z.array(z.object({ name: z.string(), id: z.string() }))),
  }),
  beforeRequest: z.object({
    system: text,
    messages: z.optional(z.array(z.object({ text: z.string() }))),
  }),
  beforeCall: z.object({ refuse: text }),
  afterCall: z.object({ text }),
  afterAnswer: z.object({ text }),
} satisfies { [Name in keyof HookChanges]: unknown };

export type Changes<Name extends HookName> = z.infer<(typeof CHANGES)[Name]>;

/** Either could take any time, and a request to a model would come round to the hook again. */
const NOT_IN_A_HOOK = (): Promise<Result<never>> =>
  Promise.resolve(fail("A hook cannot call tools or ask the model."));

function hookProgram(module: ToolModule, compiled: CompiledModule): Program {
  // A tool that asks the model waits for its own module's hook.
  return { ...programOf(module, compiled), apart: "hooks", timeoutMs: LIMITS.hookMs };
}

/** Gets ready for a module's hooks, and runs none of its code. */
export async function warmHooks(sandboxes: Sandboxes, module: ToolModule): Promise<void> {
  const compilation = await compileStored(module);
  if (compilation.ok) sandboxes.warm(hookProgram(module, compilation.value));
}

/** Runs a hook that the module was granted. A failure is in words for the user. */
export async function runHook<Name extends HookName>(
  sandboxes: Sandboxes,
  module: ToolModule,
  name: Name,
  event: HookEvents[Name],
  workspace?: RunContext["workspace"],
): Promise<Result<Changes<Name>>> {
  const compilation = await compileStored(module);
  if (!compilation.ok) return fail(describeFailure(compilation.error));
  const program = hookProgram(module, compilation.value);
  if (!program.granted.hooks?.includes(name)) return ok({} as Changes<Name>);
  const result = await sandboxes.run(program, `hooks.${name}`, [event], {
    signal: new AbortController().signal,
    wantsValue: true,
    workspace,
    callTool: NOT_IN_A_HOOK,
    askModel: NOT_IN_A_HOOK,
  });
  return result.ok
    ? changesIn(parseJson(result.json ?? "") ?? {}, name, event)
    : fail(result.text.replace(/^The tool(?= timed out| was stopped)/, "It"));
}

/** A misspelt field is a failure, since passing it by would let through what the hook meant to stop. */
function changesIn<Name extends HookName>(
  returned: unknown,
  name: Name,
  event: object,
): Result<Changes<Name>> {
  const schema = CHANGES[name];
  const fields = Object.keys(schema.shape);
  const advice = `${name} returns nothing, or an object with ${listed(fields, "disjunction")}.`;
  if (!isObject(returned)) return fail(`It returned no object. ${advice}`);
  // An approval means nothing, and so stops nothing.
  const isIdle = (key: string): boolean =>
    key in event || (/^(approve|allow)/.test(key) && returned[key] === true);
  const stray = Object.keys(returned).find((key) => !fields.includes(key) && !isIdle(key));
  if (stray !== undefined) return fail(`It returned the field ${stray.slice(0, 40)}. ${advice}`);
  const parsed = schema.safeParse(returned);
  if (parsed.success) return ok(parsed.data as Changes<Name>);
  return fail(`It returned the wrong type for ${parsed.error.issues[0]?.path.join(".")}.`);
}

/** The module's actions on this kind of subject, if they were allowed. None of it runs. */
export async function actionsOf(module: ToolModule, on: keyof Subjects): Promise<ModuleAction[]> {
  if (!module.grants?.actions?.includes(on)) return [];
  const compilation = await compileStored(module);
  return compilation.ok ? compilation.value.actions.filter((action) => action.on === on) : [];
}

export async function runAction(
  sandboxes: Sandboxes,
  module: ToolModule,
  action: ModuleAction,
  subject: Subjects[keyof Subjects],
  context: RunContext,
): Promise<RunResult> {
  const compilation = await compileStored(module);
  if (!compilation.ok) return { ok: false, text: describeFailure(compilation.error) };
  const program = programOf(module, compilation.value);
  return sandboxes.run(program, `actions.${action.index}.run`, [subject], context);
}
