import fc from "fast-check";
import { afterEach, describe, expect, test, vi } from "vitest";
import { LIMITS } from "../../src/domain/limits";
import { DEMO_MODEL } from "../../src/providers/contract";
import { ReplyWriter } from "../../src/providers/replies/reply-writer";
import { splitThinkTags } from "../../src/providers/replies/think-tags";
import { ask, question } from "../../src/providers/requests/ask";
import { addToReply, emptyReply } from "../../src/providers/requests/reply";
import { inWords } from "../support/phrases";
import { chatStream, sse } from "../support/provider-wire";
import { collect, inPieces, KEY, stubFetch, testModels } from "../support/providers";
import { refusal } from "./strict-service";

afterEach(() => vi.useRealTimers());

async function answer(body, provider = {}, fields = {}) {
  const { models } = await testModels(provider);
  stubFetch(() => new Response(body));
  return collect(models, fields);
}

const delta = (fields) => ({ choices: [{ delta: fields }] });

/** A body that sends the text and then stays open until the request is aborted. */
function hanging(text, signal) {
  return new Response(
    new ReadableStream({
      start(controller) {
        controller.enqueue(Buffer.from(text));
        signal.addEventListener("abort", () => controller.error(signal.reason));
      },
    }),
  );
}

describe("think tags", () => {
  test("any split of a text gives the same reasoning and answer as reading it whole", () => {
    const piece = fc.constantFrom("<think>", "</think>", "<", "</", "th", "ink>", " ", "\n", "a");
    const pieces = fc.tuple(fc.constantFrom("", "<think>", "\n<think>"), fc.array(piece));
    const property = fc.property(pieces, fc.integer({ min: 1, max: 9 }), ([start, rest], size) => {
      const whole = start + rest.join("");
      const writer = new ReplyWriter();
      const splitter = splitThinkTags(writer);
      for (let at = 0; at < whole.length; at += size) splitter.add(whole.slice(at, at + size));
      splitter.end();
      const reply = emptyReply();
      for (const event of writer.take()) addToReply(reply, event);
      const read = { reasoning: "", text: "" };
      for (const part of reply.parts.values()) read[part.type] += part.text;
      const opened = /^\s*<think>(.*?)(?:<\/think>(.*))?$/s.exec(whole);
      const unopened = /^((?:(?!<\/?think>).)*)(?<! )<\/think>(.*)$/s.exec(whole);
      const [tagged, reasoning = "", text = ""] = opened ?? unopened ?? [];
      expect(read).toEqual({
        reasoning: opened ? reasoning.trim() : reasoning,
        text: tagged ? text.trimStart() : whole.trim() && whole,
      });
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });

  test.for([
    ["Let me add.\n</think>\n\nFive.", "Let me add.\n", "Five."],
    ["<thinking>Let me add.</thinking>Five.", "Let me add.", "Five."],
    ["<|channel>thought\nLet me add.\n<channel|>Five.", "Let me add.", "Five."],
    ["It ends in `</think>`.", "", "It ends in `</think>`."],
    ["The tag </think> ends it.", "", "The tag </think> ends it."],
    ["```\nhm\n</think>\n```", "", "```\nhm\n</think>\n```"],
  ])("%j is told apart, a letter at a time", async ([whole, reasoning, text]) => {
    expect(await answer(chatStream([...whole]))).toMatchObject({ reasoning, text });
  });

  test("a tag that is never closed before a normal stop holds the answer", async () => {
    const body = chatStream(["<th", "ink>Good ", "morning."]);
    expect(await answer(body)).toMatchObject({ text: "Good morning.", reasoning: "" });
    const { models } = await testModels({});
    const asked = await ask(models.stream, question("p/m", "", "Hi"), new AbortController().signal);
    expect(asked).toEqual({ ok: true, value: "Good morning." });
  });
});

describe("reading a reply", () => {
  const call = (fields, name, args) => ({
    tool_calls: [{ ...fields, function: { name, arguments: args } }],
  });

  test.for([
    [
      "share an index",
      [call({ index: 0, id: "1" }, "a", "{}"), call({ index: 0, id: "2" }, "b", "{}")],
    ],
    [
      "have neither index nor id",
      [call({}, "a", "{"), call({}, undefined, "}"), call({}, "b", "{}")],
    ],
    [
      "interleave",
      [call({ index: 0 }, "a", "{"), call({ index: 1 }, "b", {}), call({ index: 0 }, "", "}")],
    ],
  ])("tells apart calls that %s", async ([, deltas]) => {
    const { calls } = await answer(chatStream(deltas));
    expect(calls.map(({ name, args }) => name + args)).toEqual(["a{}", "b{}"]);
  });

  test.for([
    ["empty and then whole", ["{}", '{"n":21}']],
    ["whole twice", ['{"n":21}', '{"n":21}']],
    ["in pieces and then whole", ['{"n"', ":21}", '{"n":21}']],
    ["whole and then empty", ['{"n":21}', "{}"]],
    ["empty and then in pieces", ["{}", '{"n"', ":21}"]],
  ])("arguments that come %s make one call", async ([, pieces]) => {
    for (const fields of [{ index: 0, id: "1" }, { index: 0 }]) {
      const { calls } = await answer(chatStream(pieces.map((args) => call(fields, "a", args))));
      expect(calls.map(({ args }) => args)).toEqual(['{"n":21}']);
    }
  });

  test("two whole calls of one tool at one index stay two", async () => {
    const deltas = ['{"n":1}', '{"n":2}'].map((args) => call({ index: 0 }, "a", args));
    expect((await answer(chatStream(deltas))).calls).toHaveLength(2);
  });

  const endings = {
    "openai-chat": (reason) => chatStream(["Half"], reason),
    anthropic: (reason) =>
      sse(
        { type: "content_block_delta", delta: { text: "Half" } },
        { type: "message_delta", delta: { stop_reason: reason } },
        { type: "message_stop" },
      ),
    gemini: (reason) =>
      sse({ candidates: [{ content: { parts: [{ text: "Half" }] }, finishReason: reason }] }),
    "openai-responses": (reason) =>
      sse(
        { type: "response.output_text.delta", delta: "Half" },
        { type: "response.incomplete", response: { incomplete_details: { reason } } },
      ),
  };

  test.for([
    ["openai-chat", "insufficient_system_resource", "overloaded"],
    ["openai-chat", "abort", "before it was complete"],
    ["openai-chat", "constructor", "before it was complete"],
    ["anthropic", "schema_enforcement_failed", "before it was complete"],
    ["gemini", "OTHER", "before it was complete"],
    ["gemini", "NO_IMAGE", "made no image"],
    ["openai-responses", "max_messages", "before it was complete"],
  ])("%s ending in %s is explained, and its text is kept", async ([protocol, reason, words]) => {
    expect(await answer(endings[protocol](reason), { protocol })).toMatchObject({
      text: "Half",
      failure: { message: expect.stringContaining(words), detail: reason },
    });
  });

  test("takes a whole JSON reply from a server that does not stream", async () => {
    const whole = { choices: [{ message: { content: "Hello" }, finish_reason: "stop" }] };
    expect(await answer(JSON.stringify(whole, null, 2))).toMatchObject({
      text: "Hello",
      last: { finish: "stop" },
    });
  });

  test("names the address when it gets a web page", async () => {
    const { failure } = await answer("<!doctype html>\n<title>Dashboard</title>");
    expect(failure.fix).toContain("http://127.0.0.1:1/v1");
  });

  test("keeps the text of a stream that ends early, and says that it was cut off", async () => {
    expect(await answer(`${sse(delta({ content: "Half" }))}data: {"cho`)).toMatchObject({
      text: "Half",
      failure: { kind: "cut-off" },
    });
  });

  test("ends at [DONE], though the server keeps the connection open", async () => {
    const { models } = await testModels({});
    stubFetch(({ signal }) => hanging(chatStream(["OK"]), signal));
    expect((await collect(models)).last).toEqual({ type: "done", finish: "stop" });
  });

  test.for([
    [
      {
        type: "response.incomplete",
        response: { incomplete_details: { reason: "max_output_tokens" } },
      },
      { finish: "length" },
    ],
    [
      { type: "response.failed", response: { error: { code: "server_error", message: "Oops" } } },
      { failure: { kind: "server-down", detail: "Oops" } },
    ],
    [
      { type: "error", error: { type: "insufficient_quota", message: "Pay" } },
      { failure: { kind: "no-credit" } },
    ],
  ])("knows the endings of the Responses API: %j", async ([ending, last]) => {
    const start = { type: "response.output_text.delta", output_index: 0, delta: "Hi" };
    expect(await answer(sse(start, ending), { protocol: "openai-responses" })).toMatchObject({
      text: "Hi",
      last,
    });
  });

  test("stops an answer at its size limit, and keeps what came", async () => {
    const { models } = await testModels({});
    const megabyte = Buffer.from(sse(delta({ content: "x".repeat(2 ** 20) })));
    stubFetch(
      () =>
        new Response(new ReadableStream({ pull: (controller) => controller.enqueue(megabyte) })),
    );
    const { text, failure } = await collect(models);
    expect(failure).toMatchObject({ kind: "limit", message: expect.stringContaining("20 MB") });
    expect(text.length).toBe(LIMITS.answerBytes + 2 ** 20);
  });

  test("gives up after five minutes of silence", async () => {
    const { models } = await testModels({});
    stubFetch(({ signal }) => hanging(sse(delta({ content: "Half" })), signal));
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "Date"] });
    const events = models.stream(question("p/m", "", "Hi"), new AbortController().signal);
    expect((await events.next()).value.text).toBe("Half");
    const ending = events.next();
    await vi.advanceTimersByTimeAsync(LIMITS.answerSilenceMs);
    expect(inWords((await ending).value.failure)).toMatchObject({
      kind: "limit",
      message: expect.stringContaining("5 minutes"),
    });
  });
});

