import fc from "fast-check";
import { expect, test } from "vitest";
import { contextOf } from "../../src/chat/context/context";
import { cue, turnsOf } from "../../src/chat/context/history";
import { mentionedNames, mentionedUrls } from "../../src/chat/drafts/mentions";

const sources = { file: ({ name }) => ({ type: "text", text: name }), alias: () => undefined };
const words = fc.constantFrom("", " \n", "words");
const round = fc.option(fc.nat(2), { nil: undefined });
const part = fc.oneof(
  fc.record({ type: fc.constantFrom("text", "reasoning", "hologram"), text: words, round }),
  fc.record({
    type: fc.constant("call"),
    callId: fc.constantFrom("", "a", "b"),
    name: fc.constantFrom("ok", "9 not ok", ""),
    args: fc.constantFrom("", "{}", '{"a', "[1]"),
    state: fc.constantFrom("streaming", "pending", "running", "done", "skipped", "stopped"),
    result: fc.constant({ ok: true, text: "RESULT" }),
    withheld: fc.constant(true),
    round,
  }),
);
const history = fc.array(
  fc.record({
    role: fc.constantFrom("user", "assistant", "app"),
    parts: fc.array(part, { maxLength: 5 }),
  }),
);

test("any history becomes a request that providers accept, and keeps withheld results back", () => {
  fc.assert(
    fc.property(history, (messages) => {
      const said = turnsOf(messages, sources);
      const turns = [...said, ...cue(said)];
      const sent = turns.flatMap(({ parts }) => parts);
      const ids = sent.filter(({ type }) => type === "call").map(({ callId }) => callId);
      expect(turns[0].role).toBe("user");
      turns.forEach(({ role, parts }, index) => {
        const next = turns[index + 1];
        expect(parts.some(({ type }) => type !== "reasoning")).toBe(true);
        if (role === "user") expect(next?.role).not.toBe("user");
        else if (parts.at(-1).type !== "call") expect(next.role).toBe("user");
      });
      expect(sent.filter(({ type, text }) => type === "text" && !text.trim())).toEqual([]);
      expect(
        sent.filter(({ name }) => name !== undefined && !/^[A-Za-z_][\w-]*$/.test(name)),
      ).toEqual([]);
      expect(new Set(ids).size).toBe(ids.length);
      expect(JSON.stringify(turns)).not.toContain("RESULT");
    }),
    { seed: 1, numRuns: 300 },
  );
});

test("the context starts below the last divider, with a finished summary in place of what it covers", () => {
  const branch = [
    { id: "above" },
    { id: "divider", kind: "divider" },
    { id: "covered" },
    { id: "kept" },
    { id: "summary", kind: "summary", keepFromDepth: 3 },
    { id: "excluded", excluded: true },
    { id: "failed summary", kind: "summary", status: "failed" },
    { id: "last" },
  ].map((fields, depth) => ({ depth, role: "app", status: "done", parts: [], ...fields }));
  expect(contextOf(branch).map(({ id }) => id)).toEqual(["summary", "kept", "last"]);
});

test.each([
  ["@fn:add two and three", ["add"]],
  ["use @fn:a,b, then @fn:a.", ["a", "b"]],
  ["(@fn:get-sum) @fn:files.read", ["get-sum", "files.read"]],
  ["me@fn:add `@fn:code`\n```\n@fn:fenced", []],
])("the mentions in %j are %j", (text, names) => {
  expect(mentionedNames(text)).toEqual(names);
});

test("a mentioned URL ends before the sentence's punctuation", () => {
  expect(mentionedUrls("Try @fn-url:https://example.com/a.ts?v=1.")).toEqual([
    "https://example.com/a.ts?v=1",
  ]);
});
