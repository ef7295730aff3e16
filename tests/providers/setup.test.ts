import { describe, expect, test, vi } from "vitest";
import {
  availableModels,
  refreshModels,
  refreshStaleModels,
} from "../../src/providers/models/model-list";
import { chosenModel } from "../../src/providers/models/model-settings";
import { providerFetch } from "../../src/providers/requests/http";
import { endpointUrl, resolveBaseUrl } from "../../src/providers/setup/address";
import { deleteProvider, saveProvider, setEnabled } from "../../src/providers/setup/provider-edits";
import { listProviders } from "../../src/providers/setup/provider-list";
import { readParam } from "../../src/ui/models/params-text";
import { chatStream } from "../support/provider-wire";
import { collect, KEY, stubFetch, testModels } from "../support/providers";
import { refusal } from "./strict-service";

describe("a base URL", () => {
  test.for([
    ["https://a.example/v1", "https://a.example/v1"],
    [" https://a.example/v1/ ", "https://a.example/v1"],
    ["https://a.example/v1/chat/completions", "https://a.example/v1"],
    ["HTTPS://A.example//v1/models/", "https://a.example/v1"],
    ["a.example", "https://a.example/v1"],
    ["https://a.example/chat/completions", "https://a.example/"],
    ["https://a.example/team/api?region=eu", "https://a.example/team/api?region=eu"],
    ["localhost:1234", "http://localhost:1234/v1"],
    ["100.101.102.103:11434", "http://100.101.102.103:11434/v1"],
    ["gpu.lan:8000", "http://gpu.lan:8000/v1"],
    ["192.168.1.20:8000/v1", "http://192.168.1.20:8000/v1"],
    ["https://openrouter.ai", "https://openrouter.ai/api/v1"],
    ["http://localhost:11434/api/chat", "http://localhost:11434/v1", { preset: "ollama" }],
    [
      "https://r.openai.azure.com/openai/deployments/d/chat/completions?api-version=1",
      "https://r.openai.azure.com/openai/v1",
    ],
    [
      "https://r.openai.azure.com/openai/responses?api-version=1",
      "https://r.openai.azure.com/openai/v1",
    ],
    ["https://a.example/anthropic", "https://a.example/anthropic/v1", { protocol: "anthropic" }],
    ["https://a.example/v1/messages", "https://a.example/v1", { protocol: "anthropic" }],
    [
      "https://a.example/v1beta/models/g:streamGenerateContent?alt=sse",
      "https://a.example/v1beta",
      { protocol: "gemini" },
    ],
  ])("pasted as %s is read as %s", ([baseUrl, expected, fields]) => {
    expect(resolveBaseUrl({ baseUrl, protocol: "openai-chat", ...fields }).value.href).toBe(
      expected,
    );
  });

  test.for([
    "",
    "not a url",
    "ftp://a.example",
    "https://me:pw@a.example",
    "https://a.example/v1?key=AIza",
  ])("is refused with a reason: %j", (baseUrl) => {
    expect(resolveBaseUrl({ baseUrl, protocol: "gemini" })).toEqual({
      ok: false,
      error: expect.stringMatching(/address/),
    });
  });

  test("keeps its query and its origin, whatever path is added", () => {
    const base = new URL("https://a.example/v1?region=eu");
    expect(endpointUrl(base, "//b.example/x?alt=sse").href).toBe(
      "https://a.example/v1/b.example/x?region=eu&alt=sse",
    );
  });
});

describe("a list of models", () => {
  async function fetched(provider, ...pages) {
    const sources = await testModels({ models: [], ...provider });
    const requests = stubFetch(() => Response.json(pages.shift()));
    await refreshStaleModels(sources);
    return {
      sources,
      models: await availableModels(sources),
      queries: requests.map(({ url }) => url.split("/v1/")[1]),
    };
  }

  test("from Anthropic is read to its last page, and gets prices from the catalogue", async () => {
    const sonnet = {
      id: "claude-sonnet-4-5",
      display_name: "Sonnet",
      capabilities: { image_input: { supported: true } },
    };
    const { models, queries } = await fetched(
      { protocol: "anthropic", preset: "anthropic" },
      { data: [sonnet], has_more: true, last_id: sonnet.id },
      {
        data: [{ id: "unheard-of", max_input_tokens: 5000 }],
        has_more: false,
        last_id: "unheard-of",
      },
    );
    expect(queries).toEqual(["models?limit=1000", "models?limit=1000&after_id=claude-sonnet-4-5"]);
    expect(models).toMatchObject([
      {
        ref: "p/claude-sonnet-4-5",
        name: "Sonnet",
        providerName: "Acme",
        vision: true,
        contextTokens: 200_000,
        inputUsdPerMillion: 3,
        outputUsdPerMillion: 15,
      },
      { ref: "p/unheard-of", name: "unheard-of", providerName: "Acme", contextTokens: 5000 },
    ]);
  });

  test("from Gemini is read to its last page, without models that cannot chat", async () => {
    const entry = (id, method) => ({ name: `models/${id}`, supportedGenerationMethods: [method] });
    const { models, queries } = await fetched(
      { protocol: "gemini" },
      { models: [entry("a", "generateContent"), entry("b", "predict")], nextPageToken: "t" },
      { models: [entry("c", "generateContent")] },
    );
    expect(queries[1]).toBe("models?pageSize=1000&pageToken=t");
    expect(models.map(({ ref }) => ref)).toEqual(["p/a", "p/c"]);
  });

  test("follows links only on its own host, and not in circles", async () => {
    const page = (id) => ({
      data: [{ id }, { id: "whisper-1" }],
      links: { next: "https://elsewhere.example/steal?offset=1" },
    });
    const { models, queries } = await fetched({}, page("a"), page("b"));
    expect(queries).toEqual(["models", "models?offset=1"]);
    expect(models.map(({ ref }) => ref)).toEqual(["p/a", "p/b"]);
  });

  test("is cached, and stays when a refresh fails", async () => {
    const { sources } = await fetched({}, { data: [{ id: "a" }] });
    const requests = stubFetch(() => refusal("Down", 500));
    await refreshStaleModels(sources);
    expect(requests).toEqual([]);
    expect((await refreshModels(sources.store, (await listProviders(sources))[0])).ok).toBe(false);
    expect(await availableModels(sources)).toHaveLength(1);
  });

  test("gives the default model when config.json names none, also to a live query", async () => {
    const { models, store } = await testModels({ models: [] });
    stubFetch(() =>
      Response.json({
        data: [
          { id: "old", created: 1 },
          { id: "new", created: 2 },
        ],
      }),
    );
    const onValue = vi.fn();
    const stop = store.live(() => models.defaultModel(), onValue, onValue);
    await vi.waitFor(() => expect(onValue).toHaveBeenLastCalledWith("p/new"), 10_000);
    stop();
  });
});

