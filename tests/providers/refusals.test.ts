import { describe, expect, test } from "vitest";
import { createModels } from "../../src/providers/models/models";
import { forgetRefusal, standingRefusals } from "../../src/providers/models/refusals";
import { chatStream, sse } from "../support/provider-wire";
import { collect, stubFetch, testModels } from "../support/providers";
import { refusal } from "./strict-service";

const text = (words) => ({ type: "text", text: words });
const image = { type: "image", mime: "image/png", base64: "AAAA" };
const tools = [{ name: "add", description: "Adds", parameters: {} }];
const call = {
  type: "call",
  callId: "c",
  name: "add",
  args: { a: 2 },
  result: { ok: true, text: "Five" },
};
const withCall = [
  { role: "user", parts: [text("Add")] },
  { role: "assistant", parts: [call] },
];
const withImage = [{ role: "user", parts: [image, text("What is this?")] }];
const ok = () => new Response(chatStream(["OK"]));

/** A server that refuses every body whose JSON matches. */
const refusing = (pattern, words, status, answer = ok) =>
  stubFetch(({ body }) => (pattern.test(JSON.stringify(body)) ? refusal(words, status) : answer()));

describe("a model that refuses tools", () => {
  test.for([
    ["Ollama", 400, "registry.ollama.ai/library/gemma3:4b does not support tools"],
    ["llama.cpp", 500, "tools param requires --jinja flag"],
    ["an old llama.cpp", 500, "Unsupported param: tools"],
    [
      "a chat template",
      400,
      "Unable to generate parser for this template. Automatic parser generation failed",
    ],
    [
      "LM Studio",
      400,
      'Error rendering prompt with jinja template: "Only user and assistant roles are supported!"',
    ],
    [
      "vLLM",
      400,
      '"auto" tool choice requires --enable-auto-tool-choice and --tool-call-parser to be set',
    ],
    [
      "OpenRouter",
      404,
      "No endpoints found that support tool use. To learn more about provider routing, visit: https://openrouter.ai/docs",
    ],
    ["Groq", 400, "`tool calling` is not supported with this model"],
    ["Gemini", 400, "Function calling is not enabled for models/gemma-3-27b-it"],
    ["DeepSeek", 400, "deepseek-reasoner does not support Function Calling"],
    ["SiliconFlow", 400, "Function call is not supported for this model."],
    ["OpenAI", 400, "Unsupported parameter: 'tools' is not supported with this model."],
    ["Azure", 400, "Unrecognized request argument supplied: tools"],
    ["a FastAPI server", 422, "body.tools: Extra inputs are not permitted"],
  ])("answers without them at %s, and is asked only once", async ([, status, words]) => {
    const sources = await testModels({});
    const requests = refusing(/"tool(s|_calls)?"/, words, status);
    expect((await collect(sources.models, { tools, turns: withCall })).text).toBe("OK");

    const afterReload = createModels(sources);
    expect((await afterReload.info("p/m")).tools).toBe(false);
    expect((await collect(afterReload, { tools, turns: withCall })).text).toBe("OK");
    expect(requests).toHaveLength(3);
    expect(requests[2].body.messages).toEqual([
      { role: "user", content: expect.stringMatching(/^Add.*add.*\{"a":2\}.*Five/s) },
    ]);
  });

  test.for([
    "Invalid schema for function 'add': 'uri' is not a valid format. This format is not supported.",
    "tools[0].function.parameters: unsupported keyword",
    "Unknown parameter: 'tools[0].strict'.",
    "Parallel tool calls are not supported",
    "This model does not support tool choice",
    "Failed to call a function. Please adjust your prompt.",
  ])("is not assumed from “%s”", async (words) => {
    const { models } = await testModels({});
    refusing(/"tools"/, words);
    expect((await collect(models, { tools })).failure.detail).toBe(words);
    expect((await models.info("p/m")).tools).toBeUndefined();
  });

  test("is not remembered when the request fails without them too", async () => {
    const { models } = await testModels({});
    stubFetch(({ body }) => refusal(body.tools ? "m does not support tools" : "Broken"));
    expect((await collect(models, { tools })).failure.detail).toBe("Broken");
    expect((await models.info("p/m")).tools).toBeUndefined();
  });

  test("gets them again once that is undone, or at another address", async () => {
    const sources = await testModels({});
    const requests = refusing(/"tools"/, "m does not support tools");
    await collect(sources.models, { tools });
    const [refused] = await standingRefusals(sources);
    expect(refused).toMatchObject({
      model: "p/m",
      ability: "tools",
      detail: "m does not support tools",
    });
    const providers = [{ ...sources.config.providers[0], baseUrl: "http://127.0.0.1:2/v1" }];
    expect(
      await standingRefusals({ ...sources, config: { ...sources.config, providers } }),
    ).toEqual([]);

    await forgetRefusal(sources.store, refused);
    await collect(sources.models, { tools });
    expect(requests.map(({ body }) => "tools" in body)).toEqual([true, false, true, false]);
  });

  test("and a system prompt as well gets that with the first message", async () => {
    const { models } = await testModels({ protocol: "gemini" });
    const requests = stubFetch(({ body }) => {
      if (body.systemInstruction)
        return refusal("Developer instruction is not enabled for models/m");
      if (body.tools) return refusal("Function calling is not enabled for models/m");
      return new Response(
        sse({ candidates: [{ content: { parts: [{ text: "OK" }] }, finishReason: "STOP" }] }),
      );
    });
    expect((await collect(models, { tools, system: "Be brief." })).text).toBe("OK");
    expect(requests[2].body.contents).toEqual([
      { role: "user", parts: [{ text: "Be brief." }, { text: "Hi" }] },
    ]);
  });
});

