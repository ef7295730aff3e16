import type { Feature } from "../feature/feature";
import { lazy } from "../kit/layout/lazy";
import { followAppearance } from "./appearance";

export const preferencesFeature = {
  settings: {
    id: "general",
    label: "General",
    keywords: "default system prompt titles",
    Content: lazy(async () => (await import("./general-settings")).GeneralSettings),
  },
  start: followAppearance,
  menus: () => import("./menus"),
} satisfies Feature;
