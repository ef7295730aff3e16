import type { FilePart } from "../../domain";
import { messageOf, serve } from "../../lib";
import { openStore } from "../../store";
import { emptyReport, type ImportReport } from "./report";
import { type ImportProgress, runImport } from "./run-import";

const PROGRESS_EVERY_MS = 100;

const cancellation = new AbortController();

/** The page reads attachments, as it has the readers already. The import waits, so there is one at a time. */
type Attach = (file: File) => Promise<FilePart | undefined>;

async function importFiles(
  files: File[],
  report: (progress: ImportProgress) => void,
  attach: Attach,
): Promise<ImportReport> {
  const store = await openStore();
  let reportedAt = 0;
  const onProgress = (progress: ImportProgress): void => {
    if (Date.now() - reportedAt < PROGRESS_EVERY_MS) return;
    reportedAt = Date.now();
    report(progress);
  };
  try {
    return await runImport(store, files, {
      signal: cancellation.signal,
      onProgress,
      attach: (file) => attach(file),
    });
  } finally {
    store.close();
  }
}

const api = {
  cancel: (): void => cancellation.abort(),
  async run(...job: Parameters<typeof importFiles>): Promise<ImportReport> {
    const { signal } = cancellation;
    // One import at a time across tabs, as they would share the scratch database.
    return navigator.locks
      .request("whittle-import", { signal }, () => importFiles(...job))
      .catch((error: unknown) => ({
        ...emptyReport(),
        cancelled: signal.aborted,
        failures: signal.aborted ? [] : [`The import could not start: ${messageOf(error)}`],
      }));
  },
};
export type ImportWorker = typeof api;

serve(api);
