import { expect, test } from "vitest";
import { createBuiltins } from "../../src/tools/builtins/builtins";
import { consoleFor } from "../../src/tools/builtins/languages";
import { testStore } from "../support/store";

const context = { signal: new AbortController().signal };

test("only those that can reach nothing start out automatic, and a flag stays on this device", async () => {
  const store = await testStore();
  const builtins = createBuiltins({ store, config: {} });
  const asking = async () =>
    (await builtins.list())
      .filter((tool) => !tool.autoRun)
      .map((tool) => tool.name)
      .sort();
  expect(await asking()).toEqual(["fetch_page", "save_tool", "search_chats", "web_search"]);
  await builtins.setAutoRun("builtin#fetch_page", true);
  await builtins.setAutoRun("builtin#run_sql", false);
  expect(await asking()).toEqual(["run_sql", "save_tool", "search_chats", "web_search"]);
  expect(await store.read.count("settings")).toBe(0);
});

test("with no workspace, fetch_page gives the page cut to what a model gets, or the reader's reason", async () => {
  const readPage = async (url) =>
    url === "long"
      ? { ok: true, value: { url: "https://a.example/", content: "x".repeat(200_000) } }
      : { ok: false, error: "No proxy." };
  const builtins = createBuiltins({ web: async () => ({ readPage }) });
  const page = await builtins.run("builtin#fetch_page", { url: "long" }, context);
  expect(page.text).toMatch(/^https:\S+\s+x{100000}\s+\[Truncated/);
  expect(await builtins.run("builtin#fetch_page", { url: "other" }, context)).toMatchObject({
    ok: false,
    text: "No proxy.",
  });
});

test("a code block finds its console by any usual name for its language", () => {
  expect(["TS", "py", "sh", "sqlite", "rust", ""].map(consoleFor)).toEqual([
    "builtin#run_javascript",
    "builtin#run_python",
    "builtin#run_bash",
    "builtin#run_sql",
    undefined,
    undefined,
  ]);
});
