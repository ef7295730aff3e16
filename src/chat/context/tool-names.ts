import type { ToolRef } from "../../domain";
import type { ToolInfo } from "../../tools";

const NAME_CHARS = 64;

/** The nearest name that every provider accepts. */
export function safeName(name: string): string {
  return name
    .replace(/[^\w-]/g, "_")
    .replace(/^(?![A-Za-z_])/, "_")
    .slice(0, NAME_CHARS);
}

/** The tools by the name that each has in a request. A second `search` becomes `search_2`. */
export function byAlias(tools: readonly ToolInfo[]): Map<string, ToolInfo> {
  const aliases = new Map<string, ToolInfo>();
  for (const tool of tools) {
    const name = safeName(tool.name);
    let alias = name;
    for (let count = 2; aliases.has(alias); count++)
      alias = `${name.slice(0, NAME_CHARS - `_${count}`.length)}_${count}`;
    aliases.set(alias, tool);
  }
  return aliases;
}

export function aliasOf(tools: ReadonlyMap<string, ToolInfo>, ref: ToolRef): string | undefined {
  return [...tools].find(([, tool]) => tool.ref === ref)?.[0];
}
