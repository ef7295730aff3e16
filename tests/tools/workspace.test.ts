import fc from "fast-check";
import { expect, test } from "vitest";
import { fileForModel } from "../../src/chat/context/request-files";
import { workspaceOf, workspacePath } from "../../src/domain";
import { adopt } from "../../src/exchange/share/adopt";
import { EVERYTHING, gather, narrow, toBundle } from "../../src/exchange/share/gather";
import { counter } from "../../src/exchange/share/relabel";
import { readFile } from "../../src/tools/builtins/catalog/read-file";
import { withFileRows } from "../../src/tools/builtins/chart-rows";
import { storeFile } from "../../src/library";
import { openWorkspace } from "../../src/tools/workspace";
import { backupOf, importing, PNG } from "../exchange/support";
import { addChat, testStore } from "../support/store";
import { devices, sync } from "../sync/devices";

const file = (name, fileId = name, fields) => ({
  type: "file",
  name,
  fileId,
  mime: "",
  size: 1,
  ...fields,
});
const attached = (...parts) => ({ role: "user", parts });
const wrote = (result, fields) => ({
  role: "assistant",
  parts: [
    {
      type: "call",
      callId: "c",
      name: "t",
      args: "{}",
      state: "done",
      result: { ok: true, text: "", ...result },
      ...fields,
    },
  ],
});
const idsOf = (...branch) =>
  Object.fromEntries(
    [...workspaceOf([file("p.txt")], branch).files].map(([name, { file }]) => [name, file.fileId]),
  );

test("attachments get free names, and a call replaces and removes files from there on", () => {
  const first = attached(
    file("a.csv", "1"),
    file("a.csv", "1"),
    file("p.txt", "2"),
    file("x/y.zip", "3", { members: [file("y/in.txt"), file("../out")] }),
  );
  const before = {
    "p.txt": "p.txt",
    "a.csv": "1",
    "p (2).txt": "2",
    "x_y.zip": "3",
    "y/in.txt": "y/in.txt",
    file: "../out",
  };
  expect(idsOf(first)).toEqual(before);
  const change = { files: [file("a.csv", "4"), file("../escape", "5")], removed: ["p.txt"] };
  expect(idsOf(first, wrote(change))).toEqual({ ...before, "a.csv": "4", "p.txt": undefined });
  expect(idsOf(first, wrote(change, { withheld: true }))).toEqual(before);
  expect(idsOf(first, { ...wrote(change), trashedAt: 1 })).toEqual(before);
});

test("a path is refused or is plain, and stays the same when it is read again", () => {
  const name = fc
    .array(fc.constantFrom("a", ".", "..", "/", "\\", "/files/", " ", "\0", "é"))
    .map((bits) => bits.join(""));
  fc.assert(
    fc.property(name, (text) => {
      const path = workspacePath(text);
      if (path === undefined) return;
      expect(path.split("/").filter((step) => /^\.{0,2}$|[\\\0]/.test(step))).toEqual([]);
      expect(workspacePath(path)).toBe(path);
    }),
    { seed: 1 },
  );
  expect(workspacePath("/files/out\\./a.csv")).toBe("out/a.csv");
});

test.each([
  ["page.html", "<script></script>", "text/html", true],
  ["chart.png", "not an image", "text/plain", true],
  ["chart", PNG, "image/png", false],
  ["fake.svg", new Uint8Array([0, 1]), "application/octet-stream", false],
])(
  "%s is typed by its bytes, and is stored in a form that cannot run",
  async (name, content, mime, isText) => {
    const store = await testStore();
    const stored = await storeFile(store, name, new Blob([content]));
    expect([stored.mime, stored.textId === stored.fileId]).toEqual([mime, isText]);
    expect((await store.files.get(stored.fileId)).type).toMatch(/^text\/plain$|^image\/png$/);
  },
);

async function chatWithWrittenFile() {
  const store = await testStore();
  const written = await storeFile(store, "out/report.txt", new Blob(["The report"]));
  const { chat, messages } = await addChat(store, ["Write", "Written"]);
  await store.write((tx) => tx.update("messages", messages[1].id, wrote({ files: [written] })));
  return { store, chat, written };
}

