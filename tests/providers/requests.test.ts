import { describe, expect, test } from "vitest";
import { PRESETS } from "../../src/domain/site/presets";
import { setModelParams } from "../../src/providers/setup/provider-edits";
import { listProviders } from "../../src/providers/setup/provider-list";
import { chatStream } from "../support/provider-wire";
import { collect, KEY, stubFetch, testModels } from "../support/providers";
import { CALL_ID, SIGNATURE, THOUGHT } from "./strict-rules";
import { refusal, strictService } from "./strict-service";

const ENDPOINTS = {
  openai: "https://api.openai.com/v1/responses",
  anthropic: "https://api.anthropic.com/v1/messages",
  gemini: "https://generativelanguage.googleapis.com/v1beta/models/m:streamGenerateContent?alt=sse",
  openrouter: "https://openrouter.ai/api/v1/chat/completions",
  deepseek: "https://api.deepseek.com/chat/completions",
  groq: "https://api.groq.com/openai/v1/chat/completions",
  mistral: "https://api.mistral.ai/v1/chat/completions",
  xai: "https://api.x.ai/v1/chat/completions",
  perplexity: "https://api.perplexity.ai/v1/responses",
  together: "https://api.together.xyz/v1/chat/completions",
  fireworks: "https://api.fireworks.ai/inference/v1/chat/completions",
  cerebras: "https://api.cerebras.ai/v1/chat/completions",
  moonshot: "https://api.moonshot.ai/v1/chat/completions",
  huggingface: "https://router.huggingface.co/v1/chat/completions",
  azure: "https://my-resource.openai.azure.com/openai/v1/responses",
  siliconflow: "https://api.siliconflow.cn/v1/chat/completions",
  zhipu: "https://open.bigmodel.cn/api/paas/v4/chat/completions",
  dashscope: "https://dashscope.aliyuncs.com/compatible-mode/v1/chat/completions",
  modelscope: "https://api-inference.modelscope.cn/v1/chat/completions",
  ollama: "http://localhost:11434/v1/chat/completions",
  lmstudio: "http://localhost:1234/v1/chat/completions",
  llamacpp: "http://localhost:8080/v1/chat/completions",
  vllm: "http://localhost:8000/v1/chat/completions",
};

const text = (words) => ({ type: "text", text: words });
const user = (words) => ({ role: "user", parts: [text(words)] });
const presetNamed = (name) => PRESETS.find(({ id }) => id === name);
const modelsFor = ({ id, protocol, baseUrl, addressExample }) =>
  testModels({ preset: id, protocol, baseUrl: baseUrl || addressExample });

const tools = [
  {
    name: "add",
    description: "Adds",
    parameters: { type: "object", properties: { a: {}, b: {} } },
  },
  { name: "now", description: "The time", parameters: {} },
  {
    name: "awkward",
    description: "A union at the root, a bare array and a tuple",
    parameters: {
      $schema: "http://json-schema.org/draft-07/schema#",
      anyOf: [
        { properties: { list: { type: "array" } } },
        {
          properties: { pair: { type: "array", items: [{ type: "string" }, { type: "number" }] } },
        },
      ],
    },
  },
];

const FOREIGN = "from-another-model";
const foreignData = {
  field: "reasoning_content",
  signature: FOREIGN,
  thoughtSignature: FOREIGN,
  reasoningDetails: [{ data: FOREIGN }],
  reasoningItem: { encrypted_content: FOREIGN },
};
const foreignCall = (callId, result) => ({
  type: "call",
  callId,
  name: "now",
  args: {},
  result,
  providerData: foreignData,
});

/** A chat that another model began: odd call ids, empty results, and answers that were stopped early. */
const foreignHistory = [
  user("What time is it?"),
  {
    role: "assistant",
    model: "other/model",
    parts: [
      { type: "reasoning", text: FOREIGN, providerData: foreignData },
      text(""),
      foreignCall("functions.now:0", { ok: true, text: "" }),
      foreignCall("x".repeat(80), { ok: false, text: "Stopped" }),
    ],
  },
  user("Never mind."),
  { role: "assistant", model: "p/m", parts: [{ type: "reasoning", text: "Hm" }, text("")] },
  {
    role: "user",
    parts: [text("Add these"), { type: "image", mime: "image/png", base64: "AAAA" }],
  },
];

/** The reply as the turn loop gives it back after a reload. */
function asTurn({ parts }) {
  const answered = parts.map((part) =>
    part.type === "call"
      ? { ...part, args: JSON.parse(part.args), result: { ok: true, text: "5" } }
      : part,
  );
  return JSON.parse(JSON.stringify({ role: "assistant", model: "p/m", parts: answered }));
}

