import { type Failure, phrase, splitModelRef } from "../../domain";
import { pause } from "../../lib";
import type { StreamEvent, StreamFunction } from "../contract";
import { searchAt, withAbilities } from "../models/abilities";
import { modelList, refusals } from "../models/model-settings";
import { costing } from "../models/prices";
import { rememberRefusals } from "../models/refusals";
import type { Concession, Outgoing } from "../protocols/adapter";
import { connect } from "../setup/connection";
import { type ProviderSources, usableProvider } from "../setup/provider-list";
import { requestReply } from "./attempts";
import { fitImages } from "./images";
import { mergeParams } from "./request-body";

const MOST_RETRIES = 3;
const FIRST_BACKOFF_MS = 1000;
/** A server that asks for a longer wait is not waited for. */
const LONGEST_WAIT_MS = 2 * 60_000;

/** Concessions that hold for one request only, as they depend on its content. */
const PASSING: readonly Concession[] = ["forced-tool", "reasoning-echo"];

/** Streams from the provider that the request's model names, with retries before any output. */
export function createStream(sources: ProviderSources): StreamFunction {
  const { store } = sources;
  /** By model, so that each refusal costs one extra request for as long as the page is open. */
  const learned = new Map<string, ReadonlySet<Concession>>();

  return async function* (request, signal): AsyncGenerator<StreamEvent, void, void> {
    const { providerId, modelId } = splitModelRef(request.model);
    const found = await usableProvider(sources, providerId);
    if (!found.ok) return yield { type: "failed", failure: found.error };
    const provider = found.value;
    const [connected, { models }, refused] = await Promise.all([
      connect(store, provider),
      store.read.setting(modelList(providerId)),
      store.read.setting(refusals),
    ]);
    if (!connected.ok) return yield { type: "failed", failure: connected.error };
    const listed = withAbilities(
      provider,
      models.find(({ id }) => id === modelId) ?? { id: modelId },
      refused,
    );
    const search = request.webSearch && listed.webSearch ? searchAt(provider, modelId) : undefined;
    const connection = { ...connected.value, protocol: search?.protocol ?? provider.protocol };
    const target = `${connection.base.href} ${connection.protocol} ${request.model}`;
    const outgoing: Outgoing = {
      ...request,
      turns: await fitImages(request.turns, connection),
      params: mergeParams(provider.params?.[modelId], request.params),
      listed,
      searchTool: search?.tool,
      dialect: connection.preset?.dialect ?? {},
      conceded: learned.get(target) ?? new Set(),
    };

    const withCost = costing(connection.preset, listed);

    for (let attempt = 1; !signal.aborted; attempt++) {
      const outcome = yield* requestReply(connection, outgoing, signal, withCost);
      const { setback, usage, sent } = outcome;
      if (usage) yield { type: "usage", usage };
      // Only an answer shows that what was left out was the cause of the refusal.
      if (sent.refused && (!setback || outcome.hadOutput))
        await rememberRefusals(store, provider, modelId, sent.refused);
      if (signal.aborted) break;
      if (!setback) {
        learned.set(target, new Set([...sent.conceded].filter((name) => !PASSING.includes(name))));
        return yield { type: "done", finish: outcome.finish };
      }
      const { failure, retry } = setback;
      if (!retry || outcome.hadOutput || attempt > MOST_RETRIES)
        return yield { type: "failed", failure };
      const waitMs = retry.afterMs ?? backoffMs(attempt);
      if (waitMs > LONGEST_WAIT_MS)
        return yield { type: "failed", failure: withWait(failure, waitMs) };
      yield { type: "retrying", failure, attempt, atMs: Date.now() + waitMs };
      await pause(waitMs, signal);
    }
    yield { type: "stopped" };
  };
}

/** Doubles with each attempt. The jitter keeps answers that were asked for together from colliding again. */
function backoffMs(attempt: number): number {
  return FIRST_BACKOFF_MS * 2 ** (attempt - 1) * (0.75 + Math.random() / 4);
}

function withWait(failure: Failure, waitMs: number): Failure {
  return { ...failure, fix: phrase("provider.wait", { minutes: Math.ceil(waitMs / 60_000) }) };
}
