import type { ReactNode } from "react";
import { Button, LinkButton } from "../../kit/controls/button";
import { Notice } from "../../kit/layout/notice";
import styles from "./extras.module.css";

/** Shown for as long as the page that was opened with `?safe` lasts. */
export function SafeBanner(): ReactNode {
  function leave(): void {
    const address = new URL(location.href);
    address.searchParams.delete("safe");
    history.replaceState(history.state, "", address);
    location.reload();
  }
  const actions = (
    <>
      <LinkButton href="/f">Open Tools</LinkButton>
      <Button onClick={leave}>Leave safe mode</Button>
    </>
  );
  return (
    <div role="status" className={styles.banner}>
      <Notice tone="warning" actions={actions}>
        Safe mode: no module's hooks or actions run, so nothing that you send is filtered.
      </Notice>
    </div>
  );
}
