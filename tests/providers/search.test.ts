import { describe, expect, test } from "vitest";
import { textOf } from "../../src/domain/part";
import { PRESETS } from "../../src/domain/site/presets";
import { chatStream, sse } from "../support/provider-wire";
import { collect, stubFetch, testModels } from "../support/providers";
import { refusal } from "./strict-service";

const tools = [{ name: "add", description: "Adds", parameters: {} }];
const user = { role: "user", parts: [{ type: "text", text: "Hi" }] };
const page = { url: "https://a.example/1", title: "A" };

async function modelsAt(id) {
  const { protocol } = PRESETS.find((preset) => preset.id === id);
  return (await testModels({ preset: id, protocol })).models;
}

const answering = (...bodies) =>
  stubFetch(() => new Response(bodies.length > 1 ? bodies.shift() : bodies[0]));
const stepsOf = ({ parts }) => parts.flatMap(({ step }) => step ?? []);
const claimsOf = ({ parts }) =>
  parts.flatMap(({ text, citations = [] }) =>
    citations.map(({ start, end, source }) => [text.slice(start, end), source.url]),
  );
const following = ({ parts }, model = "p/m") => [user, { role: "assistant", model, parts }, user];

test.for([
  ["openai", "gpt-5", "responses", { type: "web_search" }],
  ["azure", "gpt-5", "responses", { type: "web_search_preview" }],
  ["anthropic", "claude-opus-5", "messages", { type: "web_search_20250305", name: "web_search" }],
  ["gemini", "gemini-3.5-flash", "alt=sse", { googleSearch: {} }],
  ["openrouter", "a/b", "chat/completions", { type: "openrouter:web_search" }],
  ["xai", "grok-4", "responses", { type: "web_search" }],
  ["groq", "openai/gpt-oss-20b", "chat/completions", { type: "browser_search" }],
  ["perplexity", "perplexity/sonar", "responses", { type: "web_search" }],
])(
  "%s's %s gets the search beside the chat's tools, and only when asked",
  async ([id, name, path, tool]) => {
    const [models, model] = [await modelsAt(id), `p/${name}`];
    const requests = stubFetch(() => refusal("No"));
    expect((await models.info(model)).webSearch).toBe(true);
    await collect(models, { model, tools, webSearch: true });
    await collect(models, { model, tools });
    expect(requests[0].url.endsWith(path)).toBe(true);
    expect(requests.map(({ body }) => body.tools.slice(1))).toMatchObject([[tool], []]);
  },
);

test.for([
  ["gemini", "gemini-2.5-pro"],
  ["groq", "qwen/qwen3.6-27b"],
  ["ollama", "llama3"],
])("%s's %s is left to the app's own search", async ([id, name]) => {
  expect((await (await modelsAt(id)).info(`p/${name}`)).webSearch).toBeFalsy();
});

