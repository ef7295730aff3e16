import * as z from "zod/mini";
import { ok } from "../../lib";
import { toolSpecSchema } from "../tool";
import { type Infer, recordFields } from "./record";
import { laterCopy, noFiles, type Table } from "./table";

/** An MCP server. The values of its headers are in the vault. */
export const mcpServerSchema = z.looseObject({
  ...recordFields,
  name: z.string(),
  url: z.string(),
  headerNames: z.array(z.string()),
  /** As last listed by the server. */
  tools: z.array(toolSpecSchema),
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
