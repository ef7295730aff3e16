import { type ReactNode, useEffect, useRef, useState } from "react";
import { counted } from "../../lib";
import type { Sync } from "../../sync";
import { Button } from "../kit/controls/button";
import { FormDialog } from "../kit/dialogs/form-dialog";
import { Notice } from "../kit/layout/notice";
import { useLoaded, useServices } from "../kit/services";
import { useSignal } from "../kit/use-signal";
import { useTask } from "../kit/use-task";

/** Asks first, as the credentials are forgotten and files that were never fetched go out of reach. */
export function DisconnectDialog({
  sync,
  onClose,
}: {
  sync: Sync;
  onClose: () => void;
}): ReactNode {
  const { store } = useServices();
  const absent = useLoaded(() => sync.absentFiles(), [sync]);
  const { phase } = useSignal(sync.state);
  const [downloading, start] = useTask();
  /** Unset until a download has begun. */
  const [fetched, setFetched] = useState<number>();
  const download = useRef<AbortController>(undefined);
  useEffect(() => () => download.current?.abort(), []);
  const left = (absent?.length ?? 0) - (fetched ?? 0);
  const ended = fetched !== undefined && !downloading;

  async function fetchAll(): Promise<void> {
    const { signal } = (download.current = new AbortController());
    setFetched(0);
    for (const id of absent ?? [])
      if (!signal.aborted && (await store.files.get(id))) setFetched((count = 0) => count + 1);
  }

  return (
    <FormDialog
      title="Stop syncing on this device?"
      action="Disconnect"
      danger
      disabled={!absent || downloading}
      onSubmit={() => sync.disconnect()}
      onClose={onClose}
    >
      <p>
        Your chats stay here and on the storage. This device forgets the credentials and the key, so
        you will need them and the passphrase to sync again.
      </p>
      {phase !== "synced" && (
        <Notice>The latest changes may not have reached your other devices yet.</Notice>
      )}
      {left > 0 && (
        <Notice
          tone={ended ? "error" : "warning"}
          actions={
            <Button disabled={downloading} onClick={() => start(fetchAll)}>
              {downloading ? "Downloading…" : "Download files"}
            </Button>
          }
        >
          {counted(left, "file")}{" "}
          {ended ? "could not be downloaded" : "of your chats did not come to this device yet"}, and
          will not open here afterwards.
        </Notice>
      )}
      {left === 0 && ended && <Notice tone="success">All files are on this device.</Notice>}
    </FormDialog>
  );
}