describe("retries", () => {
  const now = { "retry-after": "0" };

  test("an overload is retried three times, and then fails with the provider's words", async () => {
    const { models } = await testModels({});
    const requests = stubFetch(() => refusal("Overloaded", 529, now));
    const { events, failure } = await collect(models);
    expect(events.map(({ attempt }) => attempt)).toEqual([1, 2, 3, undefined]);
    expect(failure).toMatchObject({ kind: "server-down", detail: "Overloaded", status: 529 });
    expect(requests).toHaveLength(4);
  });

  test.for([
    ["seconds", () => refusal("Slow down", 429, { "retry-after": "30" }), 30],
    [
      "a date",
      () =>
        refusal("Slow down", 429, { "retry-after": new Date(Date.now() + 60_500).toUTCString() }),
      60,
    ],
    [
      "Gemini's retryDelay",
      () => Response.json({ error: { details: [{ retryDelay: "48s" }] } }, { status: 429 }),
      48,
    ],
    ["nothing", () => refusal("Slow down", 429), 1],
  ])("the wait follows %s, and Stop ends it", async ([, respond, seconds]) => {
    const { models } = await testModels({});
    const requests = stubFetch(respond);
    const stop = new AbortController();
    vi.useFakeTimers({ toFake: ["Date"] });
    const events = models.stream(question("p/m", "", "Hi"), stop.signal);
    const { atMs } = (await events.next()).value;
    expect(Math.abs(atMs - Date.now() - seconds * 1000)).toBeLessThanOrEqual(500);
    const ending = events.next();
    stop.abort();
    expect((await ending).value).toEqual({ type: "stopped" });
    expect(requests).toHaveLength(1);
  });

  test.for([
    [429, { type: "insufficient_quota", code: "credit_balance_exhausted" }],
    [429, { type: "rate_limit_error", details: { error_code: "enforced_spend_limit_reached" } }],
    [400, { type: "invalid_request_error", message: "Your credit balance is too low" }],
    [402, { message: "Insufficient credits" }],
  ])("a billing failure is never retried: %i %j", async ([status, error]) => {
    const { models } = await testModels({});
    const requests = stubFetch(() => Response.json({ error }, { status, headers: now }));
    expect((await collect(models)).failure.kind).toBe("no-credit");
    expect(requests).toHaveLength(1);
  });

  test.for([
    [
      429,
      "You exceeded your current quota.\n* Quota exceeded for metric: generate_content_free_tier_requests, limit: 0, model: m",
      "no quota for this model",
    ],
    [429, "Your prepayment credits are depleted.", "out of credit"],
    [
      429,
      "Request too large for gpt-4o in organization o on tokens per min (TPM): Limit 30000, Requested 41000.",
      "tokens a minute",
    ],
    [
      413,
      "Request too large for model `m` on tokens per minute (TPM): Limit 8000, Requested 9000, please reduce your message size",
      "tokens a minute",
    ],
    [
      400,
      "anthropic-workspace-id is required when authenticating with an identity-linked API key",
      "Extra headers enter “anthropic-workspace-id",
    ],
    [402, "You requested up to 65536 tokens, but can only afford 12.", "out of credit"],
  ])("what no wait would lift is named at once: %i %s", async ([status, words, told]) => {
    const { models } = await testModels({});
    const requests = stubFetch(() => refusal(words, status, now));
    const { failure } = await collect(models);
    expect(`${failure.message} ${failure.fix}`).toContain(told);
    expect(requests).toHaveLength(1);
  });

  test("an answer is asked for within what the credit affords, unless the user set the limit", async () => {
    const { models } = await testModels({ preset: "openrouter" });
    const words =
      "This request requires more credits, or fewer max_tokens. You requested up to 65536 tokens, but can only afford 30104.";
    const requests = stubFetch(({ body }) =>
      body.max_tokens <= 30_104 ? new Response(chatStream(["OK"])) : refusal(words, 402),
    );
    expect((await collect(models)).text).toBe("OK");
    expect((await collect(models, { params: { maxOutputTokens: 65_536 } })).failure.kind).toBe(
      "no-credit",
    );
    expect(requests).toHaveLength(3);
  });

  test("an overload within the stream is retried before output, and not after", async () => {
    const { models } = await testModels({});
    const overloaded = { error: { type: "overloaded_error", details: [{ retryDelay: "0s" }] } };
    const bodies = [sse(overloaded), sse(delta({ content: "Half" }), overloaded)];
    const requests = stubFetch(() => inPieces(bodies.shift()));
    expect(await collect(models)).toMatchObject({ text: "Half", failure: { kind: "server-down" } });
    expect(requests).toHaveLength(2);
  });

  test("a wait of hours is reported instead of kept", async () => {
    const { models } = await testModels({});
    stubFetch(() => refusal("Daily limit", 429, { "retry-after": "10800" }));
    const { events, failure } = await collect(models);
    expect(events).toHaveLength(1);
    expect(failure.fix).toContain("3 hours");
  });
});

