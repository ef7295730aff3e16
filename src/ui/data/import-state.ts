import { importInWorker, type ImportProgress, type ImportReport } from "../../exchange/import";
import { createSignal, type Signal } from "../../lib";
import type { Store } from "../../store";

type ImportState =
  | { phase: "idle" }
  | { phase: "running"; progress: ImportProgress; cancel: () => void }
  | { phase: "done"; report: ImportReport };

const state = createSignal<ImportState>({ phase: "idle" });

/** This tab's import. It outlives the page that began it, so the user can read chats meanwhile. */
export const importState: Signal<ImportState> = state;

/** Resolves to the report, or to undefined if there are no files. Rejects while another is under way. */
export async function startImport(store: Store, files: File[]): Promise<ImportReport | undefined> {
  if (files.length === 0) return undefined;
  if (state.get().phase === "running")
    throw new Error("An import is under way. Give these files again when it has ended.");
  const cancellation = new AbortController();
  const cancel = (): void => cancellation.abort();
  const onProgress = (progress: ImportProgress): void =>
    state.set({ phase: "running", progress, cancel });
  onProgress({ fraction: 0, chats: 0 });
  const report = await importInWorker(store, files, cancellation.signal, onProgress);
  state.set({ phase: "done", report });
  return report;
}
