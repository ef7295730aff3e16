import type { Feature } from "../feature/feature";
import { lazy } from "../kit/layout/lazy";

export const mediaFeature = {
  settings: {
    id: "media",
    label: "Media",
    group: "Models",
    keywords: "Voice, dictation, speech, read aloud, image generation",
    Content: lazy(async () => (await import("./media-settings")).MediaSettings),
  },
  menus: () => import("./menus"),
} satisfies Feature;
