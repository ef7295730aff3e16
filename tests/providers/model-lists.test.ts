import { readFileSync } from "node:fs";
import { afterEach, describe, expect, test, vi } from "vitest";
import { PRESETS } from "../../src/domain/site/presets";
import { modelsFor } from "../../src/providers/media/choices";
import { availableModels, refreshModels } from "../../src/providers/models/model-list";
import { connect } from "../../src/providers/setup/connection";
import { listProviders } from "../../src/providers/setup/provider-list";
import { testConnection } from "../../src/providers/setup/test-connection";
import { corpusPath, hasCorpus } from "../support/corpus";
import { collect, stubFetch, testModels } from "../support/providers";
import { refusal } from "./strict-service";

const TODAY = "2026-12-24";
afterEach(() => vi.useRealTimers());

/** Connects a preset that lists `body`, and refuses every question. */
async function listing(preset, body) {
  vi.useFakeTimers({ toFake: ["Date"], now: new Date(TODAY) });
  const { protocol } = PRESETS.find(({ id }) => id === preset);
  const sources = await testModels({ preset, protocol, models: [] });
  const requests = stubFetch(({ method }) =>
    method === "GET" ? Response.json(body) : refusal("No"),
  );
  const [provider] = await listProviders(sources);
  await refreshModels(sources.store, provider);
  const offered = new Map(
    (await availableModels(sources)).map((model) => [model.ref.slice(2), model]),
  );
  const sent = async (model, params) => {
    await collect(sources.models, { model: `p/${model}`, params });
    return requests.at(-1).body;
  };
  return { sources, provider, requests, offered, sent };
}

test("a model is offered until the day of its shutdown, and only if the chat endpoint takes it", async () => {
  const data = [
    { id: "gpt-4", shutdown_date: "2026-10-23" },
    { id: "gpt-5", shutdown_date: "2027-01-20" },
    ...["gpt-audio", "gpt-5-search-api", "chatgpt-image-latest", "sora-2"].map((id) => ({ id })),
  ];
  expect([...(await listing("openai", { data })).offered.keys()]).toEqual(["gpt-5"]);
});

test("Together's, Fireworks' and Hugging Face's lists are read in their own fields", async () => {
  const together = await listing("together", [
    { id: "a", type: "chat", pricing: { input: 1, output: 2 } },
    { id: "b", type: "image" },
  ]);
  expect([...together.offered.values()]).toMatchObject([{ ref: "p/a", outputUsdPerMillion: 2 }]);
  const fireworks = await listing("fireworks", {
    data: [
      { id: "a", supports_tools: false },
      { id: "b", supports_chat: false },
    ],
  });
  expect([...fireworks.offered.values()]).toMatchObject([{ ref: "p/a", tools: false }]);
  const hub = await listing("huggingface", {
    data: [{ id: "a", providers: [{ context_length: 9, supports_tools: true }] }],
  });
  expect(hub.offered.get("a")).toMatchObject({ contextTokens: 9, tools: true });
});

test("a Claude model's thinking and search follow what its entry states", async () => {
  const [yes, no] = [{ supported: true }, { supported: false }];
  const capabilities = {
    effort: { low: yes, medium: yes, high: yes, xhigh: no, max: no },
    thinking: { supported: true, types: { adaptive: yes, disabled: no } },
    server_tools: { web_search: no },
  };
  const { offered, sent } = await listing("anthropic", {
    data: [
      { id: "new", capabilities },
      { id: "old", lifecycle: "retired" },
    ],
  });
  expect([...offered.values()]).toMatchObject([
    { efforts: ["low", "medium", "high"], webSearch: false },
  ]);
  const thinking = { type: "adaptive", display: "summarized" };
  expect((await sent("new")).thinking).toEqual(thinking);
  expect(await sent("new", { reasoningEffort: "none" })).toMatchObject({
    thinking,
    output_config: { effort: "low" },
  });
  expect((await sent("new", { reasoningEffort: "max" })).output_config).toEqual({ effort: "high" });
});

