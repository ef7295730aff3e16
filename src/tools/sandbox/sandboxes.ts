import { LIMITS, type ToolResult } from "../../domain";
import { createLanes, forwardedOrigins, messageOf } from "../../lib";
import type { Store } from "../../store";
import type { RunContext, RunResult } from "../contract";
import { SECRET_PREFIX } from "../permissions";
import { type Ending, exchange, type Trace } from "./call-channel";
import type { Program, Sandboxes } from "./contract";
import { reachableOrigins } from "./policy";
import { createPool } from "./pool";
import type { Rights } from "./protocol";
import { createServe } from "./requests";
import { openSandbox } from "./sandbox";
import { createScrub } from "./scrub";

/** Each parallel call has its own sandbox, so that its logs, files and time limit are its own. */
const PARALLEL_CALLS = 4;
const ENGINE_START_MS = 120_000;

const STOPPED: ToolResult = { ok: false, text: "The tool was stopped before it finished." };

export function createSandboxes({ store, baseUrl }: { store: Store; baseUrl: URL }): Sandboxes {
  const pool = createPool((origins) => openSandbox(baseUrl, origins));
  const inLane = createLanes();
  const reachable = (origins: readonly string[]): string[] =>
    reachableOrigins(origins, baseUrl.origin);

  async function withSecretValues({ granted }: Program): Promise<Rights> {
    const secretValues: Record<string, string> = {};
    for (const name of granted.secrets) {
      const value = await store.vault.get(SECRET_PREFIX + name);
      if (value !== undefined) secretValues[name] = value;
    }
    const { secrets, files } = granted;
    const network = reachable(granted.network);
    const forwarded = forwardedOrigins().filter((origin) => network.includes(origin));
    return { network, forwarded, secrets, files, secretValues };
  }

  async function call(
    program: Program,
    exportName: string,
    args: readonly unknown[],
    context: RunContext,
  ): Promise<RunResult> {
    const { signal, wantsValue } = context;
    if (signal.aborted) return STOPPED;
    const { code } = program;
    const id = placeOf(program);
    const engine = program.engineFiles !== undefined;
    const rights = await withSecretValues(program);
    const version = JSON.stringify(rights) + code;
    const lease = await pool.lease({ id, version, origins: rights.network, engine });
    const { sandbox } = lease;
    let reusable = false;
    try {
      const engineFiles = lease.loaded ? undefined : await program.engineFiles?.();
      const zod = lease.loaded || engine ? undefined : await zodFor(code);
      const started = await sandbox.started;
      if (!started.ok) return { ok: false, text: started.error };

      const trace: Trace = { logs: [], blocked: [] };
      const serve = createServe(
        store,
        program,
        context,
        createScrub(rights.secretValues),
        rights.forwarded,
      );
      const limitMs = Math.min(program.timeoutMs, LIMITS.toolMaxTimeoutMs);
      let began = performance.now();
      const finish = (ending: Ending, timeoutMs: number): RunResult => {
        // Sandboxes share a process, so a crash takes the others with it.
        if (ending.type === "crashed") pool.clear();
        const blockedOrigins = reachable(trace.blocked);
        return {
          ...resultOf(ending, timeoutMs),
          durationMs: performance.now() - began,
          ...(trace.logs.length > 0 && { logs: trace.logs }),
          ...(blockedOrigins.length > 0 && { blockedOrigins }),
        };
      };

      if (!lease.loaded) {
        const timeoutMs = engine ? ENGINE_START_MS : limitMs;
        const load = { type: "load", code, rights, engineFiles, zod } as const;
        const ending = await exchange(sandbox, load, { timeoutMs, signal, serve, trace });
        if (ending.type !== "done" || !ending.result.ok) return finish(ending, timeoutMs);
        // A module's top level counts towards its time limit. An engine's start does not.
        if (engine) began = performance.now();
      }
      const timeoutMs = limitMs - (performance.now() - began);
      const opening = { type: "call", exportName, args, wantsValue } as const;
      const ending = await exchange(sandbox, opening, { timeoutMs, signal, serve, trace });
      reusable = ending.type === "done";
      return finish(ending, limitMs);
    } finally {
      lease.release(reusable);
    }
  }

  return {
    run: (program, exportName, args, context) =>
      new Promise((resolve) => {
        // Stop answers at once, even while the call waits for its turn or for its sandbox.
        const stop = (): void => resolve(STOPPED);
        context.signal.addEventListener("abort", stop);
        const width = program.engineFiles ? 1 : PARALLEL_CALLS;
        void inLane(placeOf(program), width, () => call(program, exportName, args, context))
          .then(resolve, (error: unknown) => resolve({ ok: false, text: messageOf(error) }))
          .finally(() => context.signal.removeEventListener("abort", stop));
      }),
    clear: () => pool.clear(),
    warm: (program) => pool.warm(placeOf(program), reachable(program.granted.network)),
  };
}

function placeOf({ id, apart }: Program): string {
  return apart ? `${id}#${apart}` : id;
}

/** zod as text, for code that may import it. */
async function zodFor(code: string): Promise<string | undefined> {
  if (!/["'`]zod(\/v4)?["'`]/.test(code)) return undefined;
  return (await import("./inside/zod.ts?bundle")).default;
}

function resultOf(ending: Ending, timeoutMs: number): RunResult {
  switch (ending.type) {
    case "done":
      return ending.result;
    case "stopped":
      return STOPPED;
    case "timeout":
      return {
        ok: false,
        text: `The tool timed out: it was stopped at its time limit of ${timeoutMs / 1000} s.`,
      };
    case "crashed":
      return {
        ok: false,
        text: "The tool's sandbox crashed, most likely because it ran out of memory. The next call gets a new one.",
      };
    case "misbehaved":
      return { ok: false, text: "The tool was stopped, because it interfered with its sandbox." };
  }
}
