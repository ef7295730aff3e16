import { Download } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import { counted, formatBytes } from "../../lib";
import { eraseStore } from "../../store";
import { Button } from "../kit/controls/button";
import { FormDialog } from "../kit/dialogs/form-dialog";
import { exportBackup } from "../kit/export-now";
import { RowList, Section } from "../kit/layout/page";
import { attempt } from "../kit/layout/toast";
import { useServices } from "../kit/services";
import { useSignal } from "../kit/use-signal";
import { useTask } from "../kit/use-task";
import { importState } from "./import-state";

interface Usage extends StorageEstimate {
  persistent: boolean;
  chats: number;
}

export function StorageSection(): ReactNode {
  const { store } = useServices();
  const { phase } = useSignal(importState);
  const [usage, setUsage] = useState<Usage>();
  const [asked, setAsked] = useState(0);
  const [erasing, setErasing] = useState(false);
  useEffect(() => {
    async function measure(): Promise<void> {
      const [estimate, persistent, chats] = await Promise.all([
        navigator.storage.estimate().catch(() => ({})),
        navigator.storage.persisted().catch(() => false),
        store.read.count("chats"),
      ]);
      setUsage({ ...estimate, persistent, chats });
    }
    attempt(measure());
  }, [store, phase, asked]);

  const size =
    usage?.usage === undefined
      ? ""
      : `, in ${formatBytes(usage.usage)} of the ${formatBytes(usage.quota ?? 0)} that the browser allows`;
  return (
    <Section title="Storage" description="Everything is kept in this browser, on this device.">
      <RowList label="Storage">
        <li>
          <Row title="In use">{usage && `${counted(usage.chats, "chat")}${size}.`}</Row>
        </li>
        <li>
          <Row
            title={
              !usage
                ? "Persistence"
                : usage.persistent
                  ? "Storage is persistent"
                  : "Storage is not persistent"
            }
          >
            {usage?.persistent
              ? "The browser will not clear it to free space. Clearing site data still does."
              : asked > 0
                ? "The browser said no. It is likelier to agree once the app is installed or bookmarked. Keep a backup."
                : "The browser may clear it when the disk runs low, or after long disuse."}
          </Row>
          {usage && !usage.persistent && (
            <Button
              onClick={() => attempt(navigator.storage.persist().then(() => setAsked(asked + 1)))}
            >
              Ask to keep
            </Button>
          )}
        </li>
        <li>
          <Row title="Start afresh">
            Deletes all chats, tools, settings and keys from this browser.
          </Row>
          <Button variant="danger" disabled={phase === "running"} onClick={() => setErasing(true)}>
            Erase…
          </Button>
        </li>
      </RowList>
      {erasing && <EraseDialog onClose={() => setErasing(false)} />}
    </Section>
  );
}

function Row({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <div className="grow">
      {title}
      <p className="muted">{children ?? "\u00a0"}</p>
    </div>
  );
}

function EraseDialog({ onClose }: { onClose: () => void }): ReactNode {
  const { store, baseUrl } = useServices();
  const [backingUp, start] = useTask();
  async function erase(): Promise<void> {
    await eraseStore(store);
    for (const storage of [localStorage, sessionStorage])
      for (const key of Object.keys(storage))
        if (key.startsWith("whittle")) storage.removeItem(key);
    location.replace(baseUrl);
  }

  return (
    <FormDialog
      title="Erase everything?"
      action="Erase everything"
      danger
      disabled={backingUp}
      onSubmit={erase}
      onClose={onClose}
    >
      <p>
        All chats, files, tools, models, settings and keys are deleted from this browser. This
        cannot be undone.
      </p>
      <p className="muted">
        Your backups, your sync storage and your other devices keep what they have. A backup made
        here has no keys.
      </p>
      <div className="row">
        <Button
          icon={Download}
          disabled={backingUp}
          onClick={() => start(() => exportBackup(store))}
        >
          {backingUp ? "Backing up…" : "Back up first"}
        </Button>
      </div>
    </FormDialog>
  );
}
