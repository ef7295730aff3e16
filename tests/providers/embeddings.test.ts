import { expect, test } from "vitest";
import { createMedia } from "../../src/providers/media/media";
import { stubFetch, testModels } from "../support/providers";

async function embedded(provider, reply) {
  const requests = stubFetch(() => Response.json(reply));
  const media = createMedia(await testModels(provider));
  const result = await media.embed("p/m", ["a", "b"], new AbortController().signal);
  return { request: requests[0], ...result, value: result.value?.map((vector) => [...vector]) };
}

test("vectors come back in the order of the texts, whatever order the provider lists them in", async () => {
  const data = [
    { index: 1, embedding: [3, 4] },
    { index: 0, embedding: [1, 2] },
  ];
  const { request, value } = await embedded({}, { data });
  expect(String(request.url)).toMatch(/\/embeddings$/);
  expect(request.body).toEqual({ model: "m", input: ["a", "b"] });
  expect(value).toEqual([
    [1, 2],
    [3, 4],
  ]);
});

test("Gemini is asked in its own form", async () => {
  const embeddings = [{ values: [1] }, { values: [2] }];
  const { request, value } = await embedded({ protocol: "gemini" }, { embeddings });
  expect(String(request.url)).toMatch(/\/models\/m:batchEmbedContents$/);
  expect(request.body.requests[1]).toEqual({
    model: "models/m",
    content: { parts: [{ text: "b" }] },
  });
  expect(value).toEqual([[1], [2]]);
});

test.for([
  ["too few", [[1]]],
  ["uneven", [[1], [1, 2]]],
  ["not numbers", [[1], [null]]],
  ["one for each token", [[[1]], [[2]]]],
])("vectors that are %s are a failure", async ([, vectors]) => {
  const { error } = await embedded({}, { data: vectors.map((embedding) => ({ embedding })) });
  expect(error.message.code).toBe("media.no-vectors");
});
