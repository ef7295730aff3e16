import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { splitJson } from "../../src/exchange/import/json-stream";
import { summarize } from "../../src/exchange/import/report";
import { runImport } from "../../src/exchange/import/run-import";
import { testStore } from "../support/store";
import {
  chatGptChat,
  contentsOf,
  fileOf,
  handMadeBackup,
  importing,
  moduleRecord,
  onlyChat,
  zipOf,
} from "./support";

const chats = (count, from = 0) =>
  Array.from({ length: count }, (_, index) =>
    chatGptChat(`c${from + index}`, [`Q${from + index}`, "A"]),
  );

async function piecesOf(text, size, limit = Infinity) {
  async function* chunks() {
    for (let start = 0; start < text.length; start += size) yield text.slice(start, start + size);
  }
  const pieces = [];
  for await (const piece of splitJson(chunks(), (path) => path.length === 0, limit))
    if (piece !== "end") pieces.push(piece);
  return pieces;
}

test("JSON splits into the values that JSON.parse finds, wherever its chunks end", () =>
  fc.assert(
    fc.asyncProperty(
      fc.oneof(fc.array(fc.jsonValue()), fc.dictionary(fc.string(), fc.jsonValue())),
      fc.integer({ min: 1, max: 40 }),
      fc.constantFrom(0, 2),
      async (root, size, indent) => {
        const text = JSON.stringify(root, null, indent);
        const expected = Object.entries(JSON.parse(text)).map(([key, value]) => [
          Array.isArray(root) ? "*" : key,
          value,
        ]);
        expect((await piecesOf(text, size)).map(({ path, value }) => [path[0], value])).toEqual(
          expected,
        );
        await expect(
          piecesOf(text.slice(0, Math.max(1, text.length - size)), size),
        ).rejects.toThrow("breaks off");
      },
    ),
    { seed: 8, numRuns: 150 },
  ));

test("a value past the limit is passed over, and those after it are read", async () => {
  const pieces = await piecesOf(JSON.stringify([{ a: "]".repeat(50) }, { b: 1 }]), 7, 20);
  expect(pieces).toMatchObject([{ problem: "too-large" }, { value: { b: 1 } }]);
});

test.each([
  ['[{"title":"x"},]', "valid JSON"],
  ["", "empty"],
  ["[]", "empty"],
  ['{"name":"a package"}', "not an export"],
  ['[{"title":"x"}]', "not an export"],
  ["<!doctype html>", "valid JSON"],
  ["this is text", "valid JSON"],
  [zipOf({ "notes.txt": "hello" }), "not an export"],
  [JSON.stringify(chats(1)[0]).slice(0, -9), "breaks off"],
])("a file that cannot be read fails visibly and changes nothing (%#)", async (content, words) => {
  const store = await testStore();
  const before = await contentsOf(store);
  const report = await importing(store, content);
  expect(report.failures).toEqual([
    expect.stringMatching(`^export.json could not be read: .*${words}`),
  ]);
  expect(summarize(report)).toBeUndefined();
  expect(await contentsOf(store)).toEqual(before);
});

test("one broken chat does not stop the others, and the report says which and why", async () => {
  const [first, second] = chats(2).map((chat) => JSON.stringify(chat));
  const file = `[null, ${first}, {"title": nope}, {"title":"Odd"}, {"title":"Bare","mapping":{}}, ${second}, ${first}]`;
  const report = await importing(await testStore(), file);
  expect(summarize(report)).toBe(
    "Imported 2 chats from ChatGPT. 1 chat was already there. 4 chats were skipped.",
  );
  expect(report.skipped.map(({ name, reason }) => `${name}: ${reason}`)).toEqual([
    "Item 1: It is not a conversation of a known format",
    "Item 3: It is not valid JSON",
    "Odd: It is not a conversation of a known format",
    "Bare: It has no messages",
  ]);
});

test("a file that breaks off keeps the whole chats before the break and says so", async () => {
  const text = JSON.stringify(chats(3));
  const report = await importing(await testStore(), text.slice(0, text.indexOf("Q2")));
  expect(summarize(report)).toBe("Imported 2 chats from ChatGPT.");
  expect(report.failures).toEqual([expect.stringContaining("only in part: it breaks off")]);
});

test("a ZIP's split conversations are all imported, and its other JSON is left alone", async () => {
  const files = {
    "user.json": {},
    "shared_conversations.json": chats(1, 99),
    "__MACOSX/._conversations.json": "x",
  };
  for (let part = 0; part < 12; part++)
    files[`Export/conversations-${String(part).padStart(3, "0")}.json`] = chats(2, part * 2);
  const zip = zipOf(files);
  for (const content of [zip, zipOf({ "Conversations__a-0001.zip": zip })]) {
    const report = await importing(await testStore(), content, "export.zip");
    expect([summarize(report), report.failures]).toEqual(["Imported 24 chats from ChatGPT.", []]);
  }
});

test("a ZIP that breaks off keeps the whole chats before the break", async () => {
  const store = await testStore();
  const zip = zipOf({ "conversations-0.json": chats(5), "conversations-1.json": chats(200, 5) });
  const report = await importing(store, zip.slice(0, zip.length * 0.6), "export.zip");
  expect(report.chats.added).toBeGreaterThan(5);
  expect(report.chats.added).toBeLessThan(205);
  expect(await store.read.count("messages")).toBe(report.chats.added * 2);
  expect(report.failures).toEqual([expect.stringContaining("breaks off")]);
});