test("a written file goes into a backup, and leaves with its chat", async () => {
  const { store, chat, written } = await chatWithWrittenFile();
  const other = await testStore();
  await importing(other, await backupOf(store), "backup.zip");
  expect(await (await other.files.get(written.fileId)).text()).toBe("The report");
  await store.write((tx) => tx.purge("chats", [chat.id]));
  expect(await store.files.ids()).toEqual([]);
});

test("a written file reaches another device by sync", async () => {
  const [, a, b] = await devices(2);
  const written = await storeFile(a.store, "report.txt", new Blob(["The report"]));
  const { messages } = await addChat(a.store, ["Write", "Written"]);
  await a.update("messages", messages[1].id, wrote({ files: [written] }));
  await sync(a, b);
  expect(await (await b.store.files.get(written.fileId)).text()).toBe("The report");
});

test("a share has a written file unless files or results are switched off, and cannot name one of the reader's", async () => {
  const { store, chat, written } = await chatWithWrittenFile();
  const share = await gather(store, { table: "chats", id: chat.id });
  expect([...narrow(share, EVERYTHING).files.keys()]).toEqual([written.fileId]);
  for (const choice of ["files", "toolResults"])
    expect(
      JSON.stringify(await toBundle(narrow(share, { ...EVERYTHING, [choice]: false }))),
    ).not.toMatch(new RegExp(`report|${written.fileId}`));
  const adopted = JSON.stringify(adopt({ ...share, files: new Map() }, counter("new")));
  expect(adopted).toContain('"callId"');
  expect(adopted).not.toContain(written.fileId);
});

test("read_file pages through a long file without a gap, and says where a line is cut", async () => {
  const store = await testStore();
  const lines = Array.from({ length: 5000 }, (_, index) => `line ${index + 1}`);
  const workspace = openWorkspace(store, async () => []);
  await workspace.write("long.txt", new Blob([`\ufeff${lines.join("\r\n")}\r\n`]));
  await workspace.write("wide.json", new Blob(["x".repeat(200_000)]));
  const read = async (args) => (await readFile.run(args, { workspace }, { store })).text;

  const got = [];
  for (let from = 1; from;) {
    const page = (await read({ name: "long.txt", from })).split("\n");
    from = Number(/from: (\d+)/.exec(page.pop())?.[1]);
    got.push(...page);
  }
  expect(got).toEqual(lines);
  expect(await read({ name: "/files/long.txt", from: 6000 })).toContain("has 5000 lines");
  expect(await read({ name: "wide.json" })).toContain("of its 200000 characters");
  expect(await read({ name: "nope" })).toContain("Files: long.txt, wide.json");
});

test.each([
  ["small.csv", 400, "read_file", undefined, false],
  ["large.csv", 4000, "read_file", undefined, true],
  ["large.csv", 4000, undefined, undefined, false],
  ["prose.txt", 4000, "read_file", undefined, false],
  ["prose.txt", 4000, "read_file", 8192, true],
])(
  "%s of %i lines, with the reader %s and a window of %s, is cut: %s",
  async (name, count, reader, contextTokens, isCut) => {
    const store = await testStore();
    const content = Array.from({ length: count }, (_, index) => `row,${index}`).join("\n");
    const stored = await storeFile(store, name, new Blob([content]));
    const { text } = await fileForModel(store.files.get, stored, {
      reader,
      model: { contextTokens },
    });
    expect(text.includes(content)).toBe(!isCut);
    expect(text.includes(`has ${count} lines`)).toBe(isCut);
    expect(text).toContain("row,0\nrow,1\n");
  },
);

test("a chart takes the columns that it uses from a file, and is told of a field that is none", async () => {
  const store = await testStore();
  const workspace = openWorkspace(store, async () => []);
  await workspace.write("a.csv", new Blob(['city;no.;note\nOslo;"1,5";x\n']));
  const chart = (field, more) => ({ encoding: { x: { field: "city" }, y: { field } }, ...more });
  const rows = async (spec, file) =>
    (await withFileRows(store, workspace, spec, file)).value?.data.values;
  expect(await rows(chart("no\\."), "/mnt/data/a.csv")).toEqual([{ city: "Oslo", "no.": 1.5 }]);
  expect(
    await rows(chart("n", { data: { url: "a.csv" }, transform: [{ calculate: "1", as: "n" }] })),
  ).toEqual([{ city: "Oslo" }]);
  expect((await withFileRows(store, workspace, chart("total"), "a.csv")).error).toContain(
    "Its columns are: city, no., note.",
  );
});
