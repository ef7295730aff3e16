import type { Feature } from "../feature/feature";
import { lazy } from "../kit/layout/lazy";

export const agentsFeature = {
  settings: {
    id: "agents",
    label: "Other agents",
    group: "Tools",
    keywords: "Serve your tools over MCP, token",
    Content: lazy(async () => (await import("./agent-settings")).AgentSettings),
  },
} satisfies Feature;
