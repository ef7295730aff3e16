import type { CallToolResult } from "@modelcontextprotocol/client";
import * as z from "zod/mini";
import { LIMITS, type ToolResult } from "../../../domain";
import { isObject, type JsonObject } from "../../../lib";

/** What a call keeps so that its tool's own interface can be drawn, now and when the chat is opened again. */
export const appViewSchema = z.object({
  kind: z.literal("mcp-app"),
  args: z.record(z.string(), z.unknown()),
  /** The server's whole reply, of which the model gets only a part. */
  reply: z.custom<CallToolResult>(isObject),
});
export type AppView = z.infer<typeof appViewSchema>;

type Described = { meta?: JsonObject };

const settingsOf = ({ meta }: Described): JsonObject => (isObject(meta?.ui) ? meta.ui : {});

/** The resource that holds the tool's interface. Early servers name it under a flat key. */
export function appUriOf(tool: Described): string | undefined {
  const uri = settingsOf(tool).resourceUri ?? tool.meta?.["ui/resourceUri"];
  return typeof uri === "string" && uri.startsWith("ui://") ? uri : undefined;
}

/** A tool is for both, unless its server says otherwise. */
export function isVisibleTo(caller: "model" | "app", tool: Described): boolean {
  const { visibility } = settingsOf(tool);
  return !Array.isArray(visibility) || visibility.includes(caller);
}

/** The result with the view of the tool's app, if it has one. */
export function withAppView(
  result: ToolResult,
  tool: Described,
  args: JsonObject,
  reply: CallToolResult,
): ToolResult {
  if (!result.ok || !appUriOf(tool) || JSON.stringify(reply).length > LIMITS.toolResultBytes)
    return result;
  const view: AppView = { kind: "mcp-app", args, reply };
  return { ...result, views: [view, ...(result.views ?? [])] };
}
