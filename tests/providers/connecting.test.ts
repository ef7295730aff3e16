import { expect, test } from "vitest";
import { connect } from "../../src/providers/setup/connection";
import { listProviders } from "../../src/providers/setup/provider-list";
import { keyRefusal, testConnection } from "../../src/providers/setup/test-connection";
import { chatStream } from "../support/provider-wire";
import { collect, stubFetch, testModels } from "../support/providers";

const { signal } = new AbortController();
const error = (status, message) => Response.json({ error: { message } }, { status });
const list = (...ids) => Response.json({ data: ids.map((id) => ({ id })) });

async function connectionWith(fields = {}) {
  const sources = await testModels(fields);
  return (await connect(sources.store, (await listProviders(sources))[0])).value;
}

test("a connection test passes over models that are not for chat or are retired", async () => {
  const requests = stubFetch(({ body }) => {
    if (!body) return list("canopylabs/orpheus-v1", "llama-prompt-guard-2", "old", "new");
    return body.model === "old"
      ? error(404, "The model old does not exist")
      : new Response(chatStream(["OK"]));
  });
  const { outcome } = await testConnection(await connectionWith(), undefined, signal);
  expect(outcome.value.modelId).toBe("new");
  expect(requests.slice(1).map(({ body }) => body.model)).toEqual(["old", "new"]);
});

test.for([
  [401, "bad-key", 1],
  [400, "bad-request", 3],
])("a connection test that gets %i reports %s after %i tries", async ([status, kind, tries]) => {
  const requests = stubFetch(({ body }) => (body ? error(status, "No") : list(..."abcde")));
  const { outcome } = await testConnection(await connectionWith(), undefined, signal);
  expect(outcome.error.kind).toBe(kind);
  expect(requests).toHaveLength(1 + tries);
});

test("OpenRouter's key is checked apart from its public list, unless a gateway lacks the path", async () => {
  const requests = stubFetch((_, count) => error(count === 1 ? 401 : 404, "No"));
  const connection = await connectionWith({ preset: "openrouter" });
  expect(await keyRefusal(connection, signal)).toMatchObject({ kind: "bad-key" });
  expect(await keyRefusal(connection, signal)).toBeUndefined();
  expect(requests[0].url).toBe("http://127.0.0.1:1/v1/key");
});

test("a full context at a local server says how to enlarge it", async () => {
  stubFetch(() => error(400, "request (9 tokens) exceeds the available context size (8 tokens)"));
  const { models } = await testModels({ preset: "llamacpp" });
  expect((await collect(models)).failure.fix).toContain("--ctx-size");
});
