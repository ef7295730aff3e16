import type { FilePart } from "../../domain";
import { fail, formatBytes, messageOf, ok, type Result, utf8 } from "../../lib";
import type { Store } from "../../store";
import type { RunContext } from "../contract";
import type { Program } from "./contract";
import type { FileInfo, Request } from "./protocol";
import type { Scrub } from "./scrub";

const KEY_CHARS = 200;
const VALUE_BYTES = 1024 * 1024;
const MODULE_BYTES = 10 * VALUE_BYTES;

export type Serve = (request: Request) => Promise<Result<unknown>>;

/** Answers one call's requests for storage and files. The rights are checked here, outside the sandbox. */
export function createServe(
  store: Store,
  program: Program,
  files: RunContext["files"],
  scrub: Scrub,
): Serve {
  let found: Promise<readonly FilePart[]> | undefined;
  const attachments = async (): Promise<Map<string, FilePart>> =>
    byUniqueName((await (found ??= files?.())) ?? []);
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

  async function read(name: string, as: "text" | "bytes"): Promise<Result<ArrayBuffer>> {
    const named = await attachments();
    const file = named.get(name);
    if (!file) {
      const names = [...named.keys()].join(", ") || "none";
      return fail(`There is no attachment named "${name}". Attachments: ${names}.`);
    }
    const id = as === "text" ? file.textId : file.fileId;
    if (id === undefined) return fail(`"${name}" has no text. Use files.read(name, "bytes").`);
    const blob = await store.files.get(id);
    return blob ? ok(await blob.arrayBuffer()) : fail(`"${name}" is not on this device.`);
  }

  async function answer(request: Request): Promise<Result<unknown>> {
    if (request.op === "list" || request.op === "read") {
      if (!program.granted.files)
        return fail("This tool may not read attachments. It needs permissions.files, allowed.");
      if (request.op === "read") return read(request.name, request.as);
      return ok([...(await attachments())].map(describeFile));
    }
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

  return (request) => answer(request).catch((error: unknown) => fail(messageOf(error)));
}

function describeFile([name, file]: [string, FilePart]): FileInfo {
  return { name, type: file.mime, size: file.size, id: file.fileId };
}

/** A later file with a name that is taken becomes "name (2).ext". The same file twice counts once. */
function byUniqueName(files: readonly FilePart[]): Map<string, FilePart> {
  const named = new Map<string, FilePart>();
  for (const file of files) {
    const plain = file.name.replaceAll("/", "_");
    let name = plain;
    for (let copy = 2; (named.get(name) ?? file).fileId !== file.fileId; copy++)
      name = plain.replace(/(\.[^.]*)?$/, ` (${copy})$1`);
    named.set(name, file);
  }
  return named;
}
