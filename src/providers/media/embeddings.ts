import { type Failure, type ModelRef, phrase, splitModelRef } from "../../domain";
import { fail, type JsonObject, ok, type Result } from "../../lib";
import { providerFetch } from "../requests/http";
import { numberIn, objectIn, objectsIn } from "../requests/wire";
import { type ProviderSources, usableProvider } from "../setup/provider-list";

const NO_VECTORS: Failure = {
  kind: "other",
  message: phrase("media.no-vectors"),
  fix: phrase("media.check-embedding"),
};

interface Wire {
  path: string;
  body: JsonObject;
  /** In the order of the texts. */
  vectorsIn(reply: JsonObject): unknown[];
}

const openAiWire = (model: string, input: readonly string[]): Wire => ({
  path: "embeddings",
  body: { model, input },
  vectorsIn: ({ data }) =>
    objectsIn(data)
      .sort((a, b) => (numberIn(a.index) ?? 0) - (numberIn(b.index) ?? 0))
      .map(({ embedding }) => embedding),
});

function geminiWire(modelId: string, texts: readonly string[]): Wire {
  const id = modelId.replace(/^models\//, "");
  const model = `models/${id}`;
  return {
    path: `models/${encodeURIComponent(id)}:batchEmbedContents`,
    body: { requests: texts.map((text) => ({ model, content: { parts: [{ text }] } })) },
    vectorsIn: ({ embeddings }) => objectsIn(embeddings).map(({ values }) => values),
  };
}

/** One vector for each text, in order. They are all as long as each other, and need not be normalised. */
export async function embed(
  sources: ProviderSources,
  model: ModelRef,
  texts: readonly string[],
  signal: AbortSignal,
): Promise<Result<Float32Array[], Failure>> {
  const { providerId, modelId } = splitModelRef(model);
  const provider = await usableProvider(sources, providerId);
  if (!provider.ok) return provider;
  const wire = (provider.value.protocol === "gemini" ? geminiWire : openAiWire)(modelId, texts);
  const response = await providerFetch(sources, providerId, wire.path, {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify(wire.body),
    signal,
  });
  if (!response.ok) return response;
  const reply: unknown = await response.value.json().catch(() => undefined);
  const vectors = wire.vectorsIn(objectIn(reply)).filter(isVector);
  return vectors.length === texts.length &&
    vectors.every(({ length }) => length === vectors[0]?.length)
    ? ok(vectors.map((vector) => Float32Array.from(vector)))
    : fail(NO_VECTORS);
}

function isVector(value: unknown): value is number[] {
  return Array.isArray(value) && value.length > 0 && value.every(Number.isFinite);
}
