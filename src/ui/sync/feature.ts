import type { Feature } from "../feature/feature";
import { lazy } from "../kit/layout/lazy";
import { SyncStatus } from "./sync-status";

export const syncFeature = {
  settings: {
    id: "sync",
    label: "Sync",
    keywords: "devices s3 webdav",
    Content: lazy(async () => (await import("./sync-settings")).SyncSettings),
  },
  sidebar: { Status: SyncStatus },
} satisfies Feature;
