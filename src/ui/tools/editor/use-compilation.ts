import { useEffect, useRef, useState } from "react";
import type { ToolModule } from "../../../domain";
import { fail, messageOf } from "../../../lib";
import { type Compilation, compileInBackground, failureAt } from "../../../tools/compiler";
import { compileAndEvaluate, compileStored } from "../../../tools/modules";
import { useServices } from "../../kit/services";

const PAUSE_MS = 120;
/** A larger text costs more to hand to the worker and back, so it waits for a longer pause. */
const CHARS_PER_EXTRA_MS = 2000;

export interface Compiled {
  source: string;
  compilation: Compilation;
}

/**
 * The latest compilation, which may be of an earlier text while the user types. Computed metadata
 * is run for only if `mayRun`, so that opening somebody else's module runs none of it.
 */
export function useCompilation(
  source: string,
  module: ToolModule | undefined,
  mayRun: boolean,
): Compiled | undefined {
  const services = useServices();
  const [compiled, setCompiled] = useState<Compiled>();
  const running = useRef<Promise<void>>(undefined);
  const unchanged = module?.source === source ? module : undefined;

  useEffect(() => {
    let wanted = true;
    const compile = async (): Promise<Compilation> => {
      if (unchanged) return compileStored(unchanged);
      if (!mayRun) return compileInBackground(source);
      return (await compileAndEvaluate(source, await services.sandboxes())).compilation;
    };
    // One at a time, and only the newest text, so that a slow compilation never builds a backlog.
    const enqueue = (): void => {
      running.current = Promise.resolve(running.current).then(async () => {
        if (!wanted) return;
        const compilation = await compile().catch((error: unknown) =>
          fail(failureAt(1, messageOf(error))),
        );
        setCompiled({ source, compilation });
      });
    };
    const pauseMs = PAUSE_MS + source.length / CHARS_PER_EXTRA_MS;
    const timer = setTimeout(enqueue, running.current ? pauseMs : 0);
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [services, source, unchanged, mayRun]);

  return compiled;
}
