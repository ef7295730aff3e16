import type { ToolInfo } from "../../tools";
import { byAlias } from "../context/tool-names";
import type { Dependencies } from "../loop/dependencies";
import { agentAccess } from "./access";

/** The ticked tools, by the name that each has for other agents. A console that one of them calls has no others. */
export async function offeredTools({
  store,
  toolbox,
}: Dependencies): Promise<Map<string, ToolInfo>> {
  const { tools: ticked } = await store.read.setting(agentAccess);
  const tools = await (await toolbox()).resolve(ticked);
  return byAlias(tools.filter(({ isUnavailable }) => !isUnavailable));
}