describe.skipIf(!hasCorpus)("the providers' own lists", () => {
  const bodyOf = (name) => JSON.parse(readFileSync(corpusPath("model-lists", `${name}.json`)));
  const recorded = (name) => listing(name, bodyOf(name));

  test.for([
    [
      "openai",
      38,
      /audio|search|image|sora|realtime|tts|transcribe|whisper|embed|moderation|gpt-3|davinci/,
    ],
    ["anthropic", 10, /^(?!claude)/],
    ["gemini", 26, /tts|lyria|omni|computer-use|antigravity|research|veo|embed|audio|live|aqa/],
    ["openrouter", 346, /:batch|lyria|gpt-audio/],
    ["groq", 7, /whisper|orpheus|prompt-guard/],
    ["mistral", 30, /embed|ocr|moderation|voxtral-mini|devstral/],
    ["deepseek", 2, /^(?!deepseek)/],
    ["llamacpp", 1, /^(?!.*gguf)/],
  ])("%s offers %i models, and none that cannot answer", async ([name, count, unfit]) => {
    const { offered } = await recorded(name);
    const retired = (bodyOf(name).data ?? [])
      .filter((entry) => (entry.shutdown_date ?? entry.deprecation ?? "9") < TODAY)
      .map(({ id }) => id);
    expect([...offered.keys()].filter((id) => unfit.test(id) || retired.includes(id))).toEqual([]);
    expect(offered.size).toBe(count);
  });

  test("Test connection tries live models", async () => {
    const { sources, provider, requests, offered } = await recorded("openai");
    const connection = await connect(sources.store, provider);
    await testConnection(connection.value, undefined, new AbortController().signal);
    const tried = requests.flatMap(({ body }) => body?.model ?? []);
    expect(tried.map((id) => offered.has(id))).toEqual([true, true, true]);
  });

  test.for([
    ["openai", "dictation", "gpt-transcribe"],
    ["openai", "image", "gpt-image-2-2026-04-21"],
    ["mistral", "dictation", "voxtral-mini-2602"],
    ["mistral", "speech", "voxtral-mini-tts-2603"],
  ])("%s's default for %s is %s", async ([name, purpose, id]) => {
    const { sources, provider } = await recorded(name);
    const found = await modelsFor(sources, provider, purpose);
    expect(found[0]).toBe(id);
    expect(found.filter((other) => /live|realtime/.test(other))).toEqual([]);
  });

  test.for([
    ["groq", "openai/gpt-oss-120b", { vision: false, tools: true, webSearch: true }],
    ["groq", "groq/compound", { tools: false, webSearch: true }],
    ["groq", "qwen/qwen3.6-27b", { vision: true }],
    ["llamacpp", "/REDACTED_PATH/Qwen3-1.7B-Q4_K_M.gguf", { vision: false }],
    ["mistral", "voxtral-small-latest", { audio: true }],
    [
      "anthropic",
      "claude-opus-4-6",
      { pdf: true, efforts: ["none", "low", "medium", "high", "max"] },
    ],
    ["openrouter", "~google/gemini-pro-latest", { pdf: true, audio: true }],
  ])("%s's %s is known to be %j", async ([name, id, facts]) => {
    expect((await recorded(name)).offered.get(id)).toMatchObject(facts);
  });

  test("Claude's models are asked to think as each of them can", async () => {
    const { sent } = await recorded("anthropic");
    const none = { reasoningEffort: "none" };
    expect((await sent("claude-fable-5")).thinking.display).toBe("summarized");
    expect((await sent("claude-fable-5", none)).output_config).toEqual({ effort: "low" });
    expect((await sent("claude-opus-5", none)).thinking).toEqual({ type: "disabled" });
    expect((await sent("claude-opus-4-6")).thinking).toBeUndefined();
    expect(
      (await sent("claude-haiku-4-5-20251001", { reasoningEffort: "low" })).thinking.type,
    ).toBe("enabled");
  });
});
