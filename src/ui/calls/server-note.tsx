import type { ReactNode } from "react";
import { hintsOf, splitToolRef, type ToolRef } from "../../domain";
import { serverIdOf } from "../../tools";
import { Notice } from "../kit/layout/notice";
import { useLive, useServices } from "../kit/services";

/** On a call to an MCP server that awaits approval: where it goes, and what the server says of the tool. */
export function ServerNote({ tool: ref }: { tool: ToolRef }): ReactNode {
  const { store } = useServices();
  const server = useLive(() => store.read.get("mcpServers", serverIdOf(ref)), [store, ref]);
  const tool = server?.tools.find(({ name }) => name === splitToolRef(ref).name);
  if (!server || !tool) return null;
  const [hint] = hintsOf(tool);
  const words = (
    <>
      <bdi>{tool.title ? `“${tool.title}”` : "This"}</bdi> runs on <bdi>{server.name}</bdi>
      {hint && `, which calls it ${hint.toLowerCase()}`}.
    </>
  );
  return hint === "Destructive" ? (
    <Notice tone="warning">{words}</Notice>
  ) : (
    <p className="muted">{words}</p>
  );
}
