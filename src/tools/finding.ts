import { stemmer } from "stemmer";
import { allProperties } from "../lib";
import type { ToolInfo } from "./contract";

const MOST_LOADED = 8;
const MOST_NAMED = 60;
const SUMMARY_CHARS = 120;
/** A tool that scores less than this share of the best is taken for a chance match. */
const LEAST_SHARE = 0.25;
const FILLERS = new Set("a an and by for from in is it me my of on or the to with".split(" "));

/** Words without their endings. `getUserIDs` has three, and Chinese has one for each character. */
function wordsOf(text: string): string[] {
  const spaced = text
    .replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2")
    .replace(/[\u2e80-\ud7ff]/g, " $& ")
    .toLowerCase();
  return (spaced.match(/[\p{L}\p{M}\p{N}]+/gu) ?? [])
    .filter((word) => !FILLERS.has(word))
    .map(stemmer);
}

/** How strongly each word stands for the tool. */
function weightsOf(alias: string, tool: ToolInfo): Map<string, number> {
  const fields: [string, number][] = [
    [Object.keys(allProperties(tool.parameters).properties).join(" "), 0.5],
    [tool.description, 1],
    [tool.group, 1.5],
    [tool.description.split(/[.\n]/, 1).join(), 2],
    [alias, 3],
  ];
  return new Map(fields.flatMap(([text, weight]) => wordsOf(text).map((word) => [word, weight])));
}

/** The tools that match, best first. A rare word counts for more, and a tool's whole name for most. */
function ranked(query: string, tools: ReadonlyMap<string, ToolInfo>): [string, ToolInfo][] {
  const names = query.toLowerCase().split(/[^\w-]+/);
  const all = [...tools].map(([alias, tool]) => ({ alias, tool, weights: weightsOf(alias, tool) }));
  const rarities = new Map(
    wordsOf(query).map((word) => {
      const count = all.filter(({ weights }) => weights.has(word)).length;
      return [word, Math.log(1 + all.length / (count || 1))];
    }),
  );
  const scored = all.map(({ alias, tool, weights }) => {
    const own = wordsOf(alias);
    // Of two names with the same matches, the one that has less else in it is meant.
    const covered = own.filter((word) => rarities.has(word)).length / (own.length || 1);
    const sum = [...rarities].reduce(
      (all, [word, rarity]) => all + rarity * (weights.get(word) ?? 0),
      0,
    );
    return {
      alias,
      tool,
      isNamed: names.includes(alias.toLowerCase()),
      score: sum * (1 + covered),
    };
  });
  const least = LEAST_SHARE * Math.max(...scored.map(({ score }) => score));
  return scored
    .filter(({ isNamed, score }) => isNamed || (score > 0 && score >= least))
    .sort(
      (a, b) =>
        Number(b.isNamed) - Number(a.isNamed) ||
        b.score - a.score ||
        a.alias.length - b.alias.length,
    )
    .map(({ alias, tool }) => [alias, tool]);
}

/** What `find_tools` tells the model. `namesFound` reads it back. */
export function describeMatches(query: string, tools: ReadonlyMap<string, ToolInfo>): string {
  const matches = ranked(query, tools);
  if (matches.length === 0) {
    const groups = new Set([...tools.values()].map(({ group }) => JSON.stringify(group)));
    return `No tool matches. Try other words, or the name of a group: ${[...groups].join(", ")}.`;
  }
  const lines = matches
    .slice(0, MOST_LOADED)
    .map(
      ([alias, { description }]) =>
        `- ${alias}: ${description.replace(/\s+/g, " ").slice(0, SUMMARY_CHARS)}`,
    );
  const others = matches.slice(MOST_LOADED).map(([alias]) => alias);
  const more = `${others.length} more match. To load one, search for its name: ${others.slice(0, MOST_NAMED).join(", ")}`;
  return ["You can now call these:", ...lines, ...(others.length > 0 ? [more] : [])].join("\n");
}

/** The tools that a result of `find_tools` loaded, the best match first. */
export function namesFound(result: string): string[] {
  return result.match(/(?<=^- )[\w-]+(?=:)/gm) ?? [];
}
