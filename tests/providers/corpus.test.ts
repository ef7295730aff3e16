import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parseJson } from "../../src/lib/encoding/json";
import { corpusPath, hasCorpus } from "../support/corpus";
import { collect, inPieces, stubFetch, testModels } from "../support/providers";

const read = (file) => readFileSync(corpusPath("wire", file));
const manifest = hasCorpus ? JSON.parse(read("manifest.json")) : { streams: [], errors: [] };

/** The body whole, then cut at seeded random bytes, which also splits characters and line ends. */
function cutsOf(body) {
  const cuts = fc.array(fc.noBias(fc.nat(body.length)), {
    minLength: 1,
    maxLength: 120,
    size: "max",
  });
  return [[], ...fc.sample(cuts, { seed: 1, numRuns: 5 })];
}

function signaturesOf({ providerData: data = {} }) {
  const details = (data.reasoningDetails ?? []).map((detail) => detail.signature || detail.data);
  return [data.signature, data.redacted, data.thoughtSignature, ...details].filter(Boolean);
}

/** A reply in the manifest's terms. */
function resultOf({ text, reasoning, calls, images, parts, last, usage }) {
  const toolCalls = calls.map(({ callId, name, args }) => {
    const parsed = args.trim() ? parseJson(args) : {};
    const fields = parsed ? { arguments: parsed } : { arguments: null, argumentsRaw: args };
    return { id: callId || null, name, ...fields };
  });
  return {
    text,
    reasoning,
    toolCalls,
    finish: last.type === "failed" ? "error" : last.finish,
    error: last.failure?.detail,
    usage: usage && { input: usage.input, output: usage.output },
    signatures: parts.flatMap(signaturesOf),
    images: images.map(({ mime, base64 }) => ({ mimeType: mime, base64Length: base64.length })),
  };
}

const ERROR_KINDS = {
  "openai-401-invalid-key": "bad-key",
  "openai-400-max-tokens-unsupported": "bad-request",
  "anthropic-401-invalid-key": "bad-key",
  "anthropic-400-prompt-too-long": "context-too-long",
  "gemini-400-invalid-key": "bad-key",
  "gemini-429-quota-retry-info": "rate-limit",
  "openrouter-429-upstream-rate-limit": "rate-limit",
  "deepseek-400-context-length": "context-too-long",
  "groq-404-model-not-found": "unknown-model",
  "mistral-401-detail-string": "bad-key",
  "mistral-400-top-level-message": "unknown-model",
  "mistral-422-detail-array": "bad-request",
  "xai-400-invalid-key-error-string": "bad-key",
  "ollama-404-native-error-string": "unknown-model",
  "llamacpp-400-context-size": "context-too-long",
  "azure-429-rate-limit": "rate-limit",
};

describe.skipIf(!hasCorpus)("recorded traffic, whole and split at random places", () => {
  test("the manifest lists 70 streams and 16 errors", () => {
    expect([manifest.streams.length, manifest.errors.length]).toEqual([70, 16]);
  });

  test.for(manifest.streams)("$file gives its expected reply", async (entry) => {
    // These three describe the wire, not the reply.
    const { finishRaw, rawContent, refusal, ...expected } = entry.expect;
    const { models } = await testModels({ protocol: entry.protocol });
    const body = read(entry.file);
    for (const cuts of cutsOf(body)) {
      stubFetch(() => inPieces(body, cuts));
      expect(resultOf(await collect(models))).toEqual({ signatures: [], images: [], ...expected });
    }
  });

  test.for(manifest.errors)("$file gives its kind, words and a fix", async (entry) => {
    const { models } = await testModels({});
    const body = read(entry.file);
    const headers = { "x-should-retry": "false" };
    for (const cuts of cutsOf(body)) {
      stubFetch(() => new Response(inPieces(body, cuts).body, { status: entry.status, headers }));
      expect((await collect(models)).failure).toMatchObject({
        kind: ERROR_KINDS[/errors\/(.*)\.json/.exec(entry.file)[1]],
        status: entry.status,
        detail: expect.stringContaining(entry.expect.messageContains),
        fix: expect.stringMatching(/\w/),
      });
    }
  });
});
