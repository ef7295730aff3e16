import * as z from "zod/mini";
import { defineSetting, phraseSchema } from "../../domain";
import type { DiskFolder } from "../../lib";
import type { Reader, Store } from "../../store";

const DAY_MS = 24 * 60 * 60_000;
const REMIND_AFTER_MS = 14 * DAY_MS;

const time = z.optional(z.number());
export const lastBackupAt = defineSetting("local", "backup.lastAt", time, undefined);
export const reminderDismissedAt = defineSetting("local", "backup.dismissedAt", time, undefined);

const folderStateSchema = z.object({
  handle: z.custom<DiskFolder>((value) => value instanceof FileSystemDirectoryHandle),
  writtenAt: time,
  /** Why the last backup that was due is not there. */
  problem: z.optional(phraseSchema),
  /** What the last backup lacks. */
  losses: z.optional(phraseSchema),
});
export type FolderState = z.infer<typeof folderStateSchema>;

export const backupFolder = defineSetting(
  "local",
  "backup.folder",
  z.optional(folderStateSchema),
  undefined,
);

/**
 * Why the user should be reminded, if at all: there are messages that no backup holds, and either
 * the folder's backups have stopped or two weeks have passed without a backup or a reminder.
 */
export async function reminderDue(
  read: Reader,
  nowMs: number,
): Promise<"overdue" | "folder" | undefined> {
  const [backedUpAt = 0, dismissedAt = 0, folder, device, activeAt = 0] = await Promise.all([
    read.setting(lastBackupAt),
    read.setting(reminderDismissedAt),
    read.setting(backupFolder),
    read.get("local", "deviceId"),
    read.lastActiveAt(),
  ]);
  if (activeAt <= backedUpAt || nowMs - dismissedAt < REMIND_AFTER_MS) return undefined;
  if (folder) return folder.problem ? "folder" : undefined;
  const since = Math.max(backedUpAt, device?.createdAt ?? 0);
  return nowMs - since >= REMIND_AFTER_MS ? "overdue" : undefined;
}

const CHECK_EVERY_MS = 60 * 60_000;

/** Keeps a backup a day in the user's folder, if they picked one, for as long as the page is open. */
export async function startFolderBackups(store: Store): Promise<void> {
  async function check(): Promise<void> {
    if (!(await store.read.setting(backupFolder))) return;
    await (await import("./folder")).backUpToFolder(store, "if-due");
  }
  setInterval(() => void check().catch(console.error), CHECK_EVERY_MS);
  await check();
}
