import { describe, expect, onTestFinished, test } from "vitest";

import { moduleIn } from "../../src/tools/authoring";
import { EXAMPLES } from "../../src/tools/examples/examples";
import { allDrafts, openDraft, startDraft, writeDraft } from "../../src/tools/modules/drafts";
import { grant } from "../../src/tools/modules/grants";
import { fetchModule, moduleAddress, readModuleFile } from "../../src/tools/modules/remote-module";
import { saveModule } from "../../src/tools/modules/save-module";
import { createToolbox } from "../../src/tools/toolbox";
import { loopbackServer } from "../support/loopback";
import { testStore } from "../support/store";

const ADD = "/** Adds. */ export function add(a: number, b: number) { return a + b; }";
const asking = (permissions) =>
  `export const permissions = ${JSON.stringify(permissions)};\n${ADD}`;
const ALL = { network: ["https://a.test"], secrets: ["KEY"], files: true };
const context = { signal: new AbortController().signal };

/** A toolbox whose sandbox only notes what it was given. */
async function setUp() {
  const store = await testStore();
  const runs = [];
  const sandboxes = {
    run: async (program, name, args) => (
      runs.push({ ...program, name, args }),
      { ok: true, text: "" }
    ),
    warm() {},
  };
  const toolbox = createToolbox({
    store,
    config: {},
    sandboxes,
    baseUrl: new URL("http://127.0.0.1/"),
  });
  const save = async (source, options) => (await saveModule(store, { source, ...options })).value;
  const rights = async ({ id }) => (
    await toolbox.run(`${id}#add`, {}, context),
    runs.at(-1).granted
  );
  return { store, toolbox, runs, save, rights };
}

describe("saving", () => {
  test("an invalid source changes nothing, and a valid one keeps the one before", async () => {
    const { store, save } = await setUp();
    const { id } = await save(ADD);
    expect(await save("export function (", { id })).toBeUndefined();
    await save(ADD, { id });
    expect(await store.read.versions(id)).toEqual([]);
    await save(`${ADD} // 2`, { id });
    await save(`${ADD} // 3`, { id });
    expect((await store.read.versions(id)).map(({ text }) => text)).toEqual([`${ADD} // 2`, ADD]);
  });

  test("two of the user's modules cannot take one name, even when saved at once", async () => {
    const { store } = await setUp();
    const results = await Promise.all([1, 2].map(() => saveModule(store, { source: `\n${ADD}` })));
    expect(results.filter(({ ok }) => ok)).toHaveLength(1);
    expect(results.find(({ ok }) => !ok).error.problems).toMatchObject([
      { line: 2, message: expect.stringContaining("add") },
    ]);
  });

  test("a module from outside may share a name, and the user's own comes first", async () => {
    const { toolbox, save } = await setUp();
    const shared = await save(ADD, { origin: "share" });
    const own = await save(ADD);
    expect(await save(`${ADD} // edited`, { id: shared.id })).toBeDefined();
    const named = (await toolbox.list()).filter(({ name }) => name === "add");
    expect(named.map(({ ref }) => ref)).toEqual([`${own.id}#add`, `${shared.id}#add`]);
  });
});

describe("rights", () => {
  test("a module gets what it asks for only once that is granted, and more only after asking again", async () => {
    const { store, save, rights } = await setUp();
    const module = await save(asking(ALL));
    expect(await rights(module)).toEqual({ network: [], secrets: [], files: false });
    await grant(store, module, ALL);
    await save(asking({ ...ALL, secrets: ["KEY", "OTHER"] }), { id: module.id });
    expect(await rights(module)).toEqual(ALL);
  });

  test("what is no longer asked for is given up, but an origin granted on a blocked call stays", async () => {
    const { store, save, rights } = await setUp();
    const module = await save(asking(ALL));
    await grant(store, module, { ...ALL, network: [...ALL.network, "https://b.test"] });
    await save(ADD, { id: module.id });
    await save(asking(ALL), { id: module.id });
    expect(await rights(module)).toEqual({
      network: ["https://b.test"],
      secrets: [],
      files: false,
    });
  });

  test("a source from outside drops grants and flags, and cannot catch a grant meant for the old one", async () => {
    const { store, toolbox, save } = await setUp();
    const module = await save(asking(ALL));
    await grant(store, module, ALL);
    await toolbox.setAutoRun(`${module.id}#add`, true);
    await save(`${asking(ALL)} // new`, { id: module.id, origin: "https://a.test/add.ts" });
    await grant(store, module, ALL);
    const stored = await store.read.get("modules", module.id);
    expect([stored.grants, stored.autoRun]).toEqual([undefined, []]);
  });

  test("the source, not the record, says what a module's tools are", async () => {
    const { store, toolbox } = await setUp();
    const tools = [{ name: "other", description: "Not in the source", parameters: {} }];
    await store.write((tx) =>
      tx.put("modules", {
        id: "m",
        source: `export const prompt = "P"; ${ADD}`,
        tools,
        autoRun: [],
      }),
    );
    expect(await toolbox.resolve(["m", "m#add", "gone"])).toMatchObject([
      { name: "add", description: "Adds.", prompt: "P" },
    ]);
    expect((await toolbox.run("m#other", {}, context)).ok).toBe(false);
  });

  test("a deleted module is neither listed nor run", async () => {
    const { store, toolbox, runs, save } = await setUp();
    const { id } = await save(ADD);
    await store.write((tx) => tx.update("modules", id, { trashedAt: 1 }));
    expect(await toolbox.resolve([id])).toEqual([]);
    expect(await toolbox.run(`${id}#add`, {}, context)).toMatchObject({
      ok: false,
      text: expect.stringContaining("deleted"),
    });
    expect(runs).toEqual([]);
  });
});

