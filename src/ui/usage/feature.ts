import type { Feature } from "../feature/feature";
import { lazy } from "../kit/layout/lazy";

export const usageFeature = {
  settings: {
    id: "usage",
    label: "Usage",
    keywords: "cost tokens spending",
    Content: lazy(async () => (await import("./usage-settings")).UsageSettings),
  },
} satisfies Feature;
