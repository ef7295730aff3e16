import {
  BUILTIN_OWNER,
  moduleTitle,
  splitToolRef,
  type ToolRef,
  withoutTool,
} from "../../../domain";
import type { ToolInfo } from "../../../tools";

/** A module with more tools than this, as one from an API has, is a group of its own. */
const SMALL_MODULE_TOOLS = 10;

export interface ToolGroup {
  key: string;
  title: string;
  tools: ToolInfo[];
  /** Set if the group is all of one server or module. */
  owner?: string;
}

export function groupsOf(tools: readonly ToolInfo[]): ToolGroup[] {
  const byOwner = new Map<string, ToolInfo[]>();
  for (const tool of tools) {
    const { owner } = splitToolRef(tool.ref);
    byOwner.set(owner, [...(byOwner.get(owner) ?? []), tool]);
  }
  const groups = new Map<string, ToolGroup>();
  for (const [owner, own] of byOwner) {
    const group = own[0]?.group ?? "";
    if (owner.startsWith("mcp:"))
      groups.set(owner, { key: owner, title: group, tools: own, owner });
    else if (owner !== BUILTIN_OWNER && own.length > SMALL_MODULE_TOOLS)
      groups.set(owner, {
        key: owner,
        title: moduleTitle({ tools: own.map((tool) => ({ ...tool })) }),
        tools: own,
        owner,
      });
    else
      groups.set(group, {
        key: group,
        title: group,
        tools: [...(groups.get(group)?.tools ?? []), ...own],
      });
  }
  return [...groups.values()];
}

/** The references with some of a group's tools ticked or unticked. A whole server goes by its own, and so takes in the tools that it gains. */
export function withTicks(
  refs: readonly ToolRef[],
  { tools, owner }: ToolGroup,
  changed: readonly ToolInfo[],
  on: boolean,
): ToolRef[] {
  const all = tools.map(({ ref }) => ref);
  const others = changed.reduce<ToolRef[]>(
    (left, { ref }) => withoutTool(left, ref, all),
    [...refs],
  );
  if (!on) return others;
  return [
    ...others,
    ...(owner && changed.length === tools.length ? [owner] : changed.map(({ ref }) => ref)),
  ];
}
