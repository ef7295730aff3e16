import { RefreshCw } from "lucide-react";
import type { ReactNode } from "react";
import { Link } from "wouter";
import type { Sync } from "../../sync";
import { classes } from "../kit/classes";
import { useActions } from "../kit/keyboard/actions";
import { attempt } from "../kit/layout/toast";
import { useSignal } from "../kit/use-signal";
import { lookOf } from "./state-look";
import styles from "./sync.module.css";
import { useSync } from "./use-sync";

/** It is no live region: it changes with every message, and would talk over the chat. */
export function StatusLink(): ReactNode {
  const sync = useSync();
  return sync && <LoadedLink sync={sync} />;
}

function LoadedLink({ sync }: { sync: Sync }): ReactNode {
  const state = useSignal(sync.state);
  const { label, icon: Icon, isError } = lookOf(state);
  useActions([{ label: "Sync now", icon: RefreshCw, run: () => attempt(sync.syncNow()) }]);
  return (
    <Link
      href="/settings/sync"
      title={state.failure?.message}
      className={classes(styles.link, isError && styles.failed)}
    >
      <Icon aria-hidden />
      <span className="truncate">{label}</span>
    </Link>
  );
}