describe("Anthropic", () => {
  const use = {
    type: "server_tool_use",
    id: "srvtoolu_1",
    name: "web_search",
    input: { query: "owls" },
  };
  const result = {
    type: "web_search_tool_result",
    tool_use_id: use.id,
    content: [{ ...page, encrypted_content: "x" }],
  };
  const citation = {
    type: "web_search_result_location",
    ...page,
    cited_text: "They hoot",
    encrypted_index: "y",
  };
  const text = (words, citations) => ({ type: "text", text: words, citations });
  const reply = (reason, ...blocks) =>
    sse(
      { type: "message_start", message: { usage: { input_tokens: 1000 } } },
      ...blocks.flatMap((block, index) => [
        { type: "content_block_start", index, content_block: block },
        { type: "content_block_stop", index },
      ]),
      {
        type: "message_delta",
        delta: { stop_reason: reason },
        usage: { server_tool_use: { web_search_requests: Number(blocks.includes(result)) } },
      },
      { type: "message_stop" },
    );
  const answer = [text("Owls "), text("hoot.", [citation])];
  const model = "p/claude-sonnet-4-5";

  test("a paused turn goes on from its blocks, and both requests and the search are paid for", async () => {
    const requests = answering(
      reply("pause_turn", text("Looking."), use),
      reply("end_turn", result, ...answer),
    );
    const got = await collect(await modelsAt("anthropic"), { model, webSearch: true });
    expect(requests[1].body.messages.slice(1)).toEqual([
      { role: "assistant", content: [text("Looking."), use] },
    ]);
    expect(textOf(got.parts)).toBe("Looking.\n\nOwls hoot.");
    expect(stepsOf(got)).toEqual([{ action: "search", queries: ["owls"], sources: [page] }]);
    expect(claimsOf(got)).toEqual([["hoot.", page.url]]);
    expect(got.last).toEqual({ type: "done", finish: "stop" });
    expect(got.usage).toMatchObject({
      input: 2000,
      searches: 1,
      costUsd: expect.closeTo(0.006 + 0.01, 8),
    });
  });

  test("a turn that never stops pausing is ended, and its unanswered search is not sent again", async () => {
    const models = await modelsAt("anthropic");
    const requests = answering(reply("pause_turn", text("Looking."), use));
    const got = await collect(models);
    expect(got.failure.message).toContain("more than 10 times");
    await collect(models, { turns: following(got) });
    expect(JSON.stringify(requests[11].body)).not.toContain(use.id);
  });

  test("its blocks go back as they came, and to no other model", async () => {
    const models = await modelsAt("anthropic");
    const requests = answering(reply("end_turn", use, result, ...answer));
    const turns = following(await collect(models));
    await collect(models, { turns });
    await collect(models, { turns, model });
    expect(requests[1].body.messages[1].content).toEqual([use, result, ...answer]);
    expect(requests[2].body.messages[1].content).toEqual([text("Owls hoot.")]);
  });

  test("a file that its code made is fetched under its name", async () => {
    const run = { ...use, name: "bash_code_execution", input: { command: "ls" } };
    const ran = {
      type: "bash_code_execution_tool_result",
      tool_use_id: use.id,
      content: { stdout: "a.csv", content: [{ file_id: "f1" }] },
    };
    stubFetch(({ url }) => {
      if (url.endsWith("/files/f1"))
        return Response.json({ filename: "a.csv", mime_type: "text/csv" });
      return new Response(url.endsWith("/files/f1/content") ? "1,2" : reply("end_turn", run, ran));
    });
    const got = await collect(await modelsAt("anthropic"));
    const { file } = got.parts.at(-1);
    expect([file.name, file.type, await file.text()]).toEqual(["a.csv", "text/csv", "1,2"]);
    expect(stepsOf(got)).toEqual([{ action: "code", code: "ls", output: "a.csv" }]);
  });
});

describe("the Responses API", () => {
  const reply = (...output) =>
    sse({
      type: "response.completed",
      response: { output, usage: { input_tokens: 0, output_tokens: 0 } },
    });
  const message = (text, ...annotations) => ({ type: "message", content: [{ text, annotations }] });
  const search = {
    type: "web_search_call",
    id: "ws_1",
    status: "completed",
    action: { type: "search", query: "owls" },
  };
  const opened = { ...search, id: "ws_2", action: { type: "open_page", url: page.url } };

  test("a mark is found after an emoji, a search is paid for, and its item goes back", async () => {
    const mark = `([a.example](${page.url}))`;
    const annotation = {
      type: "url_citation",
      ...page,
      start_index: 8,
      end_index: 8 + mark.length,
    };
    const requests = answering(reply(search, opened, message(`🦉 hoot. ${mark} Yes.`, annotation)));
    const [models, model] = [await modelsAt("openai"), "p/gpt-5"];
    const got = await collect(models, { model, webSearch: true });
    expect(claimsOf(got)).toEqual([[mark, page.url]]);
    expect(got.parts.at(-1).citations[0].replaces).toBe(true);
    expect(stepsOf(got).map(({ action }) => action)).toEqual(["search", "read"]);
    expect(got.usage.costUsd).toBeCloseTo(0.01, 8);
    await collect(models, { model, turns: following(got, model) });
    expect(requests[1].body.input.slice(1, 3)).toEqual([search, opened]);
  });

  test("Perplexity's results are numbered by their ids", async () => {
    answering(
      reply(
        { type: "search_results", queries: ["owls"], results: [{ id: 2, ...page }] },
        message("Hoot[2], hunt[web:2]."),
      ),
    );
    const got = await collect(await modelsAt("perplexity"));
    expect(got.parts.at(-1).sources).toEqual([{ ...page, label: 2 }]);
    expect(claimsOf(got)).toEqual([["[web:2]", page.url]]);
  });

  test("a file that cannot be fetched is named, and the answer stands", async () => {
    const cited = {
      type: "container_file_citation",
      container_id: "c",
      file_id: "f",
      filename: "a.csv",
    };
    stubFetch(({ url }) =>
      url.includes("containers")
        ? refusal("Container is expired.", 404)
        : new Response(reply(message("Here.", cited))),
    );
    const got = await collect(await modelsAt("openai"));
    expect(got.last.type).toBe("done");
    expect(stepsOf(got)).toEqual([
      { action: "read", sources: [{ fileName: "a.csv" }], error: "Container is expired." },
    ]);
  });
});

