import { type ReactNode, useState } from "react";
import { restoreSecrets } from "../../exchange/backup";
import { counted, type Result } from "../../lib";
import { Button } from "../kit/controls/button";
import { Field } from "../kit/controls/field";
import { Form } from "../kit/controls/form";
import { Notice } from "../kit/layout/notice";
import { useServices } from "../kit/services";
import { useUnlock } from "../models/use-unlock";

/** Asks for the passphrase of the keys that came in a backup. */
export function RestoreKeys({ sealed }: { sealed: string }): ReactNode {
  const { store } = useServices();
  const [passphrase, setPassphrase] = useState("");
  const [outcome, setOutcome] = useState<Result<{ added: number; kept: number }>>();
  const [run, unlockDialog] = useUnlock();
  const restore = (): void =>
    run(async () => setOutcome(await restoreSecrets(store.vault, sealed, passphrase)));

  if (outcome?.ok) {
    const { added, kept } = outcome.value;
    return (
      <div aria-live="polite">
        <Notice tone="success">
          Restored {counted(added, "key")}.
          {kept > 0 && ` Kept the ${counted(kept, "key")} that this device already had.`}
        </Notice>
      </div>
    );
  }
  return (
    <>
      <Form onSubmit={restore}>
        <Notice
          actions={
            <Button type="submit" disabled={!passphrase}>
              Restore keys
            </Button>
          }
        >
          <Field
            label="To restore the keys in this backup, enter their passphrase"
            error={outcome?.error}
          >
            <input
              type="password"
              autoComplete="off"
              value={passphrase}
              onChange={(event) => setPassphrase(event.target.value)}
            />
          </Field>
        </Notice>
      </Form>
      {unlockDialog}
    </>
  );
}
