import type { ReactNode } from "react";
import { Button } from "../kit/controls/button";
import { useTask } from "../kit/use-task";

/** The cached build may be the very one that cannot run, so a newer one is let in first. */
async function reloadIntoNewest(): Promise<void> {
  await import("../../app/offline/offline-copy")
    .then(({ activateNewest }) => activateNewest())
    .catch(console.error);
  location.reload();
}

export function ReloadButton(): ReactNode {
  const [busy, start] = useTask();
  return (
    <Button variant="primary" disabled={busy} onClick={() => start(reloadIntoNewest)}>
      Reload
    </Button>
  );
}
