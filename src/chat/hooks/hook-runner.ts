import type { HookEvents } from "whittle";
import { type HookTrace, moduleTitle, phrase, type ToolModule } from "../../domain";
import { fail, messageOf, type Result } from "../../lib";
import type { Store } from "../../store";
import type { RunContext } from "../../tools";
import {
  type Changes,
  extendingModules,
  type HookName,
  isOnIn,
  runHook,
  warmHooks,
} from "../../tools/modules";
import type { Sandboxes } from "../../tools/sandbox";
import { HookError } from "./hook-error";

/** One module's hook. */
export interface Hook<Name extends HookName> {
  title: string;
  run(event: HookEvents[Name], workspace?: RunContext["workspace"]): Promise<Result<Changes<Name>>>;
  /** What to throw so that nothing is sent. */
  stop(cause: string): HookError;
}

/** The hooks of that name that are on in a project, or outside all, in their order. */
export type FindHooks = <Name extends HookName>(
  name: Name,
  projectId: string | undefined,
  without?: readonly string[],
) => Promise<Hook<Name>[]>;

/** The modules are read once and again after each change, so that a user with no hooks pays nothing. */
export function createHookFinder(store: Store, sandboxes: () => Promise<Sandboxes>): FindHooks {
  let known: Promise<ToolModule[]> | undefined;
  store.onChange((changes) => {
    if (changes.some(({ table }) => table === "modules")) known = undefined;
  });
  function modules(): Promise<ToolModule[]> {
    if (known) return known;
    known = store.read.all("modules").then(extendingModules);
    known.catch(() => (known = undefined));
    return known;
  }
  async function warm(): Promise<void> {
    for (const module of await modules())
      if (module.grants?.hooks && !module.placement?.isOff)
        await warmHooks(await sandboxes(), module);
  }
  // Whatever fails here fails again at the hook, which reports it.
  warm().catch(() => undefined);

  function hookOf<Name extends HookName>(module: ToolModule, name: Name): Hook<Name> {
    const title = moduleTitle(module);
    const message = phrase("hook.stopped", { title, moduleId: module.id });
    return {
      title,
      run: (event, workspace) =>
        sandboxes()
          .then((ready) => runHook(ready, module, name, event, workspace))
          .catch((error: unknown) => fail(messageOf(error))),
      stop: (detail) => new HookError({ kind: "hook", message, detail }),
    };
  }

  return async (name, projectId, without = []) =>
    (await modules())
      .filter((module) => module.grants?.hooks?.includes(name) && isOnIn(module, projectId))
      .filter(({ id }) => !without.includes(id))
      .map((module) => hookOf(module, name));
}

/** Passes a text through `after` hooks. One that fails is noted, and changes nothing. */
export async function passAfter<Name extends "afterCall" | "afterAnswer">(
  hooks: readonly Hook<Name>[],
  event: HookEvents[Name],
): Promise<{ text: string; hooked: HookTrace } | undefined> {
  let { text } = event;
  const changedBy: string[] = [];
  const failures: NonNullable<HookTrace["failures"]> = [];
  for (const hook of hooks) {
    const { title } = hook;
    const changes = await hook.run({ ...event, text });
    if (!changes.ok) failures.push(phrase("hook.failed", { title, cause: changes.error }));
    else if ((changes.value.text ?? text) !== text) {
      text = changes.value.text ?? text;
      changedBy.push(title);
    }
  }
  if (changedBy.length + failures.length === 0) return undefined;
  const original = changedBy.length > 0 && { text: event.text };
  return { text, hooked: { changedBy, ...original, ...(failures.length > 0 && { failures }) } };
}
