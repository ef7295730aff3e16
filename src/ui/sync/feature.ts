import type { Feature } from "../feature/feature";
import { lazy } from "../kit/layout/lazy";
import { SyncStatus } from "./sync-status";

export const syncFeature = {
  settings: {
    id: "sync",
    label: "Sync",
    group: "Data",
    keywords: "Devices, S3, WebDAV, folder, passphrase",
    Content: lazy(async () => (await import("./sync-settings")).SyncSettings),
  },
  sidebar: { Status: SyncStatus },
} satisfies Feature;
