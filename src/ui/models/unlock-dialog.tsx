import { type ReactNode, useState } from "react";
import { Button } from "../kit/controls/button";
import { Field } from "../kit/controls/field";
import { FormDialog } from "../kit/dialogs/form-dialog";
import { Notice } from "../kit/layout/notice";
import { attempt, showToast } from "../kit/layout/toast";
import { useServices } from "../kit/services";

interface UnlockDialogProps {
  onUnlocked: () => void;
  onClose: () => void;
}

/** Asks for the passphrase that locks the keys. On success it calls `onUnlocked`, then `onClose`. */
export function UnlockDialog({ onUnlocked, onClose }: UnlockDialogProps): ReactNode {
  const { vault } = useServices().store;
  const [passphrase, setPassphrase] = useState("");
  const [wrong, setWrong] = useState(false);
  const [forgot, setForgot] = useState(false);

  async function unlock(): Promise<void> {
    setWrong(false);
    if (!(await vault.unlock(passphrase))) return setWrong(true);
    onUnlocked();
    onClose();
  }

  async function erase(): Promise<void> {
    await vault.reset();
    showToast({ text: "The keys were erased, and the lock is off." });
    onClose();
  }

  const aside = (
    <Button variant="ghost" aria-expanded={forgot} onClick={() => setForgot(!forgot)}>
      Forgot it?
    </Button>
  );
  return (
    <FormDialog
      title="Unlock your keys"
      action="Unlock"
      aside={aside}
      onSubmit={unlock}
      onClose={onClose}
    >
      <Field
        label="Passphrase"
        hint="They stay unlocked in this tab until you close or reload it."
        error={wrong ? "That is not the passphrase." : undefined}
      >
        <input
          type="password"
          autoComplete="current-password"
          data-autofocus
          value={passphrase}
          onChange={(event) => setPassphrase(event.target.value)}
        />
      </Field>
      {forgot && (
        <Notice
          tone="warning"
          actions={
            <Button variant="danger" onClick={() => attempt(erase())}>
              Erase all keys
            </Button>
          }
        >
          The passphrase cannot be recovered. You can erase every API key, tool secret and sync
          login on this device, and enter them again. Chats and settings stay.
        </Notice>
      )}
    </FormDialog>
  );
}
