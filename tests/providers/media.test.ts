import { expect, test } from "vitest";
import { createMedia } from "../../src/providers/media/media";
import { stubFetch, testModels } from "../support/providers";

const typed = (body, type) => new Response(body, { headers: { "content-type": type } });

test.for([
  ['{"text":"Hello"}', "application/json", "Hello"],
  ["Hello", "text/plain", "Hello"],
  ['{"status":"queued"}', "application/json", undefined],
  ["<h1>Sign in</h1>", "text/html", undefined],
])("of the reply %s, only a transcript reaches the draft", async ([body, type, transcript]) => {
  stubFetch(() => typed(body, type));
  const heard = await createMedia(await testModels({})).transcribe("p/m", new Blob(["audio"]));
  expect([heard.ok, heard.value]).toEqual([transcript !== undefined, transcript]);
});

test("a reply that breaks off is a failure, not an exception", async () => {
  const broken = () => new ReadableStream({ pull: (stream) => stream.error(new Error("Reset")) });
  stubFetch(() => new Response(broken()));
  const media = createMedia(await testModels({ models: ["gpt-image-2"] }));
  const { signal } = new AbortController();
  const results = [
    await media.speak("p/m", "nova", "Hello", signal),
    await media.transcribe("p/m", new Blob(["audio"])),
    await media.generateImage("A cat", signal),
  ];
  expect(results.map(({ error }) => error.kind)).toEqual(["cut-off", "cut-off", "cut-off"]);
});

test.for([
  [
    "mistral",
    () => Response.json({ audio_data: btoa("ID3") }),
    { voice_id: "en_paul_neutral" },
    "ID3",
  ],
  [
    "openrouter",
    () => typed("ID3", "audio/mpeg"),
    { voice: "alloy", response_format: "mp3" },
    "ID3",
  ],
  [
    "openrouter",
    () => typed("1234", "audio/pcm;rate=24000"),
    {},
    /^RIFF.{4}WAVEfmt .{20}data.{4}1234$/s,
  ],
])("speech from %s is something that a browser plays", async ([preset, reply, fields, start]) => {
  const requests = stubFetch(reply);
  const media = createMedia(await testModels({ preset }));
  const spoken = await media.speak("p/m", "alloy", "Hello", new AbortController().signal);
  expect(requests[0].body).toMatchObject(fields);
  expect(Buffer.from(await spoken.value.arrayBuffer()).toString("latin1")).toMatch(start);
});
