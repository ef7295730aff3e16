import { type FilePart, workspacePath } from "../../domain";
import { decodeText, fail, ok, type Result } from "../../lib";
import type { Store } from "../../store";
import type { Workspace } from "../contract";
import { noSuchFile } from "../workspace";
import type { Program } from "./contract";
import type { FileInfo, Request, WorkingCopy } from "./protocol";
import type { Scrub } from "./scrub";

type FileRequest = Extract<Request, { op: "list" | "read" | "copy" | "write" | "remove" }>;

const BATCH = { files: 500, bytes: 16 * 1024 * 1024 };
/** The types whose stored text is the file itself, only in UTF-8 with LF line ends. */
const PLAIN_TEXT = /^text\/(?!html)|^application\/(?:json|xml|x-ndjson)$/;

/** Answers a sandbox's request for the workspace. */
export async function serveFiles(
  store: Store,
  { granted }: Program,
  workspace: Workspace | undefined,
  scrub: Scrub,
  request: FileRequest,
): Promise<Result<unknown>> {
  if (request.op === "write") {
    if (!workspace) return fail("Files can be written only in a chat or in the test panel.");
    const text =
      request.name + (granted.secrets.length > 0 ? decodeText(new Uint8Array(request.bytes)) : "");
    if (scrub(text) !== text)
      return fail("A file cannot hold a secret, because files go into backups and shares.");
    // Any module may return a file. Only one that can see the others may replace one.
    const written = await workspace.write(request.name, new Blob([request.bytes]), {
      keepExisting: !granted.files,
    });
    return written.ok ? ok(infoOf(written.value)) : written;
  }
  if (!granted.files)
    return fail("This tool may not use the chat's files. It needs permissions.files, allowed.");
  const files = (await workspace?.list()) ?? new Map<string, FilePart>();
  if (request.op === "list") return ok([...files.values()].map(infoOf));
  if (request.op === "copy")
    return ok(
      await Promise.all(batchOf(request.names, files).map((file) => workingCopy(store, file))),
    );

  const file = files.get(workspacePath(request.name) ?? "");
  if (!file) return fail(noSuchFile(request.name, files));
  if (request.op === "remove") return ok(await workspace?.remove(file.name));
  const id = request.as === "text" ? file.textId : file.fileId;
  if (id === undefined) return fail(`"${file.name}" has no text. Use files.read(name, "bytes").`);
  const blob = await store.files.get(id);
  return blob ? ok(await blob.arrayBuffer()) : fail(`"${file.name}" is not on this device.`);
}

function infoOf({ name, mime, size, fileId }: FilePart): FileInfo {
  return { name, type: mime, size, id: fileId };
}

function batchOf(names: string[], files: ReadonlyMap<string, FilePart>): (FilePart | undefined)[] {
  let bytes = 0;
  return names
    .slice(0, BATCH.files)
    .map((name) => files.get(name))
    .filter((file, index) => (bytes += file?.size ?? 0) <= BATCH.bytes || index === 0);
}

/** Text is as the model saw it, which programs expect. */
async function workingCopy(store: Store, file: FilePart | undefined): Promise<WorkingCopy> {
  const find = async (id: string | undefined): Promise<Blob | undefined> =>
    id === undefined ? undefined : store.files.get(id).catch(() => undefined);
  const text = await find(file && PLAIN_TEXT.test(file.mime) ? file.textId : undefined);
  const blob = text ?? (await find(file?.fileId));
  if (!blob) return fail("it is not on this device.");
  return ok({ bytes: await blob.arrayBuffer(), isRecoded: blob.size !== file?.size });
}
