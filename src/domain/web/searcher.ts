import type { Config, SearchKind, SearchService } from "../site/config";
import { searchServiceOf, type WebChoices } from "./settings";

/** `url` is empty for a service that each user hosts. Any other can be given one in `config.json`. */
export const SEARCH_SERVICES: Record<SearchKind, { name: string; url: string; needsKey?: true }> = {
  exa: { name: "Exa", url: "https://mcp.exa.ai/mcp" },
  searxng: { name: "SearXNG", url: "" },
  tavily: { name: "Tavily", url: "https://api.tavily.com", needsKey: true },
  firecrawl: { name: "Firecrawl", url: "https://api.firecrawl.dev", needsKey: true },
};

/** "Exa", or "SearXNG at search.example.com". */
export function searchServiceName({ kind, url }: SearchService): string {
  const { name } = SEARCH_SERVICES[kind];
  if (url === undefined) return name;
  return `${name} ${URL.canParse(url) ? `at ${new URL(url).host}` : "on this site"}`;
}

/** Who searches for a model while the switch is on, or why nobody does. */
export type Searcher =
  { by: "provider" | "service"; name: string } | { by: "nobody"; lacks: "service" | "tools" };

export function searcherFor(
  model: { providerName: string; webSearch?: boolean; tools?: boolean } | undefined,
  choices: WebChoices,
  config: Config,
): Searcher {
  const service = searchServiceOf(choices, config);
  if (model?.webSearch && !(choices.serviceOnly && service))
    return { by: "provider", name: model.providerName };
  if (model?.tools === false) return { by: "nobody", lacks: "tools" };
  return service
    ? { by: "service", name: searchServiceName(service) }
    : { by: "nobody", lacks: "service" };
}
