import type { Feature } from "../feature/feature";
import { lazy } from "../kit/layout/lazy";
import { BackupReminder } from "./backup-reminder";

export const dataFeature = {
  settings: {
    id: "data",
    label: "Data",
    keywords: "import export backup restore storage",
    Content: lazy(async () => (await import("./data-settings")).DataSettings),
  },
  sidebar: { Status: BackupReminder },
} satisfies Feature;
