import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { turnsOf } from "../../src/chat/context/history";
import { spotKeys } from "../../src/exchange/share/key-spotting";
import { portableSchema } from "../../src/providers/protocols/tool-schema";
import { checkArguments } from "../../src/tools/arguments/check-arguments";
import { compile } from "../../src/tools/compiler/compile";
import { bindArguments } from "../../src/tools/modules/run-tool";
import { createScrub } from "../../src/tools/sandbox/scrub";
import { collect, stubFetch, testModels } from "../support/providers";

const [string, number, integer, boolean] = ["string", "number", "integer", "boolean"].map(
  (type) => ({ type }),
);
const object = (properties, required = []) => ({ type: "object", properties, required });
const listOf = (items) => ({ type: "array", items });
/** Checks `json` as the value of one required argument, `v`. */
const check = (schema, json, rest = {}) =>
  checkArguments({ parameters: { ...object({ v: schema }, ["v"]), ...rest } }, `{"v":${json}}`);
const BIG = "1234567890123456789";

describe("what is plainly meant runs, and the change is reported", () => {
  test.each([
    [number, '"1"', 1],
    [integer, '" -12 "', -12],
    [boolean, '"True"', true],
    [string, "1.10", "1.10"],
    [{ enum: [1, 2] }, '"2"', 2],
    [{ type: "string", enum: ["celsius", "kelvin"] }, '"Celsius"', "celsius"],
    [object({ n: number }), '"{\\"n\\":\\"2\\"}"', { n: 2 }],
    [listOf(number), '"[1, 2]"', [1, 2]],
    [listOf(string), '"one"', ["one"]],
    [listOf(object({ a: string })), '[{"a":null}]', [{}]],
    [{ anyOf: [object({ a: string }), { type: "null" }] }, '{"a":null}', {}],
    [{ allOf: [{ $ref: "#/$defs/n" }] }, '"3"', 3],
    [
      {
        oneOf: [
          object({ k: { const: "a" }, x: number }),
          object({ k: { const: "b" }, x: string, y: number }),
        ],
      },
      '{"k":"b","x":"1","y":"2"}',
      { k: "b", x: "1", y: 2 },
    ],
    [string, BIG, BIG],
    [{}, `[-${BIG}]`, [`-${BIG}`]],
    [{ type: ["integer", "string"] }, BIG, BIG],
    [object({ id: string }), `"{\\"id\\":${BIG}}"`, { id: BIG }],
  ])("%j takes %s", async (schema, json, v) => {
    const checked = await check(schema, json, { $defs: { n: number } });
    expect(checked.value).toEqual({ v });
    expect(checked.adjustments[0].path).toMatch(/^v/);
  });

  test("blank means none, and the whole object may be JSON text", async () => {
    const tool = { parameters: object({ n: number }) };
    expect((await checkArguments(tool, " ")).value).toEqual({});
    expect((await checkArguments(tool, '"{\\"n\\":1}"')).value).toEqual({ n: 1 });
  });

  test("arguments that fit are never changed", () =>
    fc.assert(
      fc.asyncProperty(fc.jsonValue(), async (value) => {
        const types = ["string", "number", "boolean", "null", "array", "object"];
        const json = JSON.stringify(value);
        const checked = await check({ anyOf: types.map((type) => ({ type })) }, json);
        expect(checked).toEqual({ ok: true, value: { v: JSON.parse(json) } });
      }),
    ));

  test("a long integer stays whole where a provider sends the arguments as an object", async () => {
    const { models } = await testModels({ protocol: "gemini" });
    const content = `{"parts":[{"functionCall":{"name":"f","args":{"id":${BIG}}}}]}`;
    const event = `data: {"candidates":[{"content":${content},"finishReason":"STOP"}]}\n\n`;
    stubFetch(() => new Response(event, { headers: { "content-type": "text/event-stream" } }));
    expect((await collect(models)).calls[0].args).toContain(BIG);
  });

  test("the model is told of the change, and sees its own long integer whole", async () => {
    const args = `{"n":"1","id":${BIG},"note":null}`;
    const parameters = object({ n: number, id: string, note: string });
    const { adjustments } = await checkArguments({ parameters }, args);
    const result = { ok: true, text: "Done", adjustments };
    const parts = [{ type: "call", callId: "1", name: "f", args, state: "done", result }];
    const [call] = turnsOf([{ role: "assistant", parts }], {}).at(-1).parts;
    expect(call.args.id).toBe(BIG);
    expect(call.result.text).toBe(
      `Done\n[To fit the schema, id: ${BIG} was read as "${BIG}"; n: "1" was read as 1; note: null was left out]`,
    );
  });
});

