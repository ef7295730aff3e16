import { allInput, type Preset, presetOf, type Usage } from "../../domain";
import type { Provider } from "../setup/provider-list";
import type { ListedModel } from "./model-settings";

const TOKENS_PER_MILLION = 1e6;

/** The catalogue is large, so it is loaded only for a provider that it covers. All works without it. */
async function catalogueFor(
  preset: Preset | undefined,
): Promise<(typeof import("./catalogue") & { id: string }) | undefined> {
  const id = preset?.catalogueId;
  if (!id) return undefined;
  return import("./catalogue").then(
    (catalogue) => ({ ...catalogue, id }),
    () => undefined,
  );
}

/** The models with the prices and context sizes that their provider did not state. */
export async function withPrices(
  provider: Pick<Provider, "preset" | "baseUrl">,
  models: ListedModel[],
): Promise<ListedModel[]> {
  const catalogue = models.length > 0 && (await catalogueFor(presetOf(provider)));
  if (!catalogue) return models;
  return models.map((model) => catalogue.withCatalogueFacts(catalogue.id, model));
}

/** A function that adds the cost: the provider's own figure, else the catalogue's, else by the listed prices. */
export async function costing(
  preset: Preset | undefined,
  { id, inputUsdPerMillion: inputUsd, outputUsdPerMillion: outputUsd }: ListedModel,
): Promise<(usage: Usage) => Usage> {
  const catalogue = await catalogueFor(preset);
  const atListedPrices = (usage: Usage): number | undefined =>
    inputUsd === undefined || outputUsd === undefined
      ? undefined
      : (allInput(usage) * inputUsd + usage.output * outputUsd) / TOKENS_PER_MILLION;
  return (usage) => ({
    ...usage,
    costUsd:
      usage.costUsd ??
      catalogue?.catalogueCostUsd(catalogue.id, id, usage) ??
      atListedPrices(usage),
  });
}
