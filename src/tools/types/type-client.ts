import paths from "virtual:engines";
import { createSignal, inBackground, type Signal } from "../../lib";
import type { TypeService } from "./type-service";
import type { TypeWorker } from "./type-worker";

/** Types can be written that take TypeScript minutes. */
const LIMIT_MS = 20_000;

/** TypeScript's service in a worker. Nothing is loaded before the first question. */
export interface TypeClient {
  state: Signal<"unused" | "loading" | "ready" | "unavailable">;
  /** Undefined if there is no answer, also where the service cannot be had. */
  ask<Question extends keyof TypeService>(
    question: Question,
    ...args: Parameters<TypeService[Question]>
  ): Promise<ReturnType<TypeService[Question]> | undefined>;
  stop(): void;
}

export function createTypeClient(baseUrl: URL): TypeClient {
  const state = createSignal<ReturnType<TypeClient["state"]["get"]>>("unused");
  const worker = inBackground<TypeWorker>(
    () => new Worker(new URL("./type-worker.ts", import.meta.url), { type: "module" }),
  );

  async function load(): Promise<boolean> {
    if (state.get() === "unused") state.set("loading");
    try {
      await worker.call((api) => api.load(new URL(paths.types[0] ?? "", baseUrl).href));
      state.set("ready");
    } catch {
      // A worker remembers a failed import, so the next try needs a new one.
      worker.stop();
      if (state.get() !== "unused") state.set("unavailable");
    }
    return state.get() === "ready";
  }

  return {
    state,
    async ask(question, ...args) {
      if (!(await load())) return undefined;
      const answer = await worker
        .callWithin(LIMIT_MS, (api) => api.ask(question, args))
        .catch(() => undefined);
      return (answer?.ok ? answer.value : undefined) as never;
    },
    stop() {
      state.set("unused");
      worker.stop();
    },
  };
}
