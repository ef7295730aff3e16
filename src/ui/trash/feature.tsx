import { Archive, Trash2 } from "lucide-react";
import type { Feature } from "../feature/feature";
import { lazy } from "../kit/layout/lazy";
const ArchiveScreen = lazy(async () => (await import("./archive-screen")).ArchiveScreen);
const TrashScreen = lazy(async () => (await import("./trash-screen")).TrashScreen);

export const trashFeature = {
  screens: { archive: () => <ArchiveScreen />, trash: () => <TrashScreen /> },
  sidebar: {
    more: [
      { label: "Archive", icon: Archive, href: "/archive" },
      { label: "Trash", icon: Trash2, href: "/trash" },
    ],
  },
  menus: () => import("./menus"),
} satisfies Feature;