describe("drafts", () => {
  test("starting a draft keeps the one that was there", async () => {
    const { store } = await setUp();
    await startDraft(store, "first");
    await startDraft(store, "second");
    expect([...(await allDrafts(store.read)).values()].map(({ text }) => text).sort()).toEqual([
      "first",
      "second",
    ]);
    expect((await openDraft(store, "new")).text).toBe("second");
  });

  test("a fresh start keeps earlier work, but no example that was only opened", async () => {
    const { store } = await setUp();
    for (const text of ["mine", EXAMPLES[0].source, undefined]) await startDraft(store, text);
    expect(await openDraft(store, "new")).toBeUndefined();
    expect([...(await allDrafts(store.read)).values()]).toMatchObject([{ text: "mine" }]);
  });

  test("a draft from another device never opens in a module that has grants", async () => {
    const { store, save } = await setUp();
    const module = await save(asking(ALL));
    await grant(store, module, ALL);
    await writeDraft(store, module.id, "mine");
    expect(await openDraft(store, module.id)).toEqual({ text: "mine", base: module.source });
    await writeDraft({ ...store, deviceId: "other" }, module.id, "theirs");
    expect(await openDraft(store, module.id)).toBeUndefined();
    expect([...(await allDrafts(store.read)).values()]).toMatchObject([{ text: "theirs" }]);
  });
});

describe("modules from elsewhere", () => {
  test.each([
    ["https://gist.github.com/u/abc#file-x", "https://gists.test/u/abc/raw"],
    [
      "https://github.com/u/r/blob/main/src/t.ts",
      "https://raw.githubusercontent.com/u/r/main/src/t.ts",
    ],
    [" example.com/t.ts ", "https://example.com/t.ts"],
    ["localhost:8000/t.ts", "http://localhost:8000/t.ts"],
    ["javascript:alert(1)", undefined],
    ["data:text/javascript,1", undefined],
    ["two words", undefined],
  ])("%j is fetched from %s", (typed, address) => {
    expect(moduleAddress(typed, "https://gists.test/").value).toBe(address);
  });

  test("a file reads the same in UTF-16, with a byte-order mark, and with CRLF", async () => {
    const text = `// é\n${ADD}\n`;
    const windows = `\ufeff${text.replaceAll("\n", "\r\n")}`;
    for (const encoding of ["utf8", "utf16le"])
      expect((await readModuleFile(new Blob([Buffer.from(windows, encoding)]))).value).toBe(text);
  });

  test("a missing file, a web page and an endless body are each refused", async () => {
    const server = await loopbackServer(({ url }, response) => {
      if (url === "/page") return response.end("<!DOCTYPE html><p>Hi");
      if (url === "/endless") return response.write("x".repeat(3_000_000));
      response.writeHead(404).end();
    });
    onTestFinished(server.close);
    expect((await fetchModule(`${server.url}/none`)).error).toContain("404");
    expect((await fetchModule(`${server.url}/page`)).error).toContain("web page");
    expect((await fetchModule(`${server.url}/endless`)).error).toContain("1 MB");
  });

  test("the module in a model's reply is found among prose and other blocks", () => {
    for (const reply of [
      ADD,
      `Here:\n\`\`\`ts\n${ADD}\n\`\`\`\nCall it so:\n\`\`\`json\n{}\n\`\`\``,
      `\`\`\`\r\n${ADD}`,
    ])
      expect(moduleIn(reply)).toBe(`${ADD}\n`);
    expect(moduleIn("I cannot export that.")).toBeUndefined();
  });
});
