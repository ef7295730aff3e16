import { Download } from "lucide-react";
import { type ReactNode, useState } from "react";
import {
  type BackupSummary,
  describeLosses,
  lastBackupAt,
  sealSecrets,
  settingsFile,
} from "../../exchange/backup";
import { counted, dateStamp, fail, messageOf, ok, type Result } from "../../lib";
import { Button } from "../kit/controls/button";
import { Field, Switch } from "../kit/controls/field";
import { Form } from "../kit/controls/form";
import { download } from "../kit/download";
import { downloadBackup } from "../kit/export-now";
import { Notice } from "../kit/layout/notice";
import { Section } from "../kit/layout/page";
import { attempt } from "../kit/layout/toast";
import { useServices, useSetting } from "../kit/services";
import { useUnlock } from "../models/use-unlock";
import styles from "./data.module.css";
import { Progress } from "./progress";

const LEAST_PASSPHRASE_CHARS = 8;

export function BackupSection(): ReactNode {
  const { store } = useServices();
  const [lastAt] = useSetting(lastBackupAt);
  const [keys, setKeys] = useState<{ passphrase: string; again: string; checked?: boolean }>();
  const [running, setRunning] = useState<{ percent: number; cancel: () => void }>();
  const [outcome, setOutcome] = useState<Result<BackupSummary>>();
  const [run, unlockDialog] = useUnlock();

  const tooShort = keys && keys.passphrase.length < LEAST_PASSPHRASE_CHARS;
  const differs = keys && !tooShort && keys.passphrase !== keys.again;

  async function backUp(): Promise<void> {
    if (keys && (tooShort || differs)) return setKeys({ ...keys, checked: true });
    if (keys) await store.vault.assertUnlocked();
    const cancellation = new AbortController();
    const { signal } = cancellation;
    const show = (percent: number): void =>
      setRunning({ percent, cancel: () => cancellation.abort() });
    let shown = 0;
    const onProgress = (fraction: number): void => {
      const percent = Math.floor(fraction * 100);
      if (percent > shown) show((shown = percent));
    };
    setOutcome(undefined);
    show(0);
    try {
      const secrets = keys && (await sealSecrets(store.vault, keys.passphrase));
      setOutcome(ok(await downloadBackup(store, { secrets, signal, onProgress })));
    } catch (error) {
      if (!signal.aborted) setOutcome(fail(messageOf(error)));
    } finally {
      setRunning(undefined);
    }
  }

  async function exportSettings(): Promise<void> {
    download(`whittle-settings-${dateStamp()}.json`, await settingsFile(store.read));
  }

  const last = lastAt
    ? `The last one was made on ${new Date(lastAt).toLocaleDateString(undefined, { dateStyle: "long" })}.`
    : "You have not made one on this device yet.";
  return (
    <Section
      title="Backup"
      description={`One ZIP with your chats, files, tools, prompts, projects and settings. ${last}`}
    >
      <Form onSubmit={() => running ?? run(backUp)}>
        <Switch
          label="Include keys and secrets"
          hint="They are encrypted under a passphrase. The rest of the backup is not."
          checked={keys !== undefined}
          onChange={(on) => setKeys(on ? { passphrase: "", again: "" } : undefined)}
        />
        {keys && (
          <div className={styles.pair}>
            <Field
              label="Passphrase"
              error={
                keys.checked && tooShort
                  ? `Use at least ${LEAST_PASSPHRASE_CHARS} characters.`
                  : undefined
              }
            >
              <input
                type="password"
                autoComplete="new-password"
                value={keys.passphrase}
                onChange={({ target }) => setKeys({ ...keys, passphrase: target.value })}
              />
            </Field>
            <Field
              label="Type it again"
              error={keys.checked && differs ? "The two are not the same." : undefined}
            >
              <input
                type="password"
                autoComplete="new-password"
                value={keys.again}
                onChange={({ target }) => setKeys({ ...keys, again: target.value })}
              />
            </Field>
          </div>
        )}
        <div className="row">
          <Button type="submit" variant="primary" icon={Download} aria-disabled={running && true}>
            Export backup
          </Button>
          <Button onClick={() => attempt(exportSettings())}>Export settings only</Button>
        </div>
      </Form>
      {running && (
        <Progress
          label="Writing the backup…"
          fraction={running.percent / 100}
          onCancel={running.cancel}
        />
      )}
      <div aria-live="polite" className={outcome ? undefined : "visually-hidden"}>
        {outcome && <BackupOutcome outcome={outcome} />}
      </div>
      {unlockDialog}
    </Section>
  );
}

function BackupOutcome({ outcome }: { outcome: Result<BackupSummary> }): ReactNode {
  if (!outcome.ok)
    return (
      <Notice tone="error">
        The backup could not be written ({outcome.error.replace(/\.$/, "")}). Nothing was changed.
        Free some space and try again.
      </Notice>
    );
  const { chats, files } = outcome.value;
  const losses = describeLosses(outcome.value);
  return (
    <Notice tone={losses ? "warning" : "success"}>
      Backed up {counted(chats, "chat")} and {counted(files, "file")}. {losses}
    </Notice>
  );
}
