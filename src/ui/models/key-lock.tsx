import { Lock, LockOpen } from "lucide-react";
import { type ReactNode, useState } from "react";
import { Button } from "../kit/controls/button";
import { Field } from "../kit/controls/field";
import { MenuButton } from "../kit/controls/menu";
import { FormDialog } from "../kit/dialogs/form-dialog";
import { Section } from "../kit/layout/page";
import { attempt, showToast } from "../kit/layout/toast";
import { useServices } from "../kit/services";
import { useSignal } from "../kit/use-signal";
import { UnlockDialog } from "./unlock-dialog";

const SHORTEST_PASSPHRASE_CHARS = 8;

const DESCRIPTIONS = {
  none: "Keys are stored encrypted, but anyone with this browser profile can use them. A passphrase locks them until you enter it.",
  locked: "Your keys and secrets are locked with a passphrase.",
  unlocked: "Your keys and secrets are unlocked in this tab, until you close or reload it.",
};

export function KeyLock(): ReactNode {
  const { vault } = useServices().store;
  const state = useSignal(vault.lockState);
  const [dialog, setDialog] = useState<"passphrase" | "unlock">();
  const close = (): void => setDialog(undefined);

  async function removePassphrase(): Promise<void> {
    await vault.setPassphrase(undefined);
    showToast({ text: "The passphrase was removed." });
  }

  const actions = {
    none: <Button onClick={() => setDialog("passphrase")}>Set a passphrase</Button>,
    locked: (
      <Button icon={LockOpen} onClick={() => setDialog("unlock")}>
        Unlock keys
      </Button>
    ),
    unlocked: (
      <>
        <Button icon={Lock} onClick={() => attempt(vault.lock())}>
          Lock now
        </Button>
        <MenuButton
          label="Passphrase options"
          items={[
            { label: "Change the passphrase", run: () => setDialog("passphrase") },
            { label: "Remove the passphrase", run: () => attempt(removePassphrase()) },
          ]}
        />
      </>
    ),
  };
  return (
    <Section title="Key lock" description={DESCRIPTIONS[state]} actions={actions[state]}>
      {dialog === "passphrase" && state !== "locked" && <PassphraseDialog onClose={close} />}
      {dialog === "unlock" && <UnlockDialog onUnlocked={close} onClose={close} />}
    </Section>
  );
}

function PassphraseDialog({ onClose }: { onClose: () => void }): ReactNode {
  const { vault } = useServices().store;
  const [passphrase, setPassphrase] = useState("");
  const [repeated, setRepeated] = useState("");
  const [submitted, setSubmitted] = useState(false);
  const tooShort = passphrase.length < SHORTEST_PASSPHRASE_CHARS;
  const differs = !tooShort && repeated !== passphrase;

  async function save(): Promise<void> {
    setSubmitted(true);
    if (tooShort || differs) return;
    await vault.setPassphrase(passphrase);
    onClose();
  }

  return (
    <FormDialog title="Lock your keys" action="Set passphrase" onSubmit={save} onClose={onClose}>
      <Field
        label="New passphrase"
        hint="Several unrelated words work well. If you forget it, the keys must be entered again."
        error={
          submitted && tooShort
            ? `Use at least ${SHORTEST_PASSPHRASE_CHARS} characters.`
            : undefined
        }
      >
        <input
          type="password"
          autoComplete="new-password"
          data-autofocus
          value={passphrase}
          onChange={(event) => setPassphrase(event.target.value)}
        />
      </Field>
      <Field label="Repeat it" error={submitted && differs ? "The two differ." : undefined}>
        <input
          type="password"
          autoComplete="new-password"
          value={repeated}
          onChange={(event) => setRepeated(event.target.value)}
        />
      </Field>
    </FormDialog>
  );
}
