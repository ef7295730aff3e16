import { fail, type Result, serve } from "../lib";
import { type Contents, type Progress, refusalFor } from "./contents";
import type { FileKind } from "./file-kind";
import { readImage } from "./image";
import { readText } from "./text";

/** The file's bytes. Getting them is the first half of the progress. */
async function bytesOf(file: File, report: Progress): Promise<Uint8Array> {
  const pieceBytes = 4 * 1024 * 1024;
  const bytes = new Uint8Array(file.size);
  for (let at = 0; at < file.size; at += pieceBytes) {
    bytes.set(new Uint8Array(await file.slice(at, at + pieceBytes).arrayBuffer()), at);
    report(Math.min(1, (at + pieceBytes) / file.size) / 2);
  }
  return bytes;
}

async function read(file: File, found: FileKind, report: Progress): Promise<Result<Contents>> {
  if (found.kind === "image") return readImage(file, found.mime, report);
  const bytes = await bytesOf(file, report);
  if (found.kind === "zip") return (await import("./docx")).readDocx(bytes);
  return readText(bytes, file.name, navigator.languages);
}

const api = {
  read: (...job: Parameters<typeof read>): ReturnType<typeof read> =>
    read(...job).catch((error: unknown) =>
      fail(refusalFor(error, "Try again, or attach a smaller part.")),
    ),
};
export type ReaderWorker = typeof api;

serve(api);
