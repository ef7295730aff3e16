import { QrCode as QrIcon, RefreshCw } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { Connection, Sync, SyncState } from "../../sync";
import { classes } from "../kit/classes";
import { Button } from "../kit/controls/button";
import { Switch } from "../kit/controls/field";
import { Notice } from "../kit/layout/notice";
import { RowList, Section } from "../kit/layout/page";
import { attempt, showToast } from "../kit/layout/toast";
import { useSignal } from "../kit/use-signal";
import { DisconnectDialog } from "./disconnect-dialog";
import { SyncFailureNotice } from "./failure-notice";
import { InviteDialog } from "./invite-dialog";
import { lookOf } from "./state-look";
import styles from "./sync.module.css";

const STEPS = { download: "Downloading", upload: "Uploading", snapshot: "Writing a snapshot" };

export function Connected({ sync, connection }: { sync: Sync; connection: Connection }): ReactNode {
  const state = useSignal(sync.state);
  const fileFailure = useSignal(sync.fileFailure);
  const [dialog, setDialog] = useState<"invite" | "disconnect">();
  const close = (): void => setDialog(undefined);
  const { label, icon: Icon, isError } = lookOf(state);
  const failure = state.failure ?? fileFailure;

  async function rebuild(): Promise<void> {
    if (await sync.syncNow({ rebuild: true })) showToast({ text: "The storage was rebuilt." });
  }

  return (
    <>
      <Section title="Sync" description="It runs by itself while Whittle is open.">
        <div ref={reveal} className={styles.card}>
          <Icon aria-hidden className={classes(styles.icon, isError && styles.failed)} />
          <div className={styles.words}>
            <div className="row">
              <strong role="status">{label}</strong>
              <span className="muted">{detailOf(state)}</span>
            </div>
            <p className="muted">
              {connection.folder ? `The folder “${connection.address}”` : connection.address}
            </p>
          </div>
          <Button icon={RefreshCw} onClick={() => attempt(sync.syncNow())}>
            Sync now
          </Button>
        </div>
        {failure?.kind === "offline" ? (
          <Notice>{failure.message}</Notice>
        ) : (
          failure && (
            <SyncFailureNotice
              failure={failure}
              storage={connection}
              onAllowed={() => sync.syncNow()}
            />
          )
        )}
        <Switch
          label="Include API keys and secrets"
          hint="They are encrypted like the rest. Turn this on for each device that should send and receive them."
          checked={connection.secrets}
          onChange={(on) => attempt(sync.shareSecrets(on))}
        />
      </Section>

      <Section title="Devices and storage">
        <RowList label="Devices and storage">
          {connection.folder ? (
            <Task
              title="Another device"
              hint="Wait until your sync program has brought the whittle-sync folder there. Then choose the same folder on that device, and enter your passphrase."
            />
          ) : (
            <Task
              title="Another device"
              hint="It joins by a QR code or a link, and your passphrase."
            >
              <Button icon={QrIcon} onClick={() => setDialog("invite")}>
                Add a device
              </Button>
            </Task>
          )}
          <Task
            title="Rebuild the storage"
            hint="Uploads everything afresh, and drops what was deleted or is damaged. Other devices then download it all, and add what it lacks."
          >
            <Button onClick={() => attempt(rebuild())}>Rebuild</Button>
          </Task>
          <Task
            title="Stop syncing here"
            hint="Your chats stay, on this device and on the storage."
          >
            <Button onClick={() => setDialog("disconnect")}>Disconnect</Button>
          </Task>
        </RowList>
      </Section>
      {dialog === "invite" && <InviteDialog connection={connection} onClose={close} />}
      {dialog === "disconnect" && <DisconnectDialog sync={sync} onClose={close} />}
    </>
  );
}

/** The form that this replaces may have been scrolled to its end. */
function reveal(card: HTMLElement | null): void {
  card?.scrollIntoView({ block: "end" });
}

function Task({
  title,
  hint,
  children,
}: {
  title: string;
  hint: string;
  children?: ReactNode;
}): ReactNode {
  return (
    <li className={styles.task}>
      <div className={styles.words}>
        {title}
        <p className="muted">{hint}</p>
      </div>
      {children}
    </li>
  );
}

function detailOf({ phase, progress, syncedAt }: SyncState): string {
  if (progress) return `${STEPS[progress.step]}, ${Math.floor(progress.done * 100)}%`;
  if (syncedAt === undefined || phase === "syncing") return "";
  const time = new Date(syncedAt).toLocaleTimeString(undefined, { timeStyle: "short" });
  return phase === "synced" ? `at ${time}` : `last in step at ${time}`;
}
