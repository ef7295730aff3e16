import {
  CloudAlert,
  CloudCheck,
  CloudDownload,
  CloudOff,
  CloudUpload,
  Lock,
  type LucideIcon,
  RefreshCw,
} from "lucide-react";
import type { SyncState } from "../../sync";

interface Look {
  label: string;
  icon: LucideIcon;
  isError?: boolean;
}

export function lookOf({ phase, failure }: SyncState): Look {
  if (phase === "synced") return { label: "Synced", icon: CloudCheck };
  if (phase === "syncing") return { label: "Syncing…", icon: RefreshCw };
  if (phase === "saved") return { label: "Saved on this device", icon: CloudUpload };
  if (failure?.kind === "offline")
    return { label: "Offline, saved on this device", icon: CloudOff };
  if (failure?.kind === "arriving") return { label: "Waiting for files", icon: CloudDownload };
  if (failure?.kind === "permission") return { label: "Sync needs permission", icon: Lock };
  if (failure?.kind === "locked") return { label: "Sync is locked", icon: Lock };
  return { label: "Sync failed", icon: CloudAlert, isError: true };
}
