export { type Connection, connectionSetting } from "./connection";
export type { SyncFailure } from "./failure";
export { type Invitation, readInvitation } from "./invitation";
export { fetchFilesOnDemand, startSyncIfConnected } from "./start";
export { corsRules } from "./storage/cors-rules";
export { EXAMPLE_ADDRESSES, type Target } from "./storage/target";
export type { Sync, SyncState } from "./sync";
