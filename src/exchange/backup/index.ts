export { backUpToFolder, KEPT_BACKUPS } from "./folder";

export {
  backupFolder,
  lastBackupAt,
  reminderDismissedAt,
  reminderDue,
  startFolderBackups,
} from "./schedule";
export { readSecrets, restoreSecrets, sealSecrets } from "./secrets";
export { settingsFile } from "./settings-file";
export {
  type BackupOptions,
  type BackupSummary,
  backupToBlob,
  describeLosses,
  rescue,
} from "./write-backup";
