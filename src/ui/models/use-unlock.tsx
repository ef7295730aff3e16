import { type ReactNode, useState } from "react";
import { VaultLockedError } from "../../store";
import { attempt } from "../kit/layout/toast";
import { UnlockDialog } from "./unlock-dialog";

type Work = () => Promise<unknown>;

/**
 * A function that starts work which needs the vault, and a dialog to render. If the vault turns out
 * to be locked, the user is asked for the passphrase, and the work starts again from its beginning.
 */
export function useUnlock(): [run: (work: Work) => void, dialog: ReactNode] {
  const [waiting, setWaiting] = useState<{ work: Work }>();
  const [run] = useState(() => (work: Work): void => {
    attempt(
      work().catch((error: unknown) => {
        if (!(error instanceof VaultLockedError)) throw error;
        setWaiting({ work });
      }),
    );
  });
  const dialog = waiting && (
    <UnlockDialog onUnlocked={() => run(waiting.work)} onClose={() => setWaiting(undefined)} />
  );
  return [run, dialog];
}