test("a template that wants a reply after each result keeps its tools", async () => {
  const { models } = await testModels({});
  const requests = refusing(
    /"Five"\},\{"role":"user"/,
    "Conversation roles must alternate user/assistant",
    500,
  );
  const turns = [...withCall, { role: "user", parts: [text("Thanks")] }];
  expect((await collect(models, { tools, turns })).text).toBe("OK");
  expect(requests[1].body.tools).toHaveLength(1);
});

test("a model that takes tools only without reasoning is asked not to reason", async () => {
  const { models } = await testModels({});
  const words =
    "Function tools with reasoning_effort are not supported for gpt-5.6 in /v1/chat/completions.";
  const requests = stubFetch(({ body }) =>
    body.reasoning_effort === "none" ? ok() : refusal(words),
  );
  expect((await collect(models, { tools })).text).toBe("OK");
  expect(requests[1].body.tools).toHaveLength(1);
});

describe("a model that refuses an image", () => {
  test.for([
    [
      "llama.cpp",
      500,
      "image input is not supported - hint: if this is unexpected, you may need to provide the mmproj",
    ],
    ["Groq", 400, "messages[0].content must be a string"],
    ["OpenRouter", 404, "No endpoints found that support image input"],
    ["Ollama", 500, "this model is missing data required for image input"],
    ["vLLM", 400, "m is not a multimodal model"],
    ["LM Studio", 400, "Model does not support images. Please use a model that does."],
    [
      "DeepSeek",
      400,
      "Failed to deserialize the JSON body: unknown variant `image_url`, expected `text`",
    ],
    ["OpenAI", 400, "Invalid content type. image_url is only supported by certain models."],
  ])("goes on without it at %s", async ([, status, words]) => {
    const { models } = await testModels({});
    const requests = refusing(/image_url/, words, status);
    expect((await collect(models, { tools, turns: withImage })).text).toBe("OK");
    expect(requests[1].body).toMatchObject({
      tools: [{}],
      messages: [{ content: expect.stringContaining("cannot see") }],
    });
    expect((await models.info("p/m")).vision).toBe(false);
  });

  test.for([
    "You uploaded an unsupported image.",
    "The model does not support image format bmp",
    "image exceeds 5 MB maximum",
  ])("is not taken for blind from “%s”", async (words) => {
    const { models } = await testModels({});
    refusing(/image_url/, words);
    expect((await collect(models, { turns: withImage })).failure.detail).toBe(words);
  });
});

test.for([
  ["pdf", "application/pdf", "This model does not support file input"],
  ["audio", "audio/wav", "audio input is not supported - hint: you may need to provide the mmproj"],
])("a refusal of %s is remembered alike", async ([ability, mime, words]) => {
  const { models } = await testModels({});
  refusing(/AAAA/, words);
  const turns = [{ role: "user", parts: [{ type: "file", name: "a", mime, base64: "AAAA" }] }];
  expect((await collect(models, { turns })).text).toBe("OK");
  expect((await models.info("p/m"))[ability]).toBe(false);
});

test("a refused search is remembered, and the chat's tools stay", async () => {
  const { models } = await testModels({ preset: "anthropic", protocol: "anthropic" });
  const answer = () =>
    new Response(sse({ type: "message_delta", delta: { stop_reason: "end_turn" } }));
  const requests = refusing(
    /web_search/,
    "Web search is not enabled for this organization",
    400,
    answer,
  );
  expect((await models.info("p/m")).webSearch).toBe(true);
  expect((await collect(models, { tools, webSearch: true })).last.type).toBe("done");
  expect(requests[1].body.tools).toMatchObject([{ name: "add" }]);
  expect((await models.info("p/m")).webSearch).toBe(false);
});
