import type { Feature } from "../feature/feature";
import { lazy } from "../kit/layout/lazy";

export const mcpFeature = {
  settings: {
    id: "mcp",
    label: "MCP",
    group: "Tools",
    keywords: "Connect servers, sign in",
    Content: lazy(async () => (await import("./mcp-settings")).McpSettings),
  },
} satisfies Feature;