test("an error that quotes the key or a header's value is shown without them", async () => {
  const { models } = await testModels({ headers: { "X-Gateway": "Bearer gate/way+secret" } });
  stubFetch(() => refusal(`Bad ${KEY}, gate/way+secret, gate%2Fway%2Bsecret`, 401));
  expect((await collect(models)).failure.detail).toBe("Bad [hidden], [hidden], [hidden]");
});

describe("cost", () => {
  const using = (usage) => sse(delta({ content: "OK" }), { usage }, "[DONE]");
  const tokens = { prompt_tokens: 1000, completion_tokens: 100 };

  test("is the provider's figure, or unknown at a custom endpoint", async () => {
    expect((await answer(using({ ...tokens, cost: 0.25 }))).usage.costUsd).toBe(0.25);
    expect((await answer(using(tokens))).usage).toEqual({ input: 1000, output: 100 });
  });

  test("comes from the catalogue for a preset, with cached tokens at their own rate", async () => {
    const body = using({ ...tokens, prompt_tokens_details: { cached_tokens: 400 } });
    const { usage } = await answer(body, { preset: "openai" }, { model: "p/gpt-5" });
    expect(usage.costUsd).toBeCloseTo((600 * 1.25 + 400 * 0.125 + 100 * 10) / 1e6, 10);
  });

  test("counts Gemini's image tokens at their own rate, and what its tools fed it", async () => {
    const costOf = async (model, usageMetadata) => {
      const body = sse({ candidates: [{ finishReason: "STOP" }], usageMetadata });
      return (await answer(body, { preset: "gemini", protocol: "gemini" }, { model })).usage
        .costUsd;
    };
    const image = {
      promptTokenCount: 10,
      candidatesTokenCount: 1290,
      candidatesTokensDetails: [{ modality: "IMAGE", tokenCount: 1290 }],
    };
    expect(await costOf("p/gemini-3.1-flash-image", image)).toBeCloseTo(0.0774, 4);
    const fed = { promptTokenCount: 100, toolUsePromptTokenCount: 900 };
    expect(await costOf("p/gemini-2.5-pro", fed)).toBeCloseTo((1000 * 1.25) / 1e6, 10);
  });

  test("counts xAI's reasoning tokens, which it reports apart", async () => {
    const body = using({
      ...tokens,
      completion_tokens_details: { reasoning_tokens: 50 },
      cost_in_usd_ticks: 5e6,
    });
    expect((await answer(body, { preset: "xai" })).usage).toMatchObject({
      output: 150,
      costUsd: 0.0005,
    });
  });
});

test("the demo says what it is, calls the tool with the user's text and quotes the result", async () => {
  const { models } = await testModels();
  const tools = [{ name: "word_stats", description: "", parameters: { required: ["text"] } }];
  const { turns } = question(DEMO_MODEL, "", "One two");
  const call = { type: "call", name: "word_stats", result: { ok: true, text: "words: 2 ```" } };
  const [first, second] = await Promise.all([
    collect(models, { model: DEMO_MODEL, tools, turns }),
    collect(models, {
      model: DEMO_MODEL,
      tools,
      turns: [...turns, { role: "assistant", parts: [call] }],
    }),
  ]);
  expect(first.text).toContain("not a language model");
  expect(first.calls).toMatchObject([{ name: "word_stats", args: '{"text":"One two"}' }]);
  expect(second.text).toContain("````\nwords: 2 ```\n````");
  expect(second.last).toEqual({ type: "done", finish: "stop" });
  expect(await models.defaultModel()).toBeUndefined();
});
