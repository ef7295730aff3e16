import { BY_MODEL, type ToolModule } from "../../domain";

/** The address that a module was fetched from, if it came from one. */
export function remoteAddress({ origin = "" }: ToolModule): URL | undefined {
  return /^https?:/.test(origin) && URL.canParse(origin) ? new URL(origin) : undefined;
}

/** Where a module that is not the user's own came from, in a few words. */
export function describeOrigin(module: ToolModule): string | undefined {
  if (module.origin === undefined) return undefined;
  const host = remoteAddress(module)?.host;
  if (host) return `From ${host}`;
  if (module.origin === BY_MODEL) return "Written by a model";
  if (module.origin === "backup") return "From a backup";
  return module.origin === "share" ? "From a shared link" : "Imported";
}

/** It has hooks or actions, and no tool to add to a chat. */
export function hasNoUseInChat({ tools, about }: Pick<ToolModule, "tools" | "about">): boolean {
  return tools.length === 0 && about !== undefined;
}

/** Whether every word of the query is in one of the texts, whatever its case. */
export function matchesQuery(query: string, ...texts: string[]): boolean {
  if (!query.trim()) return true;
  const all = texts.join("\n").toLowerCase();
  return query
    .toLowerCase()
    .split(/\s+/)
    .every((word) => all.includes(word));
}
