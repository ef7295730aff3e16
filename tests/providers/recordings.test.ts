import { expect, test } from "vitest";
import { phrase } from "../../src/domain/phrases/phrase";
import { say } from "../../src/domain/phrases/say";
import { fail } from "../../src/lib/result";
import { testTurns } from "../support/turns";

/** Sends a recording to a model that cannot hear. */
async function sendRecording(media) {
  const chat = await testTurns({ media, info: { name: "Deaf", audio: false } });
  const fileId = await chat.store.files.put(new Blob(["RIFF"]));
  await chat.send("Listen", {
    files: [{ type: "file", fileId, name: "talk.wav", mime: "audio/wav", size: 4 }],
  });
  return chat;
}

test("a recording that cannot be transcribed fails its own answer, and no later one", async () => {
  const failure = { kind: "bad-key", message: phrase("provider.key-rejected", { name: "Acme" }) };
  const chat = await sendRecording({
    transcriberFor: async () => "p/whisper",
    transcribe: async () => fail(failure),
  });
  const failed = await chat.until("failed");
  expect(say(failed.failure.message)).toBe(
    "“talk.wav” could not be transcribed. Acme rejected the API key.",
  );
  expect(chat.requests).toEqual([]);

  await chat.send("Never mind");
  await chat.until("done");
  expect(JSON.stringify(chat.requests[0].turns)).toContain("it has no transcript");
});

test("with nothing to transcribe it, the recording says how to get a transcript", async () => {
  const chat = await sendRecording({ transcriberFor: async () => undefined });
  const prompt = await chat.store.read.get("messages", (await chat.until("done")).parentId);
  expect(say(prompt.parts.find(({ type }) => type === "file").note)).toMatch(
    /^Deaf could not hear it.*Settings → Media/,
  );
});
