import type { FilePart } from "../../domain";
import { callback, callOnce } from "../../lib";
import type { Store } from "../../store";
import type { ImportWorker } from "./import-worker";
import { emptyReport, type ImportReport } from "./report";
import type { ImportProgress } from "./run-import";

/** A document that takes longer keeps only its bytes, so that it cannot hold up the rest. */
const READ_LIMIT_MS = 2 * 60_000;

/** `runImport` off the page's thread. Never rejects. */
export function importInWorker(
  store: Store,
  files: File[],
  signal: AbortSignal,
  onProgress: (progress: ImportProgress) => void,
): Promise<ImportReport> {
  const start = (): Worker =>
    new Worker(new URL("./import-worker.ts", import.meta.url), { type: "module" });
  let isOver = false;
  const report = callback((progress: ImportProgress) => void (isOver || onProgress(progress)));
  const read = callback((file: File) => attach(store, file, signal).catch(() => undefined));
  // Cancelling lets the worker finish its batch and report, so the signal does not end it.
  return callOnce<ImportWorker, ImportReport>(start, undefined, (api) => {
    signal.addEventListener("abort", () => void api.cancel());
    return api.run(files, report, read);
  })
    .catch(() => ({
      ...emptyReport(),
      failures: [
        "The importer could not be loaded, or it crashed. Reload the page and import the file again: nothing is added twice.",
      ],
    }))
    .finally(() => (isOver = true));
}

async function attach(store: Store, file: File, stop: AbortSignal): Promise<FilePart | undefined> {
  const { readAttachment } = await import("../../files/read-attachment");
  const signal = AbortSignal.any([stop, AbortSignal.timeout(READ_LIMIT_MS)]);
  const read = await readAttachment(store, file, { signal });
  return read.ok ? read.value : undefined;
}
