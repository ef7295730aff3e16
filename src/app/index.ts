export { notifyWhenHidden } from "./attention";
export { type ErrorLog, recordErrors } from "./error-log";
export type { Recent } from "./listings";
export { keepEngines, type OfflineCopy } from "./offline/offline-copy";
export { sampleSales } from "./sample-sales";
export type { Services } from "./services";
export { start } from "./start";
