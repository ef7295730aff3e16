import type { Feature } from "../feature/feature";
import { lazy } from "../kit/layout/lazy";

export const pythonFeature = {
  questions: {
    "python-packages": lazy(async () => (await import("./download-question")).DownloadQuestion),
  },
} satisfies Feature;
