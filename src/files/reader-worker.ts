import { type Bytes, fail, type Result, serve } from "../lib";
import { type Contents, type Job, type Progress, refusalFor } from "./contents";
import { readImage } from "./image";
import { readBytes, readFolder } from "./read-bytes";
import type { Folder } from "./tree/folder";

/** The file's bytes. Getting them is the first half of the progress. */
async function bytesOf(file: File, report: Progress): Promise<Bytes> {
  const pieceBytes = 4 * 1024 * 1024;
  const bytes = new Uint8Array(file.size);
  for (let at = 0; at < file.size; at += pieceBytes) {
    bytes.set(new Uint8Array(await file.slice(at, at + pieceBytes).arrayBuffer()), at);
    report(Math.min(1, (at + pieceBytes) / file.size) / 2);
  }
  return bytes;
}

function guarded(reading: Promise<Result<Contents>>): Promise<Result<Contents>> {
  return reading.catch((error: unknown) =>
    fail(refusalFor(error, "Try again, or attach a smaller part.")),
  );
}

/** Each report is a message to the page, so only whole percents are sent. */
function sparingly(report: Progress): Progress {
  let percent = -1;
  return (fraction) => {
    if (Math.floor(fraction * 100) > percent) report(fraction);
    percent = Math.floor(fraction * 100);
  };
}

const locales = navigator.languages;

const api = {
  image: (...job: Parameters<typeof readImage>) => guarded(readImage(...job)),
  file(file: File, reading: Job["reading"], report: Progress) {
    const onProgress = sparingly((fraction) => report((1 + fraction) / 2));
    const settings = { name: file.name.replace(/[/\\]/g, "_"), locales, reading, onProgress };
    return guarded(bytesOf(file, report).then((bytes) => readBytes(bytes, settings)));
  },
  folder: (name: string, folder: Folder, report: Progress) =>
    guarded(readFolder(folder, { name, locales, onProgress: sparingly(report) })),
};
export type ReaderWorker = typeof api;

serve(api);
