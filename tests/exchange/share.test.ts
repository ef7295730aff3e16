import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { contextOf } from "../../src/chat/context/context";
import { filesOf, textOf } from "../../src/domain/part";
import { newMessage } from "../../src/domain/tables/message";
import { runImport } from "../../src/exchange/import/run-import";
import { keepShare } from "../../src/exchange/share/adopt";
import { EVERYTHING, gather, narrow, toBundle } from "../../src/exchange/share/gather";
import { fetchGist } from "../../src/exchange/share/gist";
import { spotKeys } from "../../src/exchange/share/key-spotting";
import { fragmentIn, openFile, openFragment, toFile, toLink } from "../../src/exchange/share/link";
import { toMarkdown } from "../../src/exchange/share/transcript";
import { toBase64 } from "../../src/lib/encoding/bytes";
import { loopbackServer } from "../support/loopback";
import { addChat, testStore } from "../support/store";
import { fileOf, importing, moduleRecord, onlyChat } from "./support";

const BASE = new URL("https://chat.example/app/");
const open = (link, password?) =>
  openFragment({ kind: "link", fragment: fragmentIn(link) }, password);

async function richChat() {
  const store = await testStore();
  const fileId = await store.files.put(new Blob(["FILE-BODY"]));
  const { chat, messages } = await addChat(store, ["Question", "OTHER-BRANCH"], {
    systemPrompt: "SYSTEM-WORDS",
    tools: ["module-1"],
  });
  const hidden = newMessage(chat.id, messages[0], {
    role: "user",
    parts: [{ type: "text", text: "HIDDEN" }],
    trashedAt: 1,
  });
  const answer = newMessage(chat.id, hidden, {
    role: "assistant",
    deviceId: "DEVICE",
    parts: [
      { type: "reasoning", text: "THOUGHTS", providerData: { signature: "SIGNATURE" } },
      {
        type: "call",
        callId: "c",
        name: "add",
        tool: "module-1#add",
        args: "{}",
        state: "done",
        result: { ok: true, text: "RESULT-WORDS" },
      },
      { type: "file", fileId, textId: fileId, name: "FILE-NAME", mime: "text/plain", size: 9 },
      { type: "text", text: "Answer" },
    ],
  });
  await store.write(async (tx) => {
    await tx.putMany("modules", [moduleRecord("module-1")]);
    await tx.putMany("messages", [hidden, answer]);
    await tx.update("chats", chat.id, { leafId: answer.id, params: { extra: { user: "PARAMS" } } });
  });
  return { store, chat, whole: await gather(store, { table: "chats", id: chat.id }) };
}

async function shareOfTexts(texts) {
  const store = await testStore();
  return gather(store, { table: "chats", id: (await addChat(store, texts)).chat.id });
}

test("a link carries branches, reasoning, results, files and tools to an empty database", async () => {
  const { value: link } = await toLink(BASE, await toBundle((await richChat()).whole), "");
  expect(link).toMatch(/^https:\/\/chat.example\/app\/share#1\.p\.\w+\.[\w-]+$/);
  const reader = await testStore();
  await keepShare(reader, (await open(link)).value);

  const { chat, branch, messages } = await onlyChat(reader);
  const [module] = await reader.read.all("modules");
  expect(messages).toHaveLength(3);
  expect(chat).toMatchObject({ systemPrompt: "SYSTEM-WORDS", tools: [module.id] });
  expect(branch[1].parts).toMatchObject([
    { text: "THOUGHTS" },
    { tool: `${module.id}#add` },
    { name: "FILE-NAME" },
    { text: "Answer" },
  ]);
  expect(await (await reader.files.get(filesOf(branch[1].parts)[0].fileId)).text()).toBe(
    "FILE-BODY",
  );
});

test("each choice removes its own part and no other, and private fields never travel", async () => {
  const { whole, chat } = await richChat();
  const marks = {
    allBranches: ["OTHER-BRANCH"],
    systemPrompt: ["SYSTEM-WORDS"],
    reasoning: ["THOUGHTS"],
    toolResults: ["RESULT-WORDS"],
    files: ["FILE-NAME", btoa("FILE-BODY")],
    tools: ["return a + b"],
  };
  for (const [choice, gone] of Object.entries(marks)) {
    const json = JSON.stringify(await toBundle(narrow(whole, { ...EVERYTHING, [choice]: false })));
    expect(
      Object.values(marks)
        .flat()
        .filter((mark) => !json.includes(mark)),
    ).toEqual(gone);
    expect(json).not.toMatch(new RegExp(`HIDDEN|DEVICE|SIGNATURE|PARAMS|module-1|${chat.id}`));
  }
});

test("any text survives a link, and a link cut anywhere says that it was cut short", () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.string({ unit: "binary" }), { minLength: 1, maxLength: 4 }),
      fc.nat(),
      async (texts, cut) => {
        const fragment = fragmentIn(
          (await toLink(BASE, await toBundle(await shareOfTexts(texts)), "")).value,
        );
        const wrapped = `${fragment.slice(0, 30)}\r\n ${fragment.slice(30)}).`;
        expect((await open(wrapped)).value.messages.map(({ parts }) => textOf(parts))).toEqual(
          texts,
        );
        expect((await open(fragment.slice(0, 1 + (cut % (fragment.length - 1))))).error.kind).toBe(
          "cut-short",
        );
      },
    ),
    { seed: 8, numRuns: 25 },
  ));