test("every preset has a documented endpoint", () => {
  expect(PRESETS.map(({ id }) => id)).toEqual(Object.keys(ENDPOINTS));
});

describe.for(PRESETS)("$name", (preset) => {
  test("accepts a tool loop that continues another model's chat, at the first attempt", async () => {
    const { models } = await modelsFor(preset);
    const requests = strictService(preset);
    const first = await collect(models, {
      system: "Be brief.",
      tools,
      turns: foreignHistory,
      forceTool: "add",
    });
    expect(first.last).toEqual({ type: "done", finish: "tool_calls" });
    expect(first.reasoning).toBe(THOUGHT);
    expect(first.calls).toMatchObject([{ callId: CALL_ID, name: "add", args: '{"a":2,"b":3}' }]);

    const turns = [...foreignHistory, asTurn(first)];
    expect((await collect(models, { tools, turns })).last.type).toBe("done");
    expect(requests.map(({ url }) => url)).toEqual([ENDPOINTS[preset.id], ENDPOINTS[preset.id]]);
    expect(JSON.stringify(requests.map(({ body }) => body))).not.toMatch(
      new RegExp(`${FOREIGN}|${KEY}`),
    );
    expect(JSON.stringify(requests[0].headers)).toContain(KEY);

    const { models: elsewhere } = await testModels({ id: "q" });
    const sent = stubFetch(() => new Response(chatStream(["OK"])));
    await collect(elsewhere, { model: "q/m", turns });
    expect(JSON.stringify(sent[0].body)).not.toMatch(new RegExp(`${SIGNATURE}|${THOUGHT}`));
  });

  test("gets the parameters that are set, and no others", async () => {
    const { models } = await modelsFor(preset);
    const requests = strictService(preset);
    await collect(models);
    const params = {
      temperature: 0.125,
      topP: 0.875,
      maxOutputTokens: 4321,
      reasoningEffort: "high",
    };
    expect((await collect(models, { params })).last.type).toBe("done");
    const [unset, set] = requests.map(({ body }) => JSON.stringify(body));
    expect(requests).toHaveLength(2);
    expect(unset).not.toMatch(/temperature|top_?p|effort|thinking|tools/i);
    expect(/max_?\w*tokens/i.test(unset)).toBe(preset.protocol === "anthropic");
    for (const sent of [
      /"temperature":0.125/,
      /"top_?p":0.875/i,
      /tokens":4321/i,
      /effort|thinking/i,
    ])
      expect(set).toMatch(sent);
  });
});

test("Anthropic is asked to cache the system prompt and the conversation so far", async () => {
  const { models } = await modelsFor(presetNamed("anthropic"));
  const requests = strictService(presetNamed("anthropic"));
  await collect(models, { system: "Be brief." });
  const marked = [{ cache_control: { type: "ephemeral" } }];
  expect(requests[0].body).toMatchObject({ system: marked, messages: [{ content: marked }] });
});

test("an older Anthropic model gets a thinking budget, except in a loop that began without thinking", async () => {
  const { models } = await modelsFor(presetNamed("anthropic"));
  const requests = strictService(presetNamed("anthropic"), ({ thinking }) =>
    thinking?.type === "adaptive" ? "adaptive thinking is not supported on this model" : undefined,
  );
  const params = { reasoningEffort: "medium", maxOutputTokens: 4000 };
  await collect(models, { params });
  await collect(models, { params, tools, turns: foreignHistory.slice(0, 2) });
  expect(requests.map(({ body }) => body.thinking)).toEqual([
    { type: "adaptive", display: "summarized" },
    { type: "enabled", budget_tokens: 3000 },
    undefined,
  ]);
});

test.for([
  ["anthropic", "none", { thinking: { type: "disabled" }, tool_choice: { name: "add" } }],
  ["zhipu", "low", { thinking: { type: "enabled" }, reasoning_effort: "low" }],
  ["deepseek", "none", { thinking: { type: "disabled" } }],
  ["siliconflow", "low", { enable_thinking: true, thinking_budget: 2048 }],
  ["dashscope", "max", { enable_thinking: true, thinking_budget: 32_768 }],
  ["modelscope", "none", { enable_thinking: false }],
])("%s gets the effort %s in its own form", async ([id, reasoningEffort, fields]) => {
  const { models } = await modelsFor(presetNamed(id));
  const requests = strictService(presetNamed(id));
  await collect(models, { tools, forceTool: "add", params: { reasoningEffort } });
  expect(requests.map(({ body }) => body)).toMatchObject([fields]);
});

test("a model that refuses a thinking budget is still asked to think", async () => {
  const { models } = await modelsFor(presetNamed("dashscope"));
  const requests = strictService(presetNamed("dashscope"), (body) =>
    body.thinking_budget ? "thinking_budget is not supported" : undefined,
  );
  expect((await collect(models, { params: { reasoningEffort: "high" } })).last.type).toBe("done");
  expect(requests[1].body.enable_thinking).toBe(true);
});

