import { expect, test } from "vitest";
import { workspaceOf } from "../../src/domain";
import { createServe } from "../../src/tools/sandbox/requests";
import { createScrub } from "../../src/tools/sandbox/scrub";
import { openWorkspace } from "../../src/tools/workspace";
import { testStore } from "../support/store";

function serveFor(store, id, { files = false, attachments = [], secrets = {} } = {}) {
  const program = { id, granted: { network: [], secrets: [], files } };
  const workspace = openWorkspace(store, async () =>
    [...workspaceOf(attachments, []).files.values()].map(({ file }) => file),
  );
  return createServe(store, program, { workspace }, createScrub(secrets));
}

async function attach(store, name, text) {
  const fileId = await store.files.put(new Blob([text]));
  return { type: "file", name, mime: "text/plain", size: text.length, fileId, textId: fileId };
}

test("storage lasts between calls, and is private to its module", async () => {
  const store = await testStore();
  await serveFor(store, "a")({ op: "set", key: "b/k", json: "1" });
  expect((await serveFor(store, "a")({ op: "get", key: "b/k" })).value).toBe("1");

  const lookalike = serveFor(store, "a/b");
  expect((await lookalike({ op: "get", key: "k" })).value).toBeUndefined();
  await lookalike({ op: "delete", key: "k" });
  await lookalike({ op: "set", key: "k", json: "2" });
  expect((await serveFor(store, "a")({ op: "get", key: "b/k" })).value).toBe("1");

  await serveFor(store, "a")({ op: "delete", key: "b/k" });
  expect(await store.read.moduleValues("a")).toEqual([]);
});

test("storage refuses a secret, a huge value and a full module, and keeps what it had", async () => {
  const store = await testStore();
  const serve = serveFor(store, "a", { secrets: { KEY: "hunter-2024" } });
  const set = (key, value) => serve({ op: "set", key, json: JSON.stringify(value) });
  expect((await set("k", { key: "hunter-2024" })).error).toContain("A secret cannot be stored");
  expect((await set("k", "x".repeat(2 ** 20))).error).toContain("at most 1 MB");
  for (let key = 0; key < 10; key++) expect((await set(`${key}`, "x".repeat(1e6))).ok).toBe(true);
  expect((await set("more", "x".repeat(1e6))).error).toContain("at most 10 MB");
  expect((await set("0", "y".repeat(1e6))).ok).toBe(true);
  expect(await store.read.moduleValues("a")).toHaveLength(10);
});

test("attachments are refused to a module that was not granted them", async () => {
  const store = await testStore();
  const serve = serveFor(store, "a", { attachments: [await attach(store, "a.txt", "one")] });
  expect((await serve({ op: "list" })).error).toContain("permissions.files");
  expect((await serve({ op: "read", name: "a.txt", as: "text" })).ok).toBe(false);
});

test("two attachments with one name can both be read", async () => {
  const store = await testStore();
  const [one, two] = [await attach(store, "a.txt", "one"), await attach(store, "a.txt", "two")];
  const serve = serveFor(store, "a", { files: true, attachments: [one, two, one] });
  const read = (name) => serve({ op: "read", name, as: "text" });
  expect((await serve({ op: "list" })).value.map((file) => file.name)).toEqual([
    "a.txt",
    "a (2).txt",
  ]);
  expect(new TextDecoder().decode((await read("a (2).txt")).value)).toBe("two");
  expect((await read("b.txt")).error).toContain("Files: a.txt, a (2).txt");
});
