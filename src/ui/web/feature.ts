import type { Feature } from "../feature/feature";
import { lazy } from "../kit/layout/lazy";

export const webFeature = {
  settings: {
    id: "web",
    label: "Web",
    group: "Tools",
    keywords: "Search service, allowed hosts",
    Content: lazy(async () => (await import("./web-settings")).WebSettings),
  },
} satisfies Feature;
