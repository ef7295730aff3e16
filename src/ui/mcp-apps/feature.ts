import type { Feature } from "../feature/feature";
import { lazy } from "../kit/layout/lazy";

export const mcpAppsFeature = {
  resultViews: { "mcp-app": lazy(async () => (await import("./app-view")).AppResult) },
} satisfies Feature;
