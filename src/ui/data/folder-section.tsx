import { FolderOpen } from "lucide-react";
import type { ReactNode } from "react";
import { say } from "../../domain";
import { backupFolder, backUpToFolder, KEPT_BACKUPS } from "../../exchange/backup";
import { canPickFolder, type DiskFolder, pickFolder } from "../../lib";
import { saveSetting } from "../../store";
import { Button } from "../kit/controls/button";
import { Notice, Spinner } from "../kit/layout/notice";
import { Section } from "../kit/layout/page";
import { attempt } from "../kit/layout/toast";
import { useServices, useSetting } from "../kit/services";
import { useTask } from "../kit/use-task";

export function FolderSection(): ReactNode {
  const { store } = useServices();
  const [folder, setFolder] = useSetting(backupFolder);
  const [busy, start] = useTask();
  if (!canPickFolder())
    return (
      <Section
        title="Automatic backups"
        description="This browser does not let a page write to a folder; Chrome and Edge on a computer do. Whittle reminds you instead, when new chats have gone two weeks without a backup."
      />
    );

  async function backUp(handle: DiskFolder): Promise<void> {
    await handle.requestPermission({ mode: "readwrite" });
    await backUpToFolder(store, "now");
  }
  async function choose(): Promise<void> {
    const handle = await pickFolder("backups", "readwrite");
    if (!handle) return;
    await saveSetting(store, backupFolder, { handle });
    start(() => backUp(handle));
  }

  const warning = folder?.problem ?? folder?.losses;
  const written =
    folder?.writtenAt &&
    new Date(folder.writtenAt).toLocaleString(undefined, {
      dateStyle: "medium",
      timeStyle: "short",
    });
  return (
    <Section
      title="Automatic backups"
      description={`On each day that you use Whittle it writes a dated backup, without keys, to a folder of your choice, and keeps the last ${KEPT_BACKUPS}.`}
    >
      {warning && !busy && <Notice tone="warning">{say(warning)}</Notice>}
      {folder && (
        <p aria-live="polite">
          Folder <strong>{folder.handle.name}</strong>:{" "}
          {busy ? "writing…" : written ? `last written ${written}.` : "nothing written yet."}
        </p>
      )}
      <div className="row">
        {folder && (
          <Button disabled={busy} onClick={() => start(() => backUp(folder.handle))}>
            Back up now
          </Button>
        )}
        <Button icon={FolderOpen} disabled={busy} onClick={() => attempt(choose())}>
          {folder ? "Change folder" : "Choose a folder"}
        </Button>
        {folder && (
          <Button variant="ghost" disabled={busy} onClick={() => setFolder(undefined)}>
            Turn off
          </Button>
        )}
        {busy && <Spinner label="Writing" />}
      </div>
    </Section>
  );
}
