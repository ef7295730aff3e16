import type { Protocol } from "../../domain";
import { presetOf } from "../../domain/site/presets";
import type { ModelInfo } from "../contract";
import type { Provider } from "../setup/provider-list";
import { type ListedModel, modelInfo, type Refusal } from "./model-settings";
import { withPrices } from "./prices";
import { refusalsAt } from "./refusals";

/** How a provider searches the web: the `type` of its tool, and the protocol if that is not its usual one. */
export interface Search {
  tool?: string;
  protocol?: Protocol;
}

interface Offer {
  search?: Search;
  /** What holds for a model where the provider's list does not say. */
  facts?: (modelId: string) => Partial<ListedModel>;
}

const openAiFacts = (id: string): Partial<ListedModel> => ({
  pdf: /^(gpt-(4o|4\.1|[5-9])|o[34](?!-mini$)|o4-mini|chat-latest)/.test(id) || undefined,
  reasoning: /^gpt-[34]/.test(id) ? false : undefined,
  webSearch: !/^(gpt-3|gpt-4($|-)|gpt-4\.1-nano|o1|o3-mini)/.test(id),
});

/** By preset. A wrong guess costs one request, as the refusal is remembered. */
const OFFERS: Record<string, Offer> = {
  openai: { search: { tool: "web_search" }, facts: openAiFacts },
  // A deployment may have any name, and any maker's model.
  azure: {
    search: { tool: "web_search_preview" },
    facts: (id) => ({
      ...openAiFacts(id),
      webSearch: /^(gpt-|o\d)/.test(id) && openAiFacts(id).webSearch,
    }),
  },
  anthropic: { search: { tool: "web_search" }, facts: () => ({ pdf: true }) },
  gemini: {
    search: { tool: "googleSearch" },
    facts: (id) => ({
      pdf: id.startsWith("gemini") || undefined,
      audio: /^gemini(?!.*image)/.test(id) || undefined,
      // Earlier models cannot search beside the chat's own tools.
      webSearch: /^gemini-([3-9]|.*-latest$)/.test(id),
    }),
  },
  openrouter: { search: { tool: "openrouter:web_search" } },
  xai: {
    search: { tool: "web_search", protocol: "openai-responses" },
    facts: (id) => ({ webSearch: !/^grok-([23]|code)/.test(id) }),
  },
  groq: {
    search: { tool: "browser_search" },
    facts: (id) => ({ webSearch: /gpt-oss-\d|compound/.test(id) }),
  },
  perplexity: { search: { tool: "web_search" } },
};

/** Models that search whether or not they are asked to, and take no tool for it. */
const ALWAYS_SEARCHES = /^groq\/compound|^perplexity\/sonar/;

/** A provider that was switched to another protocol offers none of it. */
function offerOf(provider: Provider): Offer {
  const preset = presetOf(provider);
  return (preset?.protocol === provider.protocol && OFFERS[preset.id]) || {};
}

export function searchAt(provider: Provider, modelId: string): Search | undefined {
  return provider.protocol === "openai-chat" && ALWAYS_SEARCHES.test(modelId)
    ? {}
    : offerOf(provider).search;
}

/** The model by what its provider's list says, what the provider is known to offer, and what the model has refused. */
export function withAbilities(
  provider: Provider,
  listed: ListedModel,
  refused: readonly Refusal[],
): ListedModel {
  const known = [offerOf(provider).facts?.(listed.id) ?? {}, listed].flatMap((facts) =>
    Object.entries(facts),
  );
  const model: ListedModel = {
    id: listed.id,
    ...Object.fromEntries(known.filter(([, value]) => value !== undefined)),
  };
  // These two protocols have no place for audio.
  if (provider.protocol === "anthropic" || provider.protocol === "openai-responses")
    model.audio = false;
  const search = searchAt(provider, listed.id);
  if (!search) delete model.webSearch;
  else model.webSearch ??= !search.tool || model.tools !== false;
  const own = refusalsAt(provider, refused).filter(
    (refusal) => refusal.model === `${provider.id}/${listed.id}`,
  );
  return { ...model, ...Object.fromEntries(own.map(({ ability }) => [ability, false])) };
}

/** What `info` gives. A model that is on no list gets its prices from the catalogue. */
export async function describeModel(
  provider: Provider,
  modelId: string,
  list: readonly ListedModel[],
  refused: readonly Refusal[],
): Promise<ModelInfo> {
  const listed =
    list.find(({ id }) => id === modelId) ?? (await withPrices(provider, [{ id: modelId }]))[0];
  return modelInfo(provider, withAbilities(provider, listed ?? { id: modelId }, refused));
}
