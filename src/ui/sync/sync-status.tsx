import type { ReactNode } from "react";
import { connectionSetting } from "../../sync";
import { lazy } from "../kit/layout/lazy";
import { useSetting } from "../kit/services";

const StatusLink = lazy(async () => (await import("./status-link")).StatusLink);

/** In the sidebar's foot. Renders nothing, and loads no engine, while sync is off. */
export function SyncStatus(): ReactNode {
  const [connection] = useSetting(connectionSetting);
  return connection && <StatusLink />;
}
