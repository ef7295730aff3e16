import type { EngineHost } from "../../sandbox/inside/api";
import { withTimers } from "./timers";

type Cell = (keep: (accessors: object) => void) => Promise<unknown>;

/** Runs the modules that `compileCell` makes. Their top-level names become globals for later ones. */
export function start({ importSource, whittle }: EngineHost): {
  run(code: string): Promise<unknown>;
} {
  Object.assign(globalThis, { tools: whittle.tools, files: whittle.files });
  const keep = (accessors: object): void => {
    for (const [name, accessor] of Object.entries(Object.getOwnPropertyDescriptors(accessors)))
      Reflect.defineProperty(globalThis, name, accessor);
  };
  return {
    async run(code) {
      const cell = (await importSource(code)).default as Cell;
      return withTimers(() => cell(keep));
    },
  };
}
