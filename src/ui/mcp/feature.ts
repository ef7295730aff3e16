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
  questions: {
    "mcp-sign-in": lazy(async () => (await import("./sign-in-question")).SignInQuestion),
    "mcp-elicitation": lazy(
      async () => (await import("./elicitation-question")).ElicitationQuestion,
    ),
  },
} satisfies Feature;
