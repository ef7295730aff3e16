export { importInWorker } from "./import-in-worker";
export { type ImportReport, summarize } from "./report";
export type { ImportProgress } from "./run-import";
