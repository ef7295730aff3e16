import fc from "fast-check";
import { expect, test } from "vitest";
import { validate } from "../../src/tools/arguments/validate";
import { compile } from "../../src/tools/compiler/compile";
import { EXAMPLES } from "../../src/tools/examples/examples";
import { bindArguments } from "../../src/tools/modules/run-tool";

const RUNS = { seed: 20261221, numRuns: 300 };
const isRecord = (value) => typeof value === "object" && value !== null && !Array.isArray(value);
const key = fc.constantFrom("a", "b", "c", "constructor", "type", "required");

/** A random type: its source text, a generator of its values, and a plain test of membership. */
const { type: anyType } = fc.letrec((tie) => ({
  type: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(
      fc.constantFrom(
        { text: "string", values: fc.string(), has: (value) => typeof value === "string" },
        { text: "number", values: fc.integer(), has: (value) => typeof value === "number" },
        { text: "boolean", values: fc.boolean(), has: (value) => typeof value === "boolean" },
      ),
      fc.constantFrom("a", "b", "", 0, -1, 2.5, true, false, null).map((literal) => ({
        text: JSON.stringify(literal),
        values: fc.constant(literal),
        has: (value) => value === literal,
      })),
    ),
    tie("type").map((item) => ({
      text: `(${item.text})[]`,
      values: fc.array(item.values, { maxLength: 3 }),
      has: (value) => Array.isArray(value) && value.every(item.has),
    })),
    tie("type").map((item) => ({
      text: `Record<string, ${item.text}>`,
      values: fc.dictionary(key, item.values, { maxKeys: 2 }),
      has: (value) => isRecord(value) && Object.values(value).every(item.has),
    })),
    fc.array(tie("type"), { maxLength: 3 }).map((items) => ({
      text: `[${items.map(({ text }) => text).join(", ")}]`,
      values: fc.tuple(...items.map(({ values }) => values)),
      has: (value) =>
        Array.isArray(value) &&
        value.length === items.length &&
        items.every(({ has }, index) => has(value[index])),
    })),
    fc.array(tie("type"), { minLength: 2, maxLength: 3 }).map((members) => ({
      text: members.map(({ text }) => text).join(" | "),
      values: fc.oneof(...members.map(({ values }) => values)),
      has: (value) => members.some(({ has }) => has(value)),
    })),
    fc
      .uniqueArray(fc.tuple(key, tie("type"), fc.boolean()), {
        selector: ([name]) => name,
        maxLength: 3,
      })
      .map((fields) => ({
        text: `{ ${fields.map(([name, { text }, optional]) => `${name}${optional ? "?" : ""}: ${text}`).join(", ")} }`,
        values: fc.record(Object.fromEntries(fields.map(([name, { values }]) => [name, values])), {
          requiredKeys: fields.filter(([, , optional]) => !optional).map(([name]) => name),
        }),
        has: (value) =>
          isRecord(value) &&
          fields.every(([name, { has }, optional]) =>
            Object.hasOwn(value, name) ? has(value[name]) : optional,
          ),
      })),
  ),
}));

const parametersOf = (source) => compile(source).value.tools[0].parameters;

test("a schema takes exactly the values of its type as they are, and lets no other through", () => {
  const cases = anyType.chain((type) =>
    fc.tuple(
      fc.constant(type),
      fc.array(
        fc.oneof(
          type.values,
          anyType.chain(({ values }) => values),
        ),
        { minLength: 6 },
      ),
    ),
  );
  fc.assert(
    fc.property(cases, ([type, values]) => {
      const parameters = parametersOf(`export function f(x: ${type.text}) {}`);
      for (const x of values) {
        const { ok, value, adjustments } = validate(parameters, JSON.stringify({ x }));
        expect(ok && !adjustments, JSON.stringify(x)).toBe(type.has(x));
        if (ok) expect(type.has(value.x), JSON.stringify(value)).toBe(true);
      }
    }),
    RUNS,
  );
});

test("a type gives the same schema however it is declared", () => {
  fc.assert(
    fc.property(anyType, ({ text }) => {
      const inline = parametersOf(`export function f(x: ${text}) {}`);
      for (const source of [
        `export const f = async (x: T) => {}; type T = ${text};`,
        `interface A { x: ${text} } export function f({ x }: A) {}`,
        `/** @param {${text}} x */ export function f(x) {}`,
      ])
        expect(parametersOf(source)).toEqual(inline);
    }),
    RUNS,
  );
});

test("arguments reach their parameters in any order", () => {
  const names = ["a", "b", "valueOf", "__proto__", "e"];
  const order = fc.shuffledSubarray(names);
  fc.assert(
    fc.property(order, order, (declared, given) => {
      const { entries } = compile(
        `export function f(${declared.map((name) => `${name}?: string`).join()}) {}`,
      ).value;
      const args = Object.fromEntries(given.map((name) => [name, name]));
      expect(bindArguments(entries[0].bindings, args)).toEqual(
        declared.map((name) => (given.includes(name) ? name : undefined)),
      );
    }),
    RUNS,
  );
});

test("a damaged module compiles or has an error on one of its lines, and never throws", () => {
  const edit = fc.tuple(
    fc.nat(),
    fc.nat(12),
    fc.oneof(
      fc.string({ maxLength: 3 }),
      fc.constantFrom("export ", "/**", "*/", "@param {", "`", ": ", "\n"),
    ),
  );
  fc.assert(
    fc.property(
      fc.constantFrom(...EXAMPLES),
      fc.array(edit, { minLength: 1, maxLength: 3 }),
      (example, edits) => {
        const source = edits.reduce(
          (text, [at, cut, added]) =>
            text.slice(0, at % text.length) + added + text.slice((at % text.length) + cut),
          example.source,
        );
        const result = compile(source);
        const lines = source.split("\n").length;
        if (result.ok) return void expect(result.value.code.split("\n")).toHaveLength(lines);
        expect(
          result.error.problems.some(
            ({ severity, line }) => severity === "error" && line >= 1 && line <= lines,
          ),
        ).toBe(true);
      },
    ),
    RUNS,
  );
});
