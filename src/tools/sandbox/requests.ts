import { LIMITS } from "../../domain";
import { fail, formatBytes, messageOf, ok, type Result, utf8 } from "../../lib";
import type { Store } from "../../store";
import type { RunContext } from "../contract";
import type { Program } from "./contract";
import { serveFiles } from "./file-requests";
import { forwardFor } from "./forwarded-requests";
import type { Request } from "./protocol";
import type { Scrub } from "./scrub";

const KEY_CHARS = 200;
const VALUE_BYTES = 1024 * 1024;
const MODULE_BYTES = 10 * VALUE_BYTES;

export type Serve = (request: Request, addTime: (ms: number) => void) => Promise<Result<unknown>>;

/** Answers one call's requests. The rights are checked here, outside the sandbox. */
export function createServe(
  store: Store,
  program: Program,
  context: RunContext,
  scrub: Scrub,
  forwarded: readonly string[] = [],
): Serve {
  let sizes: Map<string, number> | undefined;
  const sizeOf = (id: string, json: string): number => id.length + utf8(json).length;

  async function set(id: string, json: string): Promise<Result<void>> {
    if (json.length > VALUE_BYTES || utf8(json).length > VALUE_BYTES)
      return fail(`A stored value can be at most ${formatBytes(VALUE_BYTES)}.`);
    if (scrub(id + json) !== id + json)
      return fail("A secret cannot be stored, because storage goes into backups. Use secret().");
    sizes ??= new Map(
      (await store.read.moduleValues(program.id)).map((old) => [old.id, sizeOf(old.id, old.json)]),
    );
    let total = sizeOf(id, json);
    for (const [other, size] of sizes) if (other !== id) total += size;
    if (total > MODULE_BYTES)
      return fail(`A module can store at most ${formatBytes(MODULE_BYTES)}. Delete some values.`);
    await store.write(async (tx) => {
      if (!(await tx.update("moduleValues", id, { json })))
        await tx.put("moduleValues", { id, moduleId: program.id, json });
    });
    sizes.set(id, sizeOf(id, json));
    return ok(undefined);
  }

  /** What is sent on is stored in the chat, or read by the model, so it may hold no secret. */
  async function passOn(
    request: Extract<Request, { op: "call" | "ask" }>,
  ): Promise<Result<string>> {
    const { granted, engineFiles } = program;
    const text = request.op === "call" ? request.name + request.json : request.prompt;
    if (text.length > LIMITS.messageBytes)
      return fail(
        `Arguments or a prompt can be at most ${formatBytes(LIMITS.messageBytes)}. Write a file, and pass its name.`,
      );
    if (scrub(text) !== text)
      return fail("A secret cannot be passed to another tool or to the model.");
    if (request.op === "ask") {
      if (!granted.model)
        return fail("This tool may not ask the model. It needs permissions.model, allowed.");
      return (await context.askModel?.(request.prompt)) ?? fail("ask() works only in a chat.");
    }
    // A console has the chat's own tools. A module has those that it was granted, wherever it runs.
    if (!engineFiles && !granted.tools?.includes(request.name))
      return fail(
        `This tool may not call ${request.name}. That name must be in permissions.tools, and allowed.`,
      );
    return (
      (await context.callTool?.(request.name, request.json, !engineFiles)) ??
      fail("Tools can call tools only in a chat.")
    );
  }

  async function answer(request: Request, addTime: (ms: number) => void): Promise<Result<unknown>> {
    if (request.op === "call" || request.op === "ask") return passOn(request);
    if (request.op === "forward") return forwardFor(request.packed, forwarded, context.signal);
    if (request.op === "engine")
      return (
        (await program.serveEngine?.(request.request, context, addTime)) ?? fail("Unknown request.")
      );
    if (!("key" in request)) return serveFiles(store, program, context.workspace, scrub, request);
    if (program.engineFiles) return fail("A console has no storage. Use a variable.");
    if (request.key.length > KEY_CHARS)
      return fail(`A storage key can be at most ${KEY_CHARS} characters.`);
    // An imported module's id may hold a slash, which must not lead into another module's keys.
    const id = `${program.id.replace(/[%/]/g, encodeURIComponent)}/${request.key}`;
    if (request.op === "set") return set(id, request.json);
    if (request.op === "get") return ok((await store.read.get("moduleValues", id))?.json);
    sizes?.delete(id);
    return ok(await store.write((tx) => tx.purge("moduleValues", [id])));
  }

  return (request, addTime) =>
    answer(request, addTime).catch((error: unknown) => fail(messageOf(error)));
}
