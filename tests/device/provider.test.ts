import { expect, test } from "vitest";
import { DEFAULT_CONFIG } from "../../src/domain/site/config";
import {
  availableModels,
  chooseDefaultModel,
  createModels,
  deviceFor,
  mediaProviders,
  setModelParams,
} from "../../src/providers";
import { suggestedFor } from "../../src/providers/device/catalogue";
import { chatBody } from "../../src/providers/device/chat/chat-body";
import { FRAMES, logMel, SAMPLE_RATE, windowsOf } from "../../src/providers/device/onnx/sound";
import { changeModel } from "../../src/providers/device/stored-models";
import { testStore } from "../support/store";

const facts = { mostTokens: 262_144, tools: true, thinks: true };
const CHAT = { id: "m", name: "M", use: "chat", files: [], ready: true, facts };

test("the device is a provider for what it holds whole, and writes only what stays on it", async () => {
  const store = await testStore();
  const sources = { store, config: DEFAULT_CONFIG };
  const changed = new Set();
  store.onChange((changes) => changes.forEach(({ table }) => changed.add(table)));
  const add = (model) => store.write((tx) => changeModel(tx, model.id, () => model));
  const models = createModels(sources);

  await add({ ...CHAT, ready: false });
  await add({ id: "w", name: "W", use: "dictation", files: [], ready: true });
  expect(await models.defaultModel()).toBeUndefined();
  await add(CHAT);
  expect(await models.defaultModel()).toBe("this.device/m");
  expect(await availableModels(sources)).toMatchObject([
    { providerName: "On this device", contextTokens: 8192, tools: true, vision: false },
  ]);
  expect(await mediaProviders(sources, "dictation")).toHaveLength(1);
  for (const purpose of ["embedding", "image", undefined])
    expect(await mediaProviders(sources, purpose)).toEqual([]);

  await setModelParams(store, (await deviceFor(store))[0], "m", { temperature: 0.1 });
  expect((await deviceFor(store))[0].params).toEqual({ m: { temperature: 0.1 } });
  await add({ ...CHAT, id: "n" });
  await chooseDefaultModel(store, "this.device/n");
  expect(await models.defaultModel()).toBe("this.device/n");
  expect([...changed]).toEqual(["local"]);
});

test("the suggestion grows with the device, and is the smallest without a GPU", () => {
  const suggested = (hardware) => suggestedFor({ hasGpu: true, ...hardware }).name.slice(8);
  const devices = [
    { hasGpu: false, memoryGb: 32 },
    { isPhone: true },
    { memoryGb: 4 },
    {},
    { memoryGb: 16 },
  ];
  expect(devices.map(suggested)).toEqual(["0.8B", "0.8B", "0.8B", "2B", "4B"]);
});

test("a forced call keeps the start of the prompt, and reasoning is off until it is asked for", () => {
  const parameters = { type: "object", properties: { a: { type: "number" } } };
  const request = {
    model: "this.device/m",
    system: "Be brief.",
    turns: [{ role: "user", parts: [{ type: "text", text: "Hi" }] }],
    tools: ["add", "other"].map((name) => ({ name, description: "", parameters })),
  };
  const bodyOf = (more) => JSON.parse(chatBody({ ...request, ...more }, CHAT));
  const [free, forced] = [bodyOf(), bodyOf({ forceTool: "add" })];
  expect([forced.tools, forced.messages[0]]).toEqual([free.tools, free.messages[0]]);
  expect(forced.messages[1].content).toMatch(/^Hi\n\nUse the tool add/);
  expect(forced.response_format.json_schema.schema).toEqual(parameters);
  expect(free).not.toHaveProperty("response_format");
  expect(free.chat_template_kwargs.enable_thinking).toBe(false);
  expect(bodyOf({ params: { reasoningEffort: "low" } }).chat_template_kwargs.enable_thinking).toBe(
    true,
  );
});

const tone = (seconds) =>
  Float32Array.from({ length: seconds * SAMPLE_RATE }, (_, at) => Math.sin((at * Math.PI) / 8) / 2);

test("long sound is cut at a pause, and silence is not heard at all", () => {
  const sound = tone(40).fill(0, 27 * SAMPLE_RATE, 27.1 * SAMPLE_RATE);
  expect(windowsOf(sound).map(({ length }) => length / SAMPLE_RATE)).toEqual([27.05, 12.95]);
  expect(windowsOf(new Float32Array(SAMPLE_RATE))).toEqual([]);
});

test("a tone has the spectrogram that Transformers' WhisperFeatureExtractor gives it", () => {
  const levels = logMel(tone(0.5), 80);
  const expected = [
    [26, 20, 1.4397],
    [25, 20, 1.3411],
    [5, 0, 0.8106],
    [70, 50, 0.0073],
    [40, 2000, -0.5603],
  ];
  for (const [band, frame, level] of expected)
    expect(levels[band * FRAMES + frame]).toBeCloseTo(level, 3);
});