describe("a refusal is in words that a model can act on", () => {
  test.each([
    [string, "null", 'v: expected "string", got null'],
    [number, '"three"', 'v: expected "number", got string'],
    [number, '""', 'v: expected "number", got string'],
    [integer, '"1.5"', 'v: expected "integer"'],
    [integer, '"007"', 'v: expected "integer"'],
    [listOf(string), '"a, b"', 'v: expected "array"'],
    [{ type: "string", enum: ["mb", "MB"] }, '"Mb"', "must be one of"],
    [object({ a: string }, ["a"]), "{}", '"a" is required'],
    [integer, BIG, "more digits than a number can hold"],
    [integer, `"${BIG}"`, "more digits than a number can hold"],
    [listOf(number), "[9007199254740993]", "v.0: 9007199254740993 has more digits"],
    [integer, "1152921504606846976", "more digits"],
    [number, "1e999", "too large"],
    [{ type: "number", minimum: 0, exclusiveMinimum: true }, "0", "less than or equal to 0"],
    [{ type: "string", pattern: "^[\\w-.]+$" }, "{}", 'expected "string"'],
  ])("%j refuses %s", async (schema, json, words) => {
    expect((await check(schema, json)).error).toContain(words);
  });

  test.each([
    ['{"v":"Os', "cut off"],
    ["[]", "one JSON object"],
  ])("%s is no object", async (json, words) => {
    expect((await checkArguments({ parameters: {} }, json)).error).toContain(words);
  });
});

describe("a schema that cannot be checked blocks nothing", () => {
  test.each([
    [{ type: "string", pattern: "^[\\w-.]+$" }, '"a-b.c"'],
    [{ type: "string", pattern: "^(?P<x>a)\\Z" }, '"a"'],
    [{ not: { type: "string", pattern: "(?i" } }, '"a"'],
    [{ patternProperties: { "[\\w-.]": string }, additionalProperties: false }, '{"a":"b"}'],
    [{ $ref: "#/nowhere" }, "1"],
    [{ $ref: "https://example.com/schema" }, "1"],
    [{ $ref: "#/properties/v" }, "1"],
    [{ type: "number", minimum: 0, exclusiveMinimum: true }, "0.5"],
    [{ type: "number", maximum: 9, exclusiveMaximum: false }, "9"],
    [{ type: "string", nullable: true, enum: ["a"] }, "null"],
    [{ type: "int" }, "1"],
    [{ type: "object", required: true, properties: null }, "{}"],
    [{ oneOf: [number, integer] }, "1"],
    [number, "6022000000000000000000000"],
    [number, "3.14159265358979323846"],
  ])("%j takes %s as it is", async (schema, json) => {
    expect(await check(schema, json)).toEqual({ ok: true, value: { v: JSON.parse(json) } });
  });

  test("and a provider is not sent what it would refuse", () => {
    const a = { type: "string", pattern: "^[\\w-.]+$" };
    const c = { type: "number", minimum: 0, exclusiveMinimum: true };
    expect(portableSchema(object({ a, b: { $ref: "#/no" }, c })).properties).toEqual({
      a: string,
      b: {},
      c: { type: "number", exclusiveMinimum: 0 },
    });
  });
});

