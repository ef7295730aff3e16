import type { Feature } from "../feature/feature";
import { lazy } from "../kit/layout/lazy";

export const modelsFeature = {
  settings: {
    id: "models",
    label: "Models",
    keywords: "add connect provider api key",
    Content: lazy(async () => (await import("./model-settings")).ModelSettings),
  },
  menus: () => import("./menus"),
} satisfies Feature;
