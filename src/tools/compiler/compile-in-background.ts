import { fail, inBackground, type JsonObject } from "../../lib";
import type { compile } from "./compile";
import { type Compilation, failureAt, sizeFailure } from "./compiled";

const LIMIT_MS = 30_000;

const compiler = inBackground<{ compile: typeof compile }>(
  () => new Worker(new URL("./compile-worker.ts", import.meta.url), { type: "module" }),
);

/** `compile`, off the calling thread. */
export async function compileInBackground(
  source: string,
  computed?: JsonObject,
): Promise<Compilation> {
  const tooLarge = sizeFailure(source);
  if (tooLarge) return fail(tooLarge);
  if (typeof Worker === "undefined") return (await import("./compile")).compile(source, computed);
  const outcome = await compiler.callWithin(LIMIT_MS, async (api) => api.compile(source, computed));
  return outcome.ok
    ? outcome.value
    : fail(failureAt(1, `This module could not be read within ${LIMIT_MS / 1000} s. Simplify it.`));
}
