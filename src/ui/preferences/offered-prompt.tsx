import type { ReactNode } from "react";
import { offeredDefaultPrompt, settleOfferedPrompt } from "../../library";
import { Button } from "../kit/controls/button";
import { Notice } from "../kit/layout/notice";
import { attempt } from "../kit/layout/toast";
import { useLive, useServices } from "../kit/services";
import styles from "./general-settings.module.css";

/** A default system prompt from a backup or a settings file. It joins no chat until the user takes it. */
export function OfferedPrompt(): ReactNode {
  const { store } = useServices();
  const offered = useLive(() => offeredDefaultPrompt(store.read), [store]);
  if (offered === undefined) return null;
  const actions = (
    <>
      <Button onClick={() => attempt(settleOfferedPrompt(store, true))}>Use it</Button>
      <Button variant="ghost" onClick={() => attempt(settleOfferedPrompt(store, false))}>
        Dismiss
      </Button>
    </>
  );
  return (
    <Notice tone="warning" actions={actions}>
      <p>This default system prompt came from a file. It is not used until you say so.</p>
      <pre dir="auto" className={styles.offered} tabIndex={0}>
        {offered}
      </pre>
    </Notice>
  );
}
