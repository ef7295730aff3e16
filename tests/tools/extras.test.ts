import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import * as z from "zod";
import * as library from "../../build/engines/types";
import { examplesIn } from "../../e2e/support/docs";
import { API_REFERENCE } from "../../src/tools/api-reference";
import { compile } from "../../src/tools/compiler/compile";
import { EXAMPLES } from "../../src/tools/examples/examples";
import { __whittleZod } from "../../src/tools/sandbox/inside/zod";
import { createTypeService } from "../../src/tools/types/type-service";

const TOOL = "/** Adds. */ export const add = (a: number) => a;\n";
const warningsOf = (source) => compile(source).value.warnings.map(({ message }) => message);

test("hooks and actions are read without a run, and are what the module asks for", () => {
  const { value } = compile(`
    const tidy = () => {};
    /** Tidies up. */
    export const hooks = { afterAnswer: tidy, async beforeSend() {} } satisfies object;
    export const actions = [{ label: "Sum" + " up", on: "chat", run() {} }];
    throw new Error("It ran");`);
  expect(value).toMatchObject({
    tools: [],
    warnings: [],
    actions: [{ label: "Sum up", on: "chat", index: 0 }],
    about: { title: "beforeSend, afterAnswer, Sum up", description: "Tidies up." },
    asks: { hooks: ["beforeSend", "afterAnswer"], actions: ["chat"] },
  });
});

test.each([
  ["export const hooks = { beforeSent() {} };", "beforeSent is not a hook"],
  ["export const hooks = { ...others };", "Write each hook's name out"],
  ["export const hooks = make();", "No hook will run"],
  ['export const actions = ["up"];', "This action is not offered"],
  ['export const actions = [{ label: "A", on: "file", run() {} }];', "This action is not offered"],
  ["export const actions = [...others];", "No action is offered"],
])("%s only warns beside a tool, and is no module by itself", (source, warning) => {
  expect(warningsOf(TOOL + source)).toEqual([expect.stringContaining(warning)]);
  expect(compile(TOOL + source).value.asks).toEqual({ network: [], secrets: [], files: false });
  expect(compile(source).ok).toBe(false);
});

test("a type that is inferred from zod is run for, and may refer to itself", () => {
  const source = `import { z } from "zod";
    const Tree = make(), When = make();
    /** Counts. */ export function count(trees: z.infer<typeof Tree>[]) {}`;
  expect(compile(source).value).toMatchObject({ names: ["count"], unread: [{ line: 3 }] });

  const Tree = z.object({
    size: z.int().default(1),
    get children() {
      return z.array(Tree);
    },
  });
  const [{ parameters }] = compile(source, { "typeof Tree": __whittleZod.describe(Tree) }).value
    .tools;
  const children = { type: "array", items: { $ref: "#/$defs/Tree" } };
  const tree = {
    type: "object",
    properties: { size: { type: "integer", default: 1 }, children },
    required: ["children"],
  };
  expect(parameters.properties.trees).toEqual({ type: "array", items: tree });
  expect(parameters.$defs).toEqual({ Tree: tree });

  const dated = compile(source, { "typeof Tree": __whittleZod.describe(z.date()) });
  expect(dated.error.problems).toMatchObject([{ line: 3, message: expect.stringMatching(/Date/) }]);
});

const types = createTypeService(library);
/** Asks at the `|` in the text. */
const askAt = (question, text) => types[question](text.replace("|", ""), text.indexOf("|"));
const namesAt = (text) => askAt("suggest", text).entries.map(({ name }) => name);

test("the examples, shipped and in the docs, have no type errors", () => {
  const sources = [
    ...EXAMPLES.map(({ source }) => source),
    ...["tools.md", "hooks.md"].flatMap((page) => examplesIn(page, "[jt]s")),
  ];
  expect(sources.length).toBeGreaterThan(15);
  expect(sources.flatMap((source) => types.problems(source))).toEqual([]);
});

test("the shipped types name all of the API, and the compiler lets each be imported", () => {
  const text = readFileSync("src/tools/types/whittle.d.ts", "utf8");
  const named = (kinds) =>
    new Set(text.match(new RegExp(`(?<= {2}export (?:${kinds}) )\\w+`, "g")));
  expect(named("function|const")).toEqual(new Set(API_REFERENCE.map(({ name }) => name)));
  const imports = `import { ${[...named("interface|type")].join()} } from "whittle";\n`;
  expect(warningsOf(imports + TOOL)).toEqual([]);
});

test.each([
  ["const n: number = 1;\nn.trim();", 2, "'trim' does not exist"],
  ["/** @param {string} s */\nexport const f = (s) => s.toFixed();", 2, "'toFixed' does not exist"],
  ['import { secret } from "whittle";\nsecret(7);', 2, "not assignable"],
  ["document.title;", 1, "Cannot find name 'document'. The sandbox does not have it."],
  ['indexedDB.open("a");', 1, "Cannot find name 'indexedDB'"],
  ["export const hooks = {\n  afterCall: ({ txt }) => {},\n};", 2, "'txt' does not exist"],
  [
    'import { z } from "zod";\nconst S = z.string();\nconst n: z.infer<typeof S> = 1;',
    3,
    "'number'",
  ],
])("a type error is a warning at its line: %j", (source, line, words) => {
  const message = expect.stringContaining(words);
  expect(types.problems(source)).toEqual([{ line, severity: "warning", message }]);
});

test("hooks and actions are typed with no annotation, in JavaScript and in TypeScript", () => {
  for (const start of ["", "type A = 1;\n"]) {
    const actions = `${start}export const actions = [{ label: "", on: "chat", run: (chat) => chat.| }];`;
    expect(namesAt(actions)).toEqual(["messages", "text", "title"]);
    const hooks = `${start}export const hooks = { afterCall: (call) => ({ text: call.na|me }) };`;
    const from = hooks.indexOf("na|");
    expect(askAt("explain", hooks)).toMatchObject({ from, to: from + 4, code: /name: string/ });
  }
  expect(namesAt("export const f = () => fe|;")).toContain("fetch");
  expect(askAt("signature", 'import { table } from "whittle";\ntable([], |)')).toMatchObject({
    before: "table(rows: readonly unknown[], ",
    active: "columns?: readonly string[]",
  });
});