test("a link or file with a password opens only with it", async () => {
  const bundle = await toBundle(await shareOfTexts(["Private words"]));
  const { value: link } = await toLink(BASE, bundle, "sésame");
  expect((await open(link)).error).toEqual({ kind: "password", message: "" });
  expect((await open(link, "other")).error.message).toContain("wrong");
  expect((await open(link.slice(0, -1), "sésame")).error.kind).toBe("cut-short");
  expect((await open(link, "se\u0301same")).value.chat.title).toBe("Private words");

  const file = await (await toFile(bundle, "sésame")).value.text();
  expect(file).not.toContain("Private");
  expect((await openFile(file, "sésame")).ok).toBe(true);
  expect((await importing(await testStore(), file)).lockedShare).toMatch(/^1\.e\./);
});

test("a newer, altered, overlong or explosive link each gets its own message", async () => {
  const packed = (content) => {
    const data = gzipSync(content).toString("base64url");
    return `1.p.${data.length.toString(36)}.${data}`;
  };
  const good = fragmentIn(
    (await toLink(BASE, await toBundle(await shareOfTexts(["Q"])), "")).value,
  );
  expect((await open(`2.anything`)).error.kind).toBe("newer");
  expect((await open(`${good.slice(0, 60)}AAAA${good.slice(64)}`)).error.kind).toBe("damaged");
  expect(
    (await open(packed('{"format":"whittle-share","version":1,"records":[7,{}]}'))).error.kind,
  ).toBe("damaged");
  expect((await open(good + "A".repeat(2 ** 21))).error.message).toContain("limit of 2 MB");
  expect((await open(packed(Buffer.alloc(33 * 2 ** 20)))).error.message).toContain(
    "limit of 32 MB unpacked",
  );
});

test("a chat too large for a link goes as a file, which imports once", async () => {
  const noise = Array.from({ length: 30 }, () =>
    toBase64(crypto.getRandomValues(new Uint8Array(60_000))),
  );
  const bundle = await toBundle(await shareOfTexts(["Q", noise.join("")]));
  expect((await toLink(BASE, bundle, "")).error).toContain("the limit for a link is 2 MB");
  const [file, store] = [await (await toFile(bundle, "")).value.text(), await testStore()];
  expect((await importing(store, file)).chats.added).toBe(1);
  expect((await importing(store, file)).chats).toMatchObject({ added: 0, unchanged: 1 });
});

test("a JSON export is already there in the database that it came from, until a message of it is deleted", async () => {
  const { store, chat, whole } = await richChat();
  const file = { ...(await toBundle(whole)), exportOf: chat.id };
  expect((await importing(store, file)).chats).toMatchObject({ added: 0, unchanged: 1 });
  await store.write((tx) => tx.update("messages", whole.chat.leafId, { trashedAt: 1 }));
  expect((await importing(store, file)).chats).toMatchObject({ added: 1, unchanged: 0 });
});