test("a chat's parameters override its model's, and extra JSON is merged last", async () => {
  const { models, ...sources } = await testModels({ protocol: "gemini" });
  const [provider] = await listProviders(sources);
  const extra = { generationConfig: { seed: 7 }, contents: [] };
  await setModelParams(sources.store, provider, "m", { temperature: 1, topP: 0.5, extra });
  const requests = strictService(presetNamed("gemini"));
  await collect(models, {
    system: "Hidden",
    params: { temperature: 0, topP: undefined, extra: { systemInstruction: null } },
  });
  expect(requests[0].body).toEqual({
    contents: [{ role: "user", parts: [{ text: "Hi" }] }],
    generationConfig: { temperature: 0, topP: 0.5, seed: 7 },
  });
});

describe("a custom endpoint", () => {
  const refusing = (field, words) =>
    stubFetch(({ body }) => (field in body ? refusal(words) : new Response(chatStream(["OK"]))));

  test.for([
    ["stream_options", "Unrecognized request argument supplied: stream_options"],
    ["max_tokens", "Unsupported parameter: 'max_tokens'. Use 'max_completion_tokens' instead."],
  ])("that refuses %s is asked again without, and only once", async ([field, words]) => {
    const { models } = await testModels({});
    const requests = refusing(field, words);
    const params = { maxOutputTokens: 99 };
    expect((await collect(models, { params })).text).toBe("OK");
    await collect(models, { params });
    expect(requests.map(({ body }) => field in body)).toEqual([true, false, false]);
    expect(JSON.stringify(requests[2].body)).toContain('tokens":99');
  });

  test("that refuses a forced tool is left to choose", async () => {
    const { models } = await testModels({});
    const requests = refusing("tool_choice", "Not supported in thinking mode");
    expect((await collect(models, { tools, forceTool: "add" })).text).toBe("OK");
    expect(requests[0].body.tool_choice).toEqual({ type: "function", function: { name: "add" } });
    expect(requests[1].body.tools).toHaveLength(3);
  });

  test("that refuses what the user set says so, and the value is not dropped", async () => {
    const { models } = await testModels({});
    const requests = refusing("temperature", "'temperature' is not supported with this model.");
    const { failure } = await collect(models, { params: { temperature: 0.3 } });
    expect(failure).toMatchObject({
      kind: "bad-request",
      fix: expect.stringContaining("clear that value"),
    });
    expect(requests).toHaveLength(1);
  });

  test("gets its reasoning back with its call, in the field that it used", async () => {
    const { models } = await testModels({});
    const requests = strictService({ id: "llamacpp", protocol: "openai-chat" });
    const turns = [user("Hi"), asTurn(await collect(models))];
    expect((await collect(models, { turns })).last.type).toBe("done");
    expect(requests[1].body.messages[1].reasoning_content).toBe(THOUGHT);
  });

  test("that demands a reasoning field on another model's calls gets an empty one", async () => {
    const { models } = await testModels({});
    const requests = strictService(presetNamed("deepseek"));
    expect((await collect(models, { turns: foreignHistory })).last.type).toBe("done");
    expect(requests.map(({ body }) => body.messages[1].reasoning_content)).toEqual([undefined, ""]);
  });

  test("at a known service's address follows that service's rules", async () => {
    const { models } = await testModels({ baseUrl: "api.mistral.ai" });
    const requests = strictService(presetNamed("mistral"));
    expect((await collect(models, { turns: foreignHistory })).last.type).toBe("done");
    expect(requests.map(({ url }) => url)).toEqual([ENDPOINTS.mistral]);
  });

  test("at a DashScope workspace's own host gets its path", async () => {
    const host = "ws-1.cn-beijing.maas.aliyuncs.com";
    const { models } = await testModels({ baseUrl: host });
    const requests = strictService(presetNamed("dashscope"));
    await collect(models);
    expect(requests[0].url).toBe(`https://${host}/compatible-mode/v1/chat/completions`);
  });

  test("is sent no half of a surrogate pair", async () => {
    const { models } = await testModels({});
    const requests = stubFetch(() => new Response(chatStream(["OK"])));
    await collect(models, { turns: [user("😀 \\ud83d \ud83d")] });
    expect(requests[0].body.messages[0].content).toBe("😀 \\ud83d \ufffd");
  });
});

