import { onTestFinished, vi } from "vitest";
import { DEFAULT_CONFIG } from "../../src/domain/site/config";
import { createModels } from "../../src/providers/models/models";
import { question } from "../../src/providers/requests/ask";
import { addToReply, emptyReply } from "../../src/providers/requests/reply";
import { inWords } from "./phrases";
import { testStore } from "./store";

export const KEY = "sk-test-0123456789abcdef";

/** Models over an empty store. Each provider is laid over one with the id "p" and the model "m". */
export async function testModels(...providers) {
  const store = await testStore();
  const defaults = {
    id: "p",
    name: "Acme",
    protocol: "openai-chat",
    baseUrl: "http://127.0.0.1:1/v1",
    apiKey: KEY,
    models: ["m"],
  };
  const config = {
    ...DEFAULT_CONFIG,
    providers: providers.map((fields) => ({ ...defaults, ...fields })),
  };
  return { store, config, models: createModels({ store, config }) };
}

/** Runs a request to its end. */
export async function collect(models, fields = {}, signal = new AbortController().signal) {
  const reply = emptyReply();
  const events = [];
  for await (const event of models.stream({ ...question("p/m", "", "Hi"), ...fields }, signal)) {
    events.push(event);
    addToReply(reply, event);
  }
  const parts = [...reply.parts.values()];
  const ofType = (type) => parts.filter((part) => part.type === type);
  const joined = (type) => ofType(type).reduce((all, part) => all + part.text, "");
  const last = events.at(-1);
  return {
    events,
    parts,
    last,
    failure: inWords(last.failure),
    usage: reply.usage,
    text: joined("text"),
    reasoning: joined("reasoning"),
    calls: ofType("call"),
    images: ofType("image"),
  };
}

/** Answers every fetch of the test in the process, so that nothing reaches a network. */
export function stubFetch(respond) {
  const requests = [];
  vi.stubGlobal("fetch", async (url, init = {}) => {
    const request = {
      url: String(url),
      method: init.method ?? "GET",
      headers: Object.fromEntries(new Headers(init.headers)),
      body: typeof init.body === "string" ? JSON.parse(init.body) : init.body,
      signal: init.signal,
    };
    requests.push(request);
    return respond(request, requests.length);
  });
  onTestFinished(() => vi.unstubAllGlobals());
  return requests;
}

/** A response whose body arrives in pieces that end at the given offsets. */
export function inPieces(body, cuts = []) {
  const bytes = Buffer.from(body);
  const ends = [...cuts.toSorted((a, b) => a - b), bytes.length];
  const pieces = ends.map((end, index) => bytes.subarray(ends[index - 1] ?? 0, end));
  return new Response(ReadableStream.from(pieces));
}
