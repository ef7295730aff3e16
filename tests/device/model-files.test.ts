import { createHash } from "node:crypto";
import { expect, onTestFinished, test } from "vitest";
import { gguf } from "../../scripts/gguf.js";
import { nameOfModel, partsOf, readChatFacts } from "../../src/providers/device/storage/gguf";
import { findFiles, parseModelName } from "../../src/providers/device/storage/hub";
import { modelHub } from "../support/model-hub";
import { tinyModel } from "../support/tiny-model";

const factsOf = (bytes) => readChatFacts(new File([bytes], "m.gguf"));

test("a GGUF tells its context, and whether its template knows tools and reasoning", async () => {
  expect((await factsOf(tinyModel())).value).toEqual({
    mostTokens: 32_768,
    tools: true,
    thinks: false,
  });
  const other = await factsOf(tinyModel("{% if enable_thinking %}<think>{% endif %}"));
  expect(other.value).toMatchObject({ tools: false, thinks: true });
});

test("a file that holds no whole chat model is refused with the reason", async () => {
  const whole = tinyModel();
  const errorOf = async (bytes) => (await factsOf(bytes)).error;
  for (const bytes of ["", "<!doctype html>"]) expect(await errorOf(bytes)).toContain("not a GGUF");
  for (const length of [6, 30, 2000, whole.length / 2])
    expect(await errorOf(whole.subarray(0, length))).toContain("cut short or damaged");
  expect(await errorOf(Buffer.from(whole).fill(255, 8, 64))).toContain("cut short or damaged");

  const bert = { "general.architecture": ["string", "bert"], "bert.context_length": ["u32", 512] };
  for (const fields of [
    { ...bert, "bert.attention.causal": ["bool", false] },
    { ...bert, "general.type": ["string", "adapter"] },
    { "general.architecture": ["string", "clip"] },
  ])
    expect(await errorOf(gguf(fields, []))).toContain("holds no chat model");
});

test("any part of a split model leads to all of them, and to one name", () => {
  const parts = ["big-00001-of-00002.GGUF", "big-00002-of-00002.GGUF"];
  expect(partsOf(parts[1])).toEqual(parts);
  expect(nameOfModel(parts[1])).toBe("big");
});

test.each([
  [" owner/name ", {}],
  ["https://huggingface.co/owner/name/", {}],
  ["huggingface.co/owner/name/tree/main", { revision: "main" }],
  ["hf.co/owner/name:Q8_0", { kind: "Q8_0" }],
  ["owner/name/small/a.gguf", { paths: ["small/a.gguf"] }],
  [
    "https://huggingface.co/owner/name/resolve/v1.5/a.gguf?download=true",
    { revision: "v1.5", paths: ["a.gguf"] },
  ],
])("a model is named as %j", (typed, rest) => {
  expect(parseModelName(typed).value).toEqual({ repository: "owner/name", ...rest });
});

test.each([
  "llama",
  "https://example.com/owner/name",
  "owner/name/../../a.gguf",
  "owner/name/a.bin",
])("%j names no model", (typed) => expect(parseModelName(typed).error).toContain("owner/name"));

async function hubWith(names, options) {
  const files = Object.fromEntries(names.map((name) => [`owner/name/${name}`, Buffer.from(name)]));
  const hub = await modelHub(files, options);
  onTestFinished(hub.close);
  return (typed) => findFiles(new URL(hub.url), parseModelName(typed).value);
}

test("a repository gives its usual quantisation or the one named, with the hash that the hub states", async () => {
  const split = ["F16/m-F16-00001-of-00002.gguf", "F16/m-F16-00002-of-00002.gguf"];
  const find = await hubWith([
    "mmproj-Q4_K_M.gguf",
    "m-BF16.gguf",
    ...split,
    "m-Q8_0.gguf",
    "m.q4_k_m.gguf",
  ]);
  const hash = createHash("sha256").update("m.q4_k_m.gguf").digest("hex");
  expect((await find("owner/name")).value).toMatchObject([
    { name: "m.q4_k_m.gguf", bytes: 13, hash },
  ]);
  expect((await find("owner/name:f16")).value.map(({ name }) => `F16/${name}`)).toEqual(split);
  expect((await find("owner/name:Q2_K")).error).toMatch(/has no Q2_K\. It has .*m-Q8_0\.gguf/);
  expect((await find("owner/name/x.gguf")).error).toContain("no public file owner/name/x.gguf");
  const without = await hubWith(["model.safetensors"]);
  expect((await without("owner/name")).error).toContain("has no GGUF file");
});

test("a hub that is a plain folder serves files that are named in full", async () => {
  const find = await hubWith(["m.gguf"], { lists: false });
  expect((await find("owner/name/m.gguf")).value).toMatchObject([{ bytes: 6, hash: undefined }]);
  expect((await find("owner/name/x.gguf")).error).toContain("no public file");
});