describe("what is sent", () => {
  const image = { type: "image", mime: "image/png", base64: "AAAA" };
  const drawn = [
    user("Draw it"),
    {
      role: "assistant",
      parts: [
        {
          type: "call",
          callId: "c",
          name: "now",
          args: {},
          result: { ok: true, text: "Drawn", images: [image] },
        },
      ],
    },
  ];

  async function bodyAt(id, fields) {
    const { models } = await modelsFor(presetNamed(id));
    const requests = strictService(presetNamed(id));
    expect((await collect(models, fields)).last.type).toBe("done");
    expect(requests).toHaveLength(1);
    return requests[0].body;
  }

  test.for([
    ["anthropic", "m", (body) => body.messages[2].content[0].content[1].source.data],
    ["openai", "m", (body) => body.input[2].output[1].image_url],
    [
      "gemini",
      "gemini-3.5-flash",
      (body) => body.contents[2].parts[0].functionResponse.parts[0].inlineData.data,
    ],
    ["gemini", "gemini-2.5-pro", (body) => body.contents[3].parts[1].inlineData.data],
    ["openrouter", "m", (body) => body.messages[3].content[1].image_url.url],
    ["mistral", "m", (body) => body.messages[4].content[1].image_url.url],
  ])("a tool's image reaches %s's %s", async ([id, model, imageIn]) => {
    expect(imageIn(await bodyAt(id, { model: `p/${model}`, tools, turns: drawn }))).toMatch(
      /AAAA$/,
    );
  });

  const pdf = { type: "file", name: "scan.pdf", mime: "application/pdf", base64: "JVBE" };
  const audio = { type: "file", name: "talk.mp3", mime: "audio/mpeg", base64: "SUQz" };
  const pdfUrl = "data:application/pdf;base64,JVBE";

  test.for([
    [
      "anthropic",
      pdf,
      {
        type: "document",
        title: "scan.pdf",
        source: { type: "base64", media_type: pdf.mime, data: "JVBE" },
      },
    ],
    ["openai", pdf, { type: "input_file", filename: "scan.pdf", file_data: pdfUrl }],
    ["openrouter", pdf, { type: "file", file: { filename: "scan.pdf", file_data: pdfUrl } }],
    ["gemini", pdf, { inlineData: { mimeType: pdf.mime, data: "JVBE" } }],
    ["gemini", audio, { inlineData: { mimeType: audio.mime, data: "SUQz" } }],
    ["openrouter", audio, { type: "input_audio", input_audio: { data: "SUQz", format: "mp3" } }],
  ])("%s gets a whole file in its own form", async ([id, file, sent]) => {
    const body = await bodyAt(id, { turns: [{ role: "user", parts: [file] }] });
    const [{ content, parts }] = body.messages ?? body.input ?? body.contents;
    expect(content ?? parts).toMatchObject([sent]);
  });

  test("an alias of a Claude model at OpenRouter is cached", async () => {
    const body = await bodyAt("openrouter", { model: "p/~anthropic/claude-opus-latest" });
    expect(body.cache_control).toEqual({ type: "ephemeral" });
  });

  test("llama.cpp is made to call a tool by getting no other", async () => {
    expect(await bodyAt("llamacpp", { tools, forceTool: "now" })).toMatchObject({
      tool_choice: "required",
      tools: [{ function: { name: "now" } }],
    });
  });

  test("tools in the extra JSON join the chat's, and replace one of their name", async () => {
    const { models } = await modelsFor(presetNamed("anthropic"));
    const requests = stubFetch(() => refusal("No"));
    const search = { type: "web_search_20250305", name: "web_search", max_uses: 2 };
    await collect(models, { tools, webSearch: true, params: { extra: { tools: [search] } } });
    expect(requests[0].body.tools).toMatchObject([...tools.map(({ name }) => ({ name })), search]);
  });

  test("an Azure project's address gets its path", async () => {
    const baseUrl = "https://r.services.ai.azure.com/api/projects/P";
    const { models } = await testModels({ protocol: "openai-responses", baseUrl });
    const requests = strictService(presetNamed("azure"));
    expect((await collect(models, { turns: foreignHistory })).last.type).toBe("done");
    expect(requests.map(({ url }) => url)).toEqual([`${baseUrl}/openai/v1/responses`]);
  });

  test("unknown fields of a call go back with it, to its own model alone", async () => {
    const { models } = await testModels({});
    const extra_content = { google: { thought_signature: SIGNATURE } };
    const call = { index: 0, id: "c", function: { name: "add", arguments: "{}" }, extra_content };
    const requests = stubFetch(() => new Response(chatStream([{ tool_calls: [call] }])));
    const turns = [user("Hi"), asTurn(await collect(models))];
    await collect(models, { turns });
    await collect(models, { turns, model: "p/other" });
    const returned = requests
      .slice(1)
      .map(({ body }) => body.messages[1].tool_calls[0].extra_content);
    expect(returned).toEqual([extra_content, undefined]);
  });
});