describe("Gemini", () => {
  const reply = (parts, fields) =>
    sse({
      candidates: [{ content: { parts }, finishReason: "STOP", ...fields }],
      usageMetadata: { promptTokenCount: 1 },
    });

  test("a search is a step whose signed parts go back, and each query is paid for", async () => {
    const served = [
      {
        toolCall: { id: "1", toolType: "GOOGLE_SEARCH_WEB", args: { queries: ["owls", "hoots"] } },
        thoughtSignature: "a",
      },
      {
        toolResponse: { id: "1", toolType: "GOOGLE_SEARCH_WEB", response: {} },
        thoughtSignature: "b",
      },
    ];
    const groundingMetadata = {
      groundingChunks: [{ web: { uri: page.url, title: "A" } }],
      groundingSupports: [
        {
          segment: { startIndex: 5, endIndex: 15, text: "Owls hoot." },
          groundingChunkIndices: [0],
        },
      ],
    };
    const requests = answering(
      reply([...served, { text: "🦉 Owls hoot." }], { groundingMetadata }),
    );
    const [models, model] = [await modelsAt("gemini"), "p/gemini-3.5-flash"];
    const got = await collect(models, { model, tools, webSearch: true });
    expect(requests[0].body.toolConfig).toEqual({ includeServerSideToolInvocations: true });
    expect(stepsOf(got)).toEqual([
      { action: "search", queries: ["owls", "hoots"], sources: [page] },
    ]);
    expect(claimsOf(got)).toEqual([["Owls hoot.", page.url]]);
    expect(got.usage.costUsd).toBeCloseTo(0.028, 4);
    await collect(models, { model, turns: following(got, model) });
    expect(requests[1].body.contents[1].parts).toEqual([...served, { text: "🦉 Owls hoot." }]);
  });

  test("a long answer goes on from its token, in the same part", async () => {
    const requests = answering(
      reply([{ text: "Ow" }], { finishReason: "CONTINUATION", continuationToken: "t" }),
      reply([{ text: "ls" }]),
    );
    const got = await collect(await modelsAt("gemini"));
    expect(got.parts).toEqual([{ type: "text", text: "Owls" }]);
    expect(requests[1].body).toEqual({ ...requests[0].body, continuationToken: "t" });
  });

  test("a file that its code made is kept", async () => {
    answering(reply([{ inlineData: { mimeType: "text/csv", data: btoa("1,2") } }]));
    const [{ file }] = (await collect(await modelsAt("gemini"))).parts;
    expect([file.name, await file.text()]).toEqual(["file.csv", "1,2"]);
  });
});

test("an annotation that comes last over Chat Completions marks its span, and does not part the text", async () => {
  const annotations = [
    { type: "url_citation", url_citation: { ...page, start_index: 0, end_index: 9 } },
  ];
  answering(chatStream(["Owls hoot", { annotations }, " a lot."]));
  const got = await collect(await modelsAt("openrouter"));
  expect(textOf(got.parts)).toBe("Owls hoot a lot.");
  expect(claimsOf(got)).toEqual([["Owls hoot", page.url]]);
});
