import type { Feature } from "../../feature/feature";
import { lazy } from "../../kit/layout/lazy";

export const deviceFeature = {
  settings: {
    id: "device",
    label: "On this device",
    group: "Models",
    keywords: "offline, local models, GGUF, downloads, Whisper",
    Content: lazy(async () => (await import("./device-settings")).DeviceSettings),
  },
} satisfies Feature;
