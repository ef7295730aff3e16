import { type Phrase, phrase } from "../../domain";
import { dateStamp, type DiskFolder, messageOf, withTabLock } from "../../lib";
import { rawDatabaseOf, type Store } from "../../store";
import { backupFolder, type FolderState, lastBackupAt } from "./schedule";
import { type BackupSummary, lossesOf, writeBackup } from "./write-backup";

export const KEPT_BACKUPS = 7;

/** Writes today's backup, from one tab at a time. A failure is noted in the folder's setting. */
export async function backUpToFolder(store: Store, when: "now" | "if-due"): Promise<void> {
  await withTabLock("whittle-folder-backup", async () => {
    const folder = await store.read.setting(backupFolder);
    if (!folder) return;
    const { handle, writtenAt } = folder;
    if (when === "if-due" && writtenAt && dateStamp(new Date(writtenAt)) === dateStamp()) return;

    const startedAt = Date.now();
    const outcome: Partial<FolderState> = await writeDated(store, handle).then(
      (summary) => ({ writtenAt: startedAt, problem: undefined, losses: lossesOf(summary) }),
      (error: unknown) => ({ problem: explain(error, handle) }),
    );
    await store.write(async (tx) => {
      const current = await tx.setting(backupFolder);
      if (current?.handle.name === handle.name)
        await tx.set(backupFolder, { ...current, ...outcome });
      if (!outcome.problem) await tx.set(lastBackupAt, startedAt);
    });
  });
}

async function writeDated(store: Store, folder: DiskFolder): Promise<BackupSummary> {
  if ((await folder.queryPermission({ mode: "readwrite" })) !== "granted")
    throw new DOMException("Permission has lapsed", "NotAllowedError");

  // The device is in the name, so that profiles that share a folder never replace each other's files.
  const suffix = `-${store.deviceId}.zip`;
  const name = `whittle-backup-${dateStamp()}${suffix}`;
  const file = await folder.getFileHandle(name, { create: true });
  // The browser writes to a temporary file, and swaps it in only when the stream closes.
  const sink = await file.createWritable();
  const fetchFile = (id: string): Promise<Blob | undefined> => store.files.get(id);
  const summary = await writeBackup(rawDatabaseOf(store), sink, { fetchFile }).catch(
    async (error: unknown) => {
      await sink.abort().catch(() => undefined);
      if ((await file.getFile()).size === 0) await folder.removeEntry(name);
      throw error;
    },
  );

  const earlier: string[] = [];
  for await (const other of folder.keys())
    if (other !== name && other.replace(/^whittle-backup-\d{4}-\d\d-\d\d/, "") === suffix)
      earlier.push(other);
  for (const old of earlier.sort().slice(0, 1 - KEPT_BACKUPS)) await folder.removeEntry(old);
  return summary;
}

function explain(error: unknown, { name: folder }: DiskFolder): Phrase {
  const name = error instanceof Error ? error.name : "";
  if (name === "NotAllowedError") return phrase("backup.needs-permission", { folder });
  if (name === "NotFoundError") return phrase("backup.folder-gone", { folder });
  return phrase("backup.not-written", { folder, cause: messageOf(error) });
}
