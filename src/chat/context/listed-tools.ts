import { BUILTIN_OWNER, type Message, modelCallsOf, splitToolRef, toolRef } from "../../domain";
import type { ModelInfo } from "../../providers";
import { namesFound, type ToolInfo } from "../../tools";
import type { Dependencies } from "../loop/dependencies";
import { estimateTextTokens } from "./context";
import { aliasOf, byAlias } from "./tool-names";

const FIND_TOOLS = toolRef(BUILTIN_OWNER, "find_tools");

/** Definitions may take a fifth of the model's window, within these bounds. */
const WINDOW_SHARE = 0.2;
const LEAST_TOKENS = 2000;
const MOST_TOKENS = 10_000;
/** Providers take 128 at most, and the built-ins need room. */
const MOST_TOOLS = 100;
/** Of the whole listing, this share at most goes to small sets that stay listed, and as much to the others' names. */
const OPENING_SHARE = 0.05;
const SMALL_SET_TOOLS = 10;
/** However large they are, the matches of the last search stay. */
const LEAST_LOADED = 8;
const MOST_LOADED = 40;
const GROUP_CHARS = 60;

type Tools = ReadonlyMap<string, ToolInfo>;
type Entry = [alias: string, tool: ToolInfo];

const ownerOf = ([, { ref }]: Entry): string => splitToolRef(ref).owner;

function tokensOf(entries: readonly Entry[]): number {
  const listing = entries.map(([name, { description, parameters }]) => ({
    name,
    description,
    parameters,
  }));
  return estimateTextTokens(JSON.stringify(listing));
}

function grouped(entries: readonly Entry[], keyOf: (entry: Entry) => string): [string, Entry[]][] {
  const keys = [...new Set(entries.map(keyOf))];
  return keys.map((key) => [key, entries.filter((entry) => keyOf(entry) === key)]);
}

/** The built-ins are always listed. */
export function findable(tools: Tools): Map<string, ToolInfo> {
  return new Map([...tools].filter((entry) => ownerOf(entry) !== BUILTIN_OWNER));
}

/**
 * The chat's `tools`, and those of them whose definitions a request has. Past the budget, they gain
 * `find_tools`, and a tool is listed once the context shows that it was found, called or forced.
 */
export async function withListing(
  deps: Pick<Dependencies, "toolbox">,
  own: Tools,
  context: readonly Message[],
  model: ModelInfo | undefined,
): Promise<{ tools: Map<string, ToolInfo>; listed: Tools }> {
  const given = new Map([...own].filter(([, { ref }]) => ref !== FIND_TOOLS));
  const others = [...findable(given)];
  const share = WINDOW_SHARE * (model?.contextTokens ?? Infinity);
  const budget = Math.min(MOST_TOKENS, Math.max(LEAST_TOKENS, share));
  const tokens = tokensOf(others);

  const fits = tokens <= budget && others.length <= MOST_TOOLS;
  const [finder] = fits ? [] : await (await deps.toolbox()).resolve([FIND_TOOLS]);
  if (!finder) return { tools: given, listed: given };

  const tools = byAlias([...given.values(), finder]);
  const room = Math.min(OPENING_SHARE * tokens, budget / 2);
  const kept = smallSets(others, room);
  const hidden = new Map(others.filter((entry) => !kept.includes(entry)));
  const description = `${finder.description} They are:\n${overview([...hidden], room)}`;
  const opening = [...tools]
    .filter(([alias]) => !hidden.has(alias))
    .map(([alias, tool]): Entry => [
      alias,
      tool.ref === FIND_TOOLS ? { ...tool, description } : tool,
    ]);
  return { tools, listed: new Map([...opening, ...loaded(hidden, context, budget)]) };
}

/** The tools of the smallest modules and servers, as many sets as fit. */
function smallSets(entries: readonly Entry[], roomTokens: number): Entry[] {
  const kept: Entry[] = [];
  for (const [, set] of grouped(entries, ownerOf).sort(([, a], [, b]) => a.length - b.length)) {
    const all = [...kept, ...set];
    if (all.length <= SMALL_SET_TOOLS && tokensOf(all) <= roomTokens) kept.push(...set);
  }
  return kept;
}

/** A line for each group, with names from all parts of it. */
function overview(entries: readonly Entry[], roomTokens: number): string {
  const groups = grouped(entries, ([, { group }]) => group);
  const lines = groups.map(([group, set]) => {
    const names = set.map(([alias]) => alias);
    const step = Math.ceil((estimateTextTokens(names.join(", ")) * groups.length) / roomTokens);
    const sample = names.filter((_, index) => index % step === 0);
    const count = step > 1 ? ` (${set.length} tools), such as` : ":";
    return `${JSON.stringify(group.slice(0, GROUP_CHARS))}${count} ${sample.join(", ")}`;
  });
  return lines.join("\n");
}

/** Those that were wanted last, in the order of the chat's own list, so that a repeated search changes nothing. */
function loaded(hidden: Tools, context: readonly Message[], budgetTokens: number): Entry[] {
  const wanted = context.flatMap(({ parts, forceTool }) => [
    ...(forceTool ? [aliasOf(hidden, forceTool)] : []),
    ...modelCallsOf(parts).flatMap(({ tool = "", result, withheld }) =>
      tool === FIND_TOOLS && result && !withheld
        ? namesFound(result.text).reverse()
        : aliasOf(hidden, tool),
    ),
  ]);
  const chosen = new Set<string>();
  let tokens = 0;
  for (const alias of new Set(wanted.reverse())) {
    const tool = hidden.get(alias ?? "");
    if (!alias || !tool) continue;
    tokens += tokensOf([[alias, tool]]);
    if (chosen.size >= (tokens > budgetTokens ? LEAST_LOADED : MOST_LOADED)) break;
    chosen.add(alias);
  }
  return [...hidden].filter(([alias]) => chosen.has(alias));
}
