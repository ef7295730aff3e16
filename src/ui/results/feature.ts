import type { Feature } from "../feature/feature";
import { lazy } from "../kit/layout/lazy";

export const resultsFeature = {
  resultViews: { chart: lazy(async () => (await import("./chart-view")).ChartResult) },
} satisfies Feature;
