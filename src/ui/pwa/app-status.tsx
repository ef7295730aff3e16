import { MonitorDown, WifiOff } from "lucide-react";
import { type ReactNode, useSyncExternalStore } from "react";
import { Button } from "../kit/controls/button";
import { attempt } from "../kit/layout/toast";
import { useServices } from "../kit/services";
import { useSignal } from "../kit/use-signal";
import styles from "./pwa.module.css";

function onNetworkChange(listener: () => void): () => void {
  const listening = new AbortController();
  addEventListener("online", listener, listening);
  addEventListener("offline", listener, listening);
  return () => listening.abort();
}

/** In the sidebar's foot: that the device is offline, and the offer to install. */
export function AppStatus(): ReactNode {
  const online = useSyncExternalStore(onNetworkChange, () => navigator.onLine);
  const install = useSignal(useServices().installOffer);
  return (
    <>
      {!online && (
        <p className={styles.status}>
          <WifiOff aria-hidden /> Offline
        </p>
      )}
      {install && (
        <Button
          variant="ghost"
          icon={MonitorDown}
          className={styles.status}
          onClick={() => attempt(install())}
        >
          Install the app
        </Button>
      )}
    </>
  );
}
