import type { Feature } from "../feature/feature";
import { lazy } from "../kit/layout/lazy";
import { BackupReminder } from "./backup-reminder";

export const dataFeature = {
  settings: {
    id: "data",
    label: "Data",
    group: "Data",
    keywords: "Import, export, backups, restore, storage, share links, erase everything",
    Content: lazy(async () => (await import("./data-settings")).DataSettings),
  },
  sidebar: { Status: BackupReminder },
} satisfies Feature;
