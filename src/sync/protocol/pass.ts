import * as z from "zod/mini";
import { defineSetting } from "../../domain";
import type { Replica, Store } from "../../store";
import type { Remote } from "../storage/remote";
import type { Keys } from "./keys";
import type { LogKind, LogObject } from "./log-names";
import type { Objects } from "./objects";

/** The sizes at which the log is cut and tidied. Devices need not agree on them. */
export interface Tuning {
  segmentRecords: number;
  /** A segment of this many characters of JSON counts as full. */
  fullSegmentChars: number;
  mostSegmentChars: number;
  /** How many segments of each kind the log may hold. */
  mostSegments: number;
  /** A purge brings on a snapshot, but not within this time of the last. */
  purgeSnapshotMs: number;
  /** A file is uploaded before its record, so a young one that nothing refers to may yet be wanted. */
  orphanFileMs: number;
}

export const DEFAULT_TUNING: Tuning = {
  segmentRecords: 500,
  fullSegmentChars: 256_000,
  mostSegmentChars: 4_000_000,
  mostSegments: 32,
  purgeSnapshotMs: 24 * 60 * 60_000,
  orphanFileMs: 60 * 60_000,
};

const cursorSchema = z.object({
  /** The objects of the log, and the parts of unfinished snapshots, whose states this device has. */
  seen: z.array(z.string()),
  /** The segment that was being uploaded. If it is there and unreadable, the upload was cut off. */
  uploading: z.optional(z.string()),
  /** Objects that this device has replaced and is yet to delete. */
  retiring: z.array(z.string()),
  snapshotParts: z.number(),
  /** When this device last wrote a snapshot. */
  snapshotAt: z.optional(z.number()),
  /** Whether the storage may still hold content that was purged here. */
  holdsPurged: z.boolean(),
  /** The files on the storage that this device's last snapshot did not name, and that snapshot's order. */
  unusedFiles: z.optional(
    z.object({
      names: z.array(z.string()),
      order: z.number(),
      /** In a folder: when this device first found each of them unused. */
      since: z.optional(z.record(z.string(), z.number())),
    }),
  ),
  /** Whether another device has deleted files since this one checked that its own are all there. */
  filesUnchecked: z.boolean(),
});

/** How far this device has come. Applying a state twice is harmless, so it may lag after a crash. */
export type Cursor = z.infer<typeof cursorSchema>;

export const cursorSetting = defineSetting(
  "local",
  "syncCursor",
  z.optional(cursorSchema),
  undefined,
);

export interface Progress {
  step: "download" | "upload" | "snapshot";
  /** From 0 to 1. */
  done: number;
}

/** What the steps of one pass share. */
export interface Pass {
  store: Store;
  replica: Replica;
  remote: Remote;
  keys: Keys;
  objects: Objects;
  tuning: Tuning;
  now: () => number;
  /** The log as last listed, with this pass's own writes and deletions. */
  log: LogObject[];
  cursor: Cursor;
  /** Objects of the log that failed to decrypt, or whose parts did. */
  damaged: string[];
  /** Why records that arrived could not be taken. */
  refused: string[];
  /** How many records are damaged on this device, and were left out. */
  withheld: number;
  save(changes: Partial<Cursor>): Promise<void>;
  /** Names a new object of the log. */
  name(kind: LogKind): LogObject;
  report(progress: Progress): void;
}
