import type { Feature } from "../feature/feature";
import { lazy } from "../kit/layout/lazy";

export const secretsFeature = {
  settings: {
    id: "secrets",
    label: "Secrets",
    group: "Tools",
    keywords: "Keys for tools",
    Content: lazy(async () => (await import("./secret-settings")).SecretSettings),
  },
} satisfies Feature;
