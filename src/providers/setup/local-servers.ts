import * as z from "zod/mini";
import { defineSetting, type Failure, PRESETS } from "../../domain";
import type { Result } from "../../lib";
import type { Store } from "../../store";
import { fetchModels } from "../models/model-list";
import type { ListedModel } from "../models/model-settings";
import { connect } from "./connection";
import type { Provider } from "./provider-list";

export const SOUGHT_PRESETS = PRESETS.filter(({ id }) =>
  ["ollama", "lmstudio", "llamacpp"].includes(id),
);

/** Where to look, by preset id, for a server that is not at its usual address. */
export const localAddresses = defineSetting(
  "local",
  "localServers",
  z.record(z.string(), z.string()),
  {},
);

/** Asks one local server for its models. It sends no key, as anything may be listening there. */
export async function lookFor(
  store: Store,
  provider: Provider,
): Promise<Result<ListedModel[], Failure>> {
  const connection = await connect(store, provider, { key: "", headers: {} });
  return connection.ok ? fetchModels(connection.value) : connection;
}
