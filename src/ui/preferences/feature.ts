import type { Feature } from "../feature/feature";
import { lazy } from "../kit/layout/lazy";
import { followAppearance } from "./appearance";

export const preferencesFeature = {
  settings: {
    id: "general",
    label: "General",
    group: "General",
    keywords:
      "Theme, dark mode, text size, accent, default system prompt, titles, standard tools, keyboard",
    Content: lazy(async () => (await import("./general-settings")).GeneralSettings),
  },
  start: followAppearance,
  menus: () => import("./menus"),
} satisfies Feature;
