import type { Feature } from "../feature/feature";
import { lazy } from "../kit/layout/lazy";

export const handlersFeature = {
  settings: {
    id: "handlers",
    label: "Handlers",
    group: "Tools",
    keywords: "Web handlers, URLs, YAML",
    Content: lazy(async () => (await import("./handler-settings")).HandlerSettings),
  },
} satisfies Feature;
