import * as z from "zod/mini";
import { ok } from "../../lib";
import { toolSpecSchema } from "../tool";
import { type Infer, jsonObjectSchema, recordFields } from "./record";
import { laterCopy, noFiles, type Table } from "./table";

const mcpToolSchema = z.looseObject({
  ...toolSpecSchema.shape,
  title: z.optional(z.string()),
  /** What the server says of the tool, such as `readOnlyHint`. It is shown, and grants nothing. */
  annotations: z.optional(jsonObjectSchema),
  /** The tool's `_meta`. */
  meta: z.optional(jsonObjectSchema),
});

export type McpTool = Infer<typeof mcpToolSchema>;

/** The server's hints about a tool, in words. */
export function hintsOf({ annotations }: Pick<McpTool, "annotations">): string[] {
  if (annotations?.readOnlyHint === true) return ["Read-only"];
  return annotations?.destructiveHint === true ? ["Destructive"] : [];
}

const mcpPromptSchema = z.looseObject({
  name: z.string(),
  title: z.optional(z.string()),
  description: z.string(),
  arguments: z.array(
    z.looseObject({ name: z.string(), description: z.string(), required: z.boolean() }),
  ),
});

export type McpPrompt = Infer<typeof mcpPromptSchema>;

/** An MCP server. The values of its headers, and its tokens, are in the vault. */
export const mcpServerSchema = z.looseObject({
  ...recordFields,
  name: z.string(),
  url: z.string(),
  headerNames: z.array(z.string()),
  /** As last listed by the server. */
  tools: z.array(mcpToolSchema),
  prompts: z.optional(z.array(mcpPromptSchema)),
  instructions: z.optional(z.string()),
  hasResources: z.optional(z.boolean()),
  /** It has asked for a sign-in, which each device does for itself. */
  signsIn: z.optional(z.boolean()),
  /** The OAuth client that the user registered by hand. */
  clientId: z.optional(z.string()),
  autoRun: z.array(z.string()),
  enabled: z.boolean(),
});

export type McpServer = Infer<typeof mcpServerSchema>;

export const mcpServers: Table<McpServer> = {
  schema: mcpServerSchema,
  indexes: [],
  goes: ["backup", "sync"],
  noun: "MCP server",
  files: noFiles,
  merge: {
    url: "latest",
    tools: { grantedFor: "url" },
    prompts: { grantedFor: "url" },
    instructions: { grantedFor: "url" },
    hasResources: { grantedFor: "url" },
    signsIn: { grantedFor: "url" },
    clientId: { grantedFor: "url" },
    autoRun: { grantedFor: "url" },
    enabled: { grantedFor: "url" },
    name: "latest",
    headerNames: "latest",
  },
  fromOutside: (server) => ok({ ...server, autoRun: [], enabled: false }),
  restore: laterCopy,
  owns: [],
  trash: null,
  search: null,
};
