import type { Feature } from "../feature/feature";
import { lazy } from "../kit/layout/lazy";

export const usageFeature = {
  settings: {
    id: "usage",
    label: "Usage",
    group: "Models",
    keywords: "Cost, tokens, spending",
    Content: lazy(async () => (await import("./usage-settings")).UsageSettings),
  },
} satisfies Feature;
