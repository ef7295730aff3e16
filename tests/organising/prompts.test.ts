import { expect, test } from "vitest";
import { rewriteIn } from "../../src/chat/prompt-rewrite";
import { listedByName } from "../../src/domain/tables/record";
import { fillVariables, variablesOf } from "../../src/domain/variables";
import { keepWordings } from "../../src/library/versions";
import { testStore } from "../support/store";

test("variables are named once each, and braces around code are left as text", () => {
  const text = '{{ topic }} {{目标 语言}} {{topic}} {{"a": 1}} {{user.name}} {{}} {{#if}} {{open';
  expect(variablesOf(text)).toEqual(["topic", "目标 语言"]);
});

test("a value is put in as it is typed, whatever it holds", () => {
  const values = new Map([
    ["a", "$& {{b}} $1"],
    ["b", ""],
  ]);
  expect(fillVariables("{{a}}|{{ b }}|{{constructor}}", values)).toBe(
    "$& {{b}} $1||{{constructor}}",
  );
});

test.each([
  ["<prompt>\nBe brief.\n</prompt>", "Be brief."],
  ["```text\nBe brief.\n```\n", "Be brief."],
  ["```js\na\n```\nor\n```js\nb\n```", "```js\na\n```\nor\n```js\nb\n```"],
])("the rewrite in %j is %j", (reply, prompt) => {
  expect(rewriteIn(reply)).toBe(prompt);
});

test("a history keeps the last 50 different wordings, in order", async () => {
  const store = await testStore();
  const wordings = Array.from({ length: 52 }, (_, n) => ({ text: `v${n}` }));
  await store.write((tx) =>
    keepWordings(tx, "owner", [...wordings, { text: "v51" }, { text: " " }]),
  );
  const kept = (await store.read.versions("owner")).map(({ text }) => ({ text }));
  expect(kept).toEqual(wordings.slice(2).reverse());
});

test("names are listed whatever their case or accents, with numbers by value", () => {
  const records = ["Zoo", "Step 10", "Étude", "step 2", "apple"].map((name) => ({ name }));
  const names = listedByName([...records, { name: "Gone", trashedAt: 1 }]).map(({ name }) => name);
  expect(names).toEqual(["apple", "Étude", "step 2", "Step 10", "Zoo"]);
});
