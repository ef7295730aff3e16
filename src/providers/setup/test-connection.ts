import { type Failure, phrase } from "../../domain";
import { fail, ok, type Result } from "../../lib";
import { fetchModels } from "../models/model-list";
import { chatModels, type ListedModel } from "../models/model-settings";
import { loadAdapter } from "../protocols/adapter";
import { question } from "../requests/ask";
import { requestReply } from "../requests/attempts";
import { send } from "../requests/http";
import { endpointUrl } from "./address";
import type { Connection } from "./connection";

/** The least that the Responses API takes. */
const OUTPUT_TOKENS = 16;
/** Lists hold models that are retired, closed to the account or not for chat. */
const MOST_MODELS_TRIED = 3;
const FAILURES_OF_A_MODEL = ["unknown-model", "bad-request"];

export interface ConnectionTest {
  /** The last URL that was asked. */
  url: string;
  outcome: Result<{ modelId: string; durationMs: number }, Failure>;
}

/**
 * Asks a model for a few tokens, since some servers list their models for any key. Without
 * `modelId`, it takes the cheapest on the list that will answer.
 */
export async function testConnection(
  connection: Connection,
  modelId: string | undefined,
  signal: AbortSignal,
): Promise<ConnectionTest> {
  if (modelId) return testModel(connection, { id: modelId }, signal);
  const url = endpointUrl(connection.base, "models").href;
  const fetched = connection.preset?.noModelList ? ok([]) : await fetchModels(connection, signal);
  if (!fetched.ok) return { url, outcome: fetched };

  // Free models are often too busy to answer, which would say nothing of the key.
  const price = (model: ListedModel): number => model.outputUsdPerMillion || Number.MAX_VALUE;
  const cheapestFirst = chatModels(fetched.value).sort((a, b) => price(a) - price(b));
  let test: ConnectionTest = { url, outcome: fail(noModels(connection)) };
  for (const listed of cheapestFirst.slice(0, MOST_MODELS_TRIED)) {
    test = await testModel(connection, listed, signal);
    if (test.outcome.ok || !FAILURES_OF_A_MODEL.includes(test.outcome.error.kind)) break;
  }
  return test;
}

async function testModel(
  connection: Connection,
  listed: ListedModel,
  signal: AbortSignal,
): Promise<ConnectionTest> {
  const path = (await loadAdapter(connection.protocol)).path(listed.id);
  const url = endpointUrl(connection.base, path).href;

  const startedAt = performance.now();
  const reply = requestReply(
    connection,
    {
      ...question(listed.id, "", "Reply with OK."),
      params: { maxOutputTokens: OUTPUT_TOKENS },
      listed,
      dialect: connection.preset?.dialect ?? {},
      conceded: new Set(),
    },
    signal,
  );
  let step = await reply.next();
  while (!step.done) step = await reply.next();
  const { setback } = step.value;
  const durationMs = performance.now() - startedAt;
  return { url, outcome: setback ? fail(setback.failure) : ok({ modelId: listed.id, durationMs }) };
}

/** The refusal of the key by a provider that can check one at no cost. A gateway may lack the path. */
export async function keyRefusal(
  connection: Connection,
  signal: AbortSignal,
): Promise<Failure | undefined> {
  const path = connection.preset?.keyCheck;
  if (!path) return undefined;
  const response = await send(connection, path, { signal });
  return !response.ok && response.error.failure.status === 401 ? response.error.failure : undefined;
}

export function noModels({ name, preset }: Connection): Failure {
  return {
    kind: "no-model",
    message: phrase("models.none-listed", { name }),
    fix: preset?.local ? phrase("models.load-one") : phrase("models.type-one"),
  };
}
