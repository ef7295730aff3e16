import type { Bytes } from "../../lib";

/** All that the app stores lies in this folder below the user's address. */
export const ROOT_FOLDER = "whittle-sync";

export const FOLDERS = ["log", "snapshots", "files"] as const;
type Folder = (typeof FOLDERS)[number];

export interface RemoteObject {
  /** Within its folder. */
  name: string;
  bytes: number;
  /** By the storage's clock. NaN if it does not say. */
  modifiedAt: number;
}

/**
 * The little that sync asks of a storage: no locks, no conditional writes and no atomic uploads.
 * Paths are relative to the root folder. Failures reject with a `SyncError`.
 */
export interface Remote {
  /** Another program carries the objects between devices, so they may come late, in any order, or in part at first. */
  readonly isCarried?: boolean;
  /** Creates the folders, where the storage has such things. */
  prepare(): Promise<void>;
  /** The whole folder, however many pages that takes. */
  list(folder: Folder): Promise<RemoteObject[]>;
  /** Undefined if there is no such object. */
  get(path: string): Promise<Bytes | undefined>;
  /** Undefined if there is no such object. */
  size(path: string): Promise<number | undefined>;
  put(path: string, bytes: Bytes): Promise<void>;
  /** Succeeds if the object is gone already. */
  delete(path: string): Promise<void>;
}
