import {
  type BackupOptions,
  type BackupSummary,
  backupToBlob,
  describeLosses,
  lastBackupAt,
  rescue,
} from "../../exchange/backup";
import { dateStamp } from "../../lib";
import { rawDatabaseOf, saveSetting, type Store } from "../../store";
import { download } from "./download";
import { showToast } from "./layout/toast";

/** It needs no write, so it works on a full disk. */
export async function downloadBackup(
  store: Store,
  options?: BackupOptions,
): Promise<BackupSummary> {
  const startedAt = Date.now();
  const { blob, ...summary } = await backupToBlob(rawDatabaseOf(store), {
    fetchFile: (id) => store.files.get(id),
    ...options,
  });
  download(`whittle-backup-${dateStamp()}.zip`, blob);
  // Failing to note the time only means an early reminder.
  await saveSetting(store, lastBackupAt, startedAt).catch(() => undefined);
  return summary;
}

/** `downloadBackup` for a place with no room for its outcome. */
export async function exportBackup(store: Store): Promise<void> {
  warnOfLosses(await downloadBackup(store));
}

/** Downloads a backup of a database that the app cannot open, and leaves that database as it is. */
export async function exportRescue(): Promise<void> {
  const { blob, ...summary } = await rescue();
  download(`whittle-rescue-${dateStamp()}.zip`, blob);
  warnOfLosses(summary);
}

function warnOfLosses(summary: BackupSummary): void {
  const text = describeLosses(summary);
  if (text) showToast({ text, error: true });
}