test.each([
  ["a byte-order mark", (text) => Buffer.from(`\ufeff${text}`)],
  ["UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
  ["big-endian UTF-16 with no mark", (text) => Buffer.from(text, "utf16le").swap16()],
  [
    "a Windows code page after a long plain start",
    (text) => Buffer.from(" ".repeat(300_000) + text, "latin1"),
  ],
  [
    "a character across two chunks",
    (text) => Buffer.from(" ".repeat(256 * 1024 - 1 - text.indexOf("ö")) + text),
  ],
  [
    "one object on each line",
    (text) => Buffer.from(`${text.slice(1, -1)}\r\n${text.slice(1, -1)}\r\n`),
  ],
])("a file with %s reads like a clean one", async (_, encode) => {
  const store = await testStore();
  const report = await importing(store, encode(JSON.stringify([chatGptChat("a", ["Größe"])])));
  expect([report.failures, (await onlyChat(store)).texts]).toEqual([[], ["Größe"]]);
});

test("a guessed encoding or a damaged character is reported, and an ambiguous code page refused", async () => {
  const withBytes = async (...bytes) => {
    const [before, after] = JSON.stringify([chatGptChat("a", ["@"])]).split("@");
    return importing(
      await testStore(),
      Buffer.concat([before, bytes, after].map((piece) => Buffer.from(piece))),
    );
  };
  expect((await withBytes(0x63, 0xe9, 0x20)).notes).toEqual([
    expect.stringContaining("Windows-1252"),
  ]);
  expect((await withBytes(0xc3, 0xa9, 0xc3, 0xa9, 0xeb, 0x20)).notes).toEqual([
    expect.stringContaining("damaged"),
  ]);
  expect((await withBytes(0xcf, 0xf0, 0xe8, 0xe2, 0xe5, 0xf2)).failures).toEqual([
    expect.stringContaining("Save it as UTF-8"),
  ]);
});

test("importing a later export adds only the new messages, and keeps what was changed here", async () => {
  const store = await testStore();
  await importing(store, [chatGptChat("a", ["Q", "A"])]);
  const { chat } = await onlyChat(store);
  await store.write((tx) => tx.update("chats", chat.id, { title: "Mine", model: "local/small" }));

  const later = chatGptChat("a", ["Q", "A", "More", "Yes"], {
    update_time: Date.now() / 1000 + 60,
  });
  expect(summarize(await importing(store, [later]))).toBe(
    "Imported 0 chats from ChatGPT. 1 chat was updated.",
  );
  expect(await onlyChat(store)).toMatchObject({
    chat: { title: "Mine", model: "local/small" },
    texts: ["Q", "A", "More", "Yes"],
  });
});

test.each(["cancelled", "out of space"])(
  "an import that is %s leaves whole chats, and a true count",
  async (how) => {
    const store = await testStore();
    const cancellation = new AbortController();
    const write = store.write;
    let writes = 0;
    vi.spyOn(store, "write").mockImplementation((action) => {
      if (++writes > 1) return Promise.reject(new DOMException("Full", "QuotaExceededError"));
      if (how === "cancelled") cancellation.abort();
      return write(action);
    });
    const report = await runImport(store, [fileOf(chats(400))], { signal: cancellation.signal });
    expect(report.chats.added).toBeLessThan(400);
    expect(await store.read.count("chats")).toBe(report.chats.added);
    expect(await store.read.count("messages")).toBe(report.chats.added * 2);
    expect(report).toMatchObject(
      how === "cancelled"
        ? { cancelled: true, failures: [] }
        : { failures: [expect.stringContaining("storage is full")] },
    );
  },
);

test("a file past the limit is refused without being read", async () => {
  const file = Object.defineProperty(fileOf(chats(1)), "size", { value: 5 * 2 ** 30 });
  expect((await runImport(await testStore(), [file])).failures).toEqual([
    expect.stringContaining("limit of 4 GB"),
  ]);
});

test("progress counts the chats that are written after the file has been read", async () => {
  const heard = [];
  const file = fileOf([chatGptChat("a", ["Q"]), chatGptChat("b", ["Q"])]);
  await runImport(await testStore(), [file], { onProgress: ({ chats }) => heard.push(chats) });
  expect(heard.at(-1)).toBe(2);
});

test("a backup or settings file that an editor changed in case or line ends reads as it was", async () => {
  const record = moduleRecord("tool");
  const lines = [record, { ...record, id: "other" }].map((each) =>
    JSON.stringify({ table: "Modules ", record: each }),
  );
  const restored = await importing(
    await testStore(),
    handMadeBackup([lines.join("\r")]),
    "backup.zip",
  );
  expect(restored).toMatchObject({ others: { modules: 2 }, skipped: [] });

  const setting = {
    table: "SETTINGS",
    record: { id: "theme", createdAt: 1, updatedAt: 1, value: "dark" },
  };
  const file = { format: "whittle-settings", version: 1, records: [setting] };
  expect(await importing(await testStore(), file)).toMatchObject({
    others: { settings: 1 },
    skipped: [],
  });

  const empty = await importing(await testStore(), handMadeBackup([]), "backup.zip");
  expect(empty.notes).toEqual(["The backup holds no records."]);
});
