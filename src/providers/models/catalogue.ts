import { calcPrice, type TieredPrices } from "@pydantic/genai-prices";
import { allInput, type Usage } from "../../domain";
import type { ListedModel } from "./model-settings";

// The catalogue's data is part of the package. Its update function, which would fetch, is not used.

/** The model with the gaps in what its provider said filled from the catalogue. */
export function withCatalogueFacts(providerId: string, listed: ListedModel): ListedModel {
  const found = calcPrice({}, listed.id, { providerId });
  if (!found) return listed;
  const { input_mtok: input, output_mtok: output } = found.model_price;
  return {
    ...listed,
    contextTokens: listed.contextTokens ?? found.model.context_window,
    inputUsdPerMillion: listed.inputUsdPerMillion ?? basePrice(input),
    outputUsdPerMillion: listed.outputUsdPerMillion ?? basePrice(output),
  };
}

/** At list prices, with their tiers and cache rates. Undefined for a model that it lacks. */
export function catalogueCostUsd(
  providerId: string,
  modelId: string,
  usage: Usage,
): number | undefined {
  const { output, cacheRead = 0, cacheWrite = 0, imageOutput = 0, searches = 0 } = usage;
  const tokens = {
    // The catalogue throws when the cached part exceeds the whole, as it does by some servers' counts.
    input_tokens: Math.max(allInput(usage), cacheRead + cacheWrite),
    output_tokens: output,
    cache_read_tokens: cacheRead,
    cache_write_tokens: cacheWrite,
    output_image_tokens: Math.min(imageOutput, output),
    web_searches: searches,
  };
  return calcPrice(tokens, modelId, { providerId })?.total_price;
}

function basePrice(price: number | TieredPrices | undefined): number | undefined {
  return typeof price === "object" ? price.base : price;
}