describe("the user's settings", () => {
  async function keySent(models) {
    const requests = stubFetch(() => new Response(chatStream(["OK"])));
    await collect(models);
    return [new URL(requests[0].url).port, requests[0].headers.authorization];
  }

  test("win over config.json, and no key follows a provider to another origin", async () => {
    const { models, ...sources } = await testModels({});
    const [configured] = await listProviders(sources);
    const moveTo = (port, entered) =>
      saveProvider(
        sources.store,
        { ...configured, inherits: undefined, baseUrl: `127.0.0.1:${port}` },
        entered,
      );
    expect(await keySent(models)).toEqual(["1", `Bearer ${KEY}`]);
    await moveTo(2, {});
    expect(await keySent(models)).toEqual(["2", undefined]);
    await moveTo(2, { key: "mine" });
    expect(await keySent(models)).toEqual(["2", "Bearer mine"]);
    const undo = await deleteProvider(sources.store, "p");
    expect(await keySent(models)).toEqual(["1", `Bearer ${KEY}`]);
    await undo();
    expect(await keySent(models)).toEqual(["2", "Bearer mine"]);
    await moveTo(3, {});
    expect(await keySent(models)).toEqual(["3", undefined]);
  });

  test("choose the default model, while its provider is switched on", async () => {
    const { models, ...sources } = await testModels({}, { id: "q" }, { id: "r" });
    sources.config.defaultModel = "q/m";
    await sources.store.write((tx) => tx.set(chosenModel, "r/m"));
    expect(await models.defaultModel()).toBe("r/m");
    await setEnabled(sources.store, (await listProviders(sources))[2], false);
    expect(await models.defaultModel()).toBe("q/m");
    expect(await models.info("r/m")).toBeUndefined();
    expect((await collect(models, { model: "r/m" })).failure.kind).toBe("provider-off");
  });

  test("that only switch a provider of config.json still follow its later changes", async () => {
    const sources = await testModels({});
    await setEnabled(sources.store, (await listProviders(sources))[0], false);
    sources.config.providers[0].models = ["newer"];
    expect(await listProviders(sources)).toMatchObject([{ enabled: false, models: ["newer"] }]);
    expect(JSON.stringify(await sources.store.read.all("providers"))).not.toContain(KEY);
  });
});

test("other work reaches a provider with its key, and gets the same failures", async () => {
  const sources = await testModels({});
  const requests = stubFetch(() => refusal("No", 402));
  expect((await providerFetch(sources, "p", "audio/speech")).error.kind).toBe("no-credit");
  expect(requests).toMatchObject([
    { url: "http://127.0.0.1:1/v1/audio/speech", headers: { authorization: `Bearer ${KEY}` } },
  ]);
});

test.for([
  ["temperature", "0,7", 0.7],
  ["temperature", "0", 0],
  ["temperature", " ", undefined],
  ["maxOutputTokens", "32,000", 32_000],
  ["extra", '{"seed": 1}', { seed: 1 }],
])("the parameter %s typed as %j is read", ([name, text, value]) => {
  expect(readParam(name, text)).toEqual({ ok: true, value });
});

test.for([
  ["temperature", "2.1"],
  ["temperature", "-1"],
  ["topP", "1.2.3"],
  ["maxOutputTokens", "0"],
  ["maxOutputTokens", "1.5"],
  ["extra", "[1]"],
  ["extra", "{seed: 1}"],
  ["extra", '{"stream": false}'],
])("the parameter %s typed as %j is refused", ([name, text]) => {
  expect(readParam(name, text).ok).toBe(false);
});