describe("the types reach the model", () => {
  function told(source) {
    const { value, error } = compile(source);
    expect(error).toBeUndefined();
    const { properties, required } = portableSchema(value.tools[0].parameters);
    return { properties, required, bind: (args) => bindArguments(value.entries[0].bindings, args) };
  }
  const explicit = (parameters) =>
    told(`export const name = "f", parameters = ${JSON.stringify(parameters)};
      export default function (city) {}`);
  const place = object({ city: string }, ["city"]);

  test.each([
    [{ city: string }, undefined],
    [{ city: "string", required: ["city"] }, ["city"]],
    [{ type: "object", city: { ...string, required: true } }, ["city"]],
    [{ allOf: [{ $ref: "#/$defs/Place" }], $defs: { Place: place } }, ["city"]],
    [{ $ref: "#/definitions/Place", definitions: { Place: place } }, ["city"]],
  ])("from %j", (parameters, required) => {
    const tool = explicit(parameters);
    expect([tool.properties, tool.required]).toEqual([{ city: string }, required]);
    expect(tool.bind({ city: "Oslo" })).toEqual(["Oslo"]);
  });

  test("from bare properties that are named like keywords", () => {
    const properties = { type: string, description: string };
    expect(explicit(properties).properties).toEqual(properties);
  });

  test.each(["export", "export default"])("from the overloads of an %s", (how) => {
    const { properties, required } = told(`${how} function f(v: string): string;
      ${how} function f(v: number, exact: boolean): string;
      ${how} function f(v: any, exact?: unknown) {}`);
    expect(properties).toEqual({ v: { anyOf: [string, number] }, exact: boolean });
    expect(required).toEqual(["v"]);
  });

  test("from overloads over a rest parameter", () => {
    const tool = told(`export function f(id: number); export function f(name: string, n: number);
      export function f(...args: any[]) {}`);
    expect(tool.properties).toEqual({ id_or_name: { anyOf: [number, string] }, n: number });
    expect(tool.bind({ id_or_name: "a", n: 1 })).toEqual(["a", 1]);
  });

  test("and an overload without a JSON form leaves the function a tool", () => {
    const source = "export function f(v: () => void); export function f(v: any) {}";
    expect(told(source).properties).toEqual({ v: {} });
  });
});

describe("a secret with escapes in it", () => {
  const KEY = "ab/cd+ef=é&0123456789";
  const scrub = createScrub({ KEY });
  const hex = (char, length) => char.charCodeAt(0).toString(16).padStart(length, "0");
  const ways = [
    (char) => char,
    (char) => char.replace("/", "\\/"),
    (char) => `\\u${hex(char, 4)}`,
    (char) => `\\u${hex(char, 4).toUpperCase()}`,
    (char) => encodeURIComponent(char).replace(/%../g, (escape) => escape.toLowerCase()),
    (char) => encodeURIComponent(encodeURIComponent(char)),
    (char) => `&#x${hex(char, 2)};`,
  ];

  test("is scrubbed in any mixture of them, and the text around it stays", () => {
    const mixtures = fc.array(fc.constantFrom(...ways), { minLength: 21, maxLength: 21 });
    fc.assert(
      fc.property(mixtures, (chosen) => {
        const written = [...KEY].map((char, at) => chosen[at](char)).join("");
        const text = (key) => `\\u0041%20${key}\\/ &amp; ${key}%zz`;
        expect(scrub(text(written))).toBe(text("[secret KEY]"));
        expect(scrub(JSON.stringify(text(written)))).toBe(JSON.stringify(text("[secret KEY]")));
      }),
    );
  });

  test.each(["ab\\/cd\\u002Bef=é&0123456789", "ab%2fcd%2bef%3d%c3%a9%260123456789"])(
    "is spotted in a share as %s",
    async (text) => {
      const parts = [{ type: "call", args: "{}", result: { text } }];
      const share = { modules: [], messages: [{ depth: 0, parts }] };
      expect(await spotKeys(share, [KEY])).toEqual([{ place: "message 1", hint: "ab/cd+ef=é…" }]);
    },
  );
});
