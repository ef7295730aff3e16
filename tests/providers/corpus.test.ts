import fc from "fast-check";
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { partSchema } from "../../src/domain/part";
import { parseJson } from "../../src/lib/encoding/json";
import { corpusPath, hasCorpus } from "../support/corpus";
import { sse } from "../support/provider-wire";
import { collect, inPieces, stubFetch, testModels } from "../support/providers";

/** How many entries each manifest has. The tests are made from these, so that they count as skipped without it. */
const SIZES = { wire: { streams: 70, errors: 16 }, "wire-2": { streams: 22 } };

const read = (folder, file) => readFileSync(corpusPath(folder, file));

function entriesOf(folder, kind) {
  if (hasCorpus) return JSON.parse(read(folder, "manifest.json"))[kind];
  return Array.from({ length: SIZES[folder][kind] }, (_, index) => ({
    file: `${folder} ${kind} ${index + 1}`,
  }));
}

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
  return [
    data.signature,
    data.redacted,
    data.thoughtSignature,
    data.part?.thoughtSignature,
    data.reasoningItem?.encrypted_content,
    ...details,
  ].filter(Boolean);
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
  test("the manifests have the sizes that the tests are counted by", () => {
    for (const [folder, sizes] of Object.entries(SIZES))
      for (const [kind, size] of Object.entries(sizes))
        expect(entriesOf(folder, kind)).toHaveLength(size);
  });

  test.for(entriesOf("wire", "streams"))("$file gives its expected reply", async (entry) => {
    // These three describe the wire, not the reply.
    const { finishRaw, rawContent, refusal, ...expected } = entry.expect;
    const { models } = await testModels({ protocol: entry.protocol });
    const body = read("wire", entry.file);
    for (const cuts of cutsOf(body)) {
      stubFetch(() => inPieces(body, cuts));
      expect(resultOf(await collect(models))).toEqual({ signatures: [], images: [], ...expected });
    }
  });

  test.for(entriesOf("wire-2", "streams"))(
    "$file gives its reply, steps, sources and files",
    async (entry) => {
      const {
        finishRaw,
        refusal,
        citations = [],
        serverTools,
        citedFiles = [],
        costUsd,
        webSearchRequests,
        toolUsePromptTokens,
        ...expected
      } = entry.expect;
      const { models } = await testModels({ protocol: entry.protocol });
      const body = read("wire-2", entry.file);
      const isPaused = expected.finish === "paused";
      for (const cuts of cutsOf(body)) {
        const requests = stubFetch(({ method }, count) => {
          if (method === "GET") return new Response("The file");
          return count === 1
            ? inPieces(body, cuts)
            : new Response(sse({ type: "message_delta", delta: { stop_reason: "end_turn" } }));
        });
        const reply = await collect(models);
        const result = resultOf(reply);
        // The reader puts a blank line between summaries.
        expect({ ...result, reasoning: result.reasoning.replace(/\s/g, "") }).toEqual({
          signatures: [],
          images: [],
          ...expected,
          reasoning: expected.reasoning.replace(/\s/g, ""),
          finish: isPaused ? "stop" : expected.finish,
        });
        expect(requests.filter(({ method }) => method === "POST")).toHaveLength(isPaused ? 2 : 1);
        expect(reply.usage?.costUsd).toBe(costUsd);
        expect(reply.usage?.toolInput).toBe(toolUsePromptTokens);
        if (webSearchRequests) expect(reply.usage.searches).toBe(webSearchRequests);

        const { parts } = reply;
        for (const part of parts.filter(({ text }) => text !== undefined)) partSchema.parse(part);
        const sources = parts.flatMap((part) => [
          ...(part.citations ?? []).map(({ source }) => source),
          ...(part.sources ?? []),
        ]);
        expect(new Set(sources.flatMap(({ url }) => url ?? []))).toEqual(new Set(citations));
        const steps = serverTools?.filter((name) => name !== "image_generation_call").length;
        expect(parts.filter(({ step }) => step)).toHaveLength(
          steps ?? Math.min(citations.length, 1),
        );
        // A chart comes with its run, and is cited once more under its id.
        const files = citedFiles.filter((name) => !name.startsWith("cfile_"));
        expect(parts.flatMap(({ file }) => file?.name ?? [])).toEqual(files);
      }
    },
  );

  test.for(entriesOf("wire", "errors"))("$file gives its kind, words and a fix", async (entry) => {
    const { models } = await testModels({});
    const body = read("wire", entry.file);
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
