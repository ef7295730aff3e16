import { type ModelRef, splitModelRef } from "../../domain";
import { type ModelInfo, modelInfo } from "../../providers";

interface PickerRow {
  model: ModelInfo;
  group: string;
}

interface Choices {
  providers: readonly { id: string; name: string }[];
  models: readonly ModelInfo[];
  favourites: readonly ModelRef[];
  recents: readonly ModelRef[];
}

/**
 * The models that hold every word of the query, each once: favourites, recents, then by provider.
 * If none does, the query is offered as a model's id at each provider.
 */
export function pickerRows(
  { providers, models, favourites, recents }: Choices,
  query: string,
): PickerRow[] {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  const known = new Map(models.map((model) => [model.ref, model]));
  const rows: PickerRow[] = [];
  const shown = new Set<ModelRef>();

  function addGroup(group: string, members: readonly ModelInfo[]): void {
    for (const model of members) {
      const text = `${model.name} ${model.ref} ${model.providerName}`.toLowerCase();
      if (shown.has(model.ref) || !words.every((word) => text.includes(word))) continue;
      shown.add(model.ref);
      rows.push({ model, group });
    }
  }

  /** A model that was typed here is on no list, and lives on as a recent or a favourite. */
  function resolve(ref: ModelRef): ModelInfo | ModelInfo[] {
    const { providerId, modelId } = splitModelRef(ref);
    const provider = providers.find(({ id }) => id === providerId);
    return provider ? (known.get(ref) ?? modelInfo(provider, { id: modelId })) : [];
  }

  const id = query.trim();
  const typed = words.length === 1 ? providers.map((provider) => modelInfo(provider, { id })) : [];
  addGroup(
    "Exact match",
    typed.flatMap(({ ref }) => known.get(ref) ?? []),
  );
  addGroup("Favourites", favourites.flatMap(resolve));
  addGroup("Recent", recents.flatMap(resolve));
  for (const provider of providers)
    addGroup(
      provider.name,
      models.filter(({ ref }) => ref.startsWith(`${provider.id}/`)),
    );
  if (rows.length === 0) addGroup("Not listed: use the name as typed", typed);
  return rows;
}
