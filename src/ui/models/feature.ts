import type { Feature } from "../feature/feature";
import { lazy } from "../kit/layout/lazy";

export const modelsFeature = {
  settings: {
    id: "models",
    label: "Models",
    group: "Models",
    keywords: "Add or connect a provider, API keys, key lock, default model, parameters",
    Content: lazy(async () => (await import("./model-settings")).ModelSettings),
  },
  menus: () => import("./menus"),
} satisfies Feature;