test("a continued chat gives the model the same summary and recent turns", async () => {
  const [store, reader] = [await testStore(), await testStore()];
  const { chat, messages } = await addChat(store, ["Hidden", "Old", "Recent", "Answer", "Summary"]);
  await store.write(async (tx) => {
    await tx.update("messages", messages[0].id, { trashedAt: 1 });
    await tx.update("messages", messages[4].id, { role: "app", kind: "summary", keepFromDepth: 2 });
  });
  const bundle = await toBundle(await gather(store, { table: "chats", id: chat.id }));
  await importing(reader, bundle);
  const context = contextOf((await onlyChat(reader)).branch);
  expect(context.map(({ parts }) => textOf(parts))).toEqual(["Summary", "Recent", "Answer"]);
});

test("a project's instructions go along, unless it is in the trash", async () => {
  const store = await testStore();
  const project = { id: "p", name: "P", instructions: "House rules", tools: [], files: [] };
  const { chat } = await addChat(store, ["Q"], { projectId: "p" });
  for (const [trashedAt, systemPrompt] of [
    [undefined, "House rules"],
    [1, ""],
  ]) {
    await store.write((tx) => tx.put("projects", { ...project, trashedAt }));
    expect((await gather(store, { table: "chats", id: chat.id })).chat).toMatchObject({
      systemPrompt,
    });
  }
});

test("of several files with a password, those that are not opened are named", async () => {
  const files = ["a", "b"].map((locked) =>
    fileOf({ format: "whittle-share", locked }, `${locked}.json`),
  );
  expect(await runImport(await testStore(), files)).toMatchObject({
    lockedShare: "a",
    failures: [expect.stringMatching(/^b.json: Only one/)],
  });
});

test("a toolkit travels with its tools", async () => {
  const [sender, reader] = [await testStore(), await testStore()];
  await sender.write(async (tx) => {
    await tx.putMany("modules", [moduleRecord("m"), moduleRecord("unused")]);
    await tx.put("prompts", {
      id: "p",
      kind: "toolkit",
      name: "Sums",
      text: "Add",
      tools: ["m#add"],
    });
  });
  const bundle = await toBundle(await gather(sender, { table: "prompts", id: "p" }));
  const { record } = await keepShare(
    reader,
    (await open((await toLink(BASE, bundle, "")).value)).value,
  );
  expect((await reader.read.all("modules")).map(({ id }) => `${id}#add`)).toEqual(record.tools);
});

test.each([
  [`use sk-proj-${"a1".repeat(20)}`, true],
  [`ghp_${"x".repeat(36)}`, true],
  [`{"api_key": "${"f0".repeat(12)}"}`, true],
  ["postgres://app:hunter22@db.example", true],
  ["my own tulip-garden word", true],
  ["const key = process.env.OPENAI_API_KEY; // a task-list and sk-learn", false],
  [`commit ${"ab12".repeat(10)}`, false],
])("%s is spotted as a key: %s", async (text, spotted) => {
  const sightings = await spotKeys(await shareOfTexts(["Q", text]), ["tulip-garden", "key"]);
  expect(sightings.map(({ place }) => place)).toEqual(spotted ? ["message 2"] : []);
});

test("in Markdown, a title, a result and an open fence stay in their places", async () => {
  const share = await shareOfTexts(["<b>Title</b>", "```js\nstopped here"]);
  share.messages[1].parts.push({
    type: "call",
    name: "f",
    args: "{}",
    state: "done",
    result: { ok: true, text: "```\n# not a heading" },
  });
  share.messages[1].status = "stopped";
  const markdown = toMarkdown(share);
  expect(markdown).toContain("## Assistant (stopped)");
  expect(markdown).toMatch(/^# \\<b\\>Title/);
  expect(markdown).toContain("```js\nstopped here\n```\n");
  expect(markdown).toContain("````text\n```\n# not a heading\n````");
});

test("a gist is fetched from the configured base, and each failure is told apart", async () => {
  const server = await loopbackServer(({ url }, response) =>
    url === "/ada/1/raw"
      ? response.end("\ufeff{}")
      : response.writeHead(url.includes("busy") ? 503 : 404).end(),
  );
  onTestFinished(server.close);
  expect((await fetchGist(`${server.url}/`, "ada", "1")).value).toBe("{}");
  expect((await fetchGist(server.url, "ada", "2")).error.message).toContain("no gist ada/2");
  expect((await fetchGist(server.url, "ada", "busy")).error.message).toContain("503");
  expect((await fetchGist(server.url, "..", "1")).ok).toBe(false);
  expect(server.requests).toHaveLength(3);
});
