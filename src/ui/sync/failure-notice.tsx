import { type ReactNode, useState } from "react";
import { corsRules, type SyncFailure, type Target } from "../../sync";
import { Button } from "../kit/controls/button";
import { CopyButton } from "../kit/controls/copy-button";
import { Notice } from "../kit/layout/notice";
import { attempt } from "../kit/layout/toast";
import { UnlockDialog } from "../models/unlock-dialog";
import styles from "./sync.module.css";

/** A failure, with the means to mend it where the app has any. */
export function SyncFailureNotice({
  failure,
  storage,
  onAllowed,
}: {
  failure: SyncFailure;
  storage: Pick<Target, "kind" | "address" | "folder">;
  /** The browser has been asked again for the folder. */
  onAllowed: () => Promise<unknown>;
}): ReactNode {
  const [isUnlocking, setUnlocking] = useState(false);
  const close = (): void => setUnlocking(false);
  const unlock = failure.kind === "locked" && (
    <Button onClick={() => setUnlocking(true)}>Unlock</Button>
  );
  const askAgain = async (): Promise<void> => {
    await storage.folder?.requestPermission({ mode: "readwrite" });
    await onAllowed();
  };
  const allow = failure.kind === "permission" && (
    <Button onClick={() => attempt(askAgain())}>Allow the folder</Button>
  );
  if (failure.kind === "arriving") return <Notice>{failure.message}</Notice>;
  return (
    <>
      <Notice tone="error" actions={unlock || allow}>
        {failure.message}
      </Notice>
      {isUnlocking && <UnlockDialog onUnlocked={close} onClose={close} />}
      {failure.kind === "cors" &&
        corsRules(storage, location.origin).map(({ server, place, text }) => (
          <figure key={server} className={styles.rule}>
            <figcaption>
              <span className="grow">
                <strong>{server}.</strong> {place}
              </span>
              <CopyButton text={text} label={`Copy the rule for ${server}`} />
            </figcaption>
            <pre>{text}</pre>
          </figure>
        ))}
    </>
  );
}
