export { eraseStore } from "./database/erase";
export {
  type RawDatabase,
  rawDatabaseOf,
  UNREADABLE,
  withRawDatabase,
} from "./database/raw-database";
export { amongPeers } from "./database/schema";
export { openScratch, type Scratch } from "./database/scratch";
export { OpenError, storageFailureOf } from "./database/storage-failure";
export { retireLog } from "./database/torn-log";
export { openVectorCache, type VectorRow } from "./database/vector-cache";
export {
  adjacentChat,
  archivedChats,
  type ChatMark,
  mostActiveFirst,
  projectChats,
  type RecentChatsWatcher,
  watchChatMarks,
  watchRecentChats,
} from "./queries/chat-list";
export { scanMessages } from "./queries/message-scan";
export type { Reader } from "./queries/reader";
export { readSpending } from "./queries/spending";
export { createReplica, type Replica } from "./replica/replica";
export { changeSetting, openStore, saveSetting, type Store } from "./store";
export { openTemporaryStore } from "./temporary";
export {
  listTrash,
  purgeTrash,
  resumePurge,
  setTrashed,
  sweepTrash,
  type TrashItem,
} from "./trash";
export { type Vault, VaultLockedError } from "./vault";
export { type Outcome, takeIn } from "./writing/intake";
export { addVersion, keepVersion } from "./writing/versions";
export type { Patch, Unsaved, Writer } from "./writing/writer";
