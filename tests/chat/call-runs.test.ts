import { expect, test } from "vitest";
import { callsOf } from "../../src/domain";
import { describeRun, runsOf } from "../../src/ui/calls/call-runs";
const call = (name, fields = {}, result = {}) => ({
  type: "call",
  callId: `${name}${fields.n ?? ""}`,
  name,
  tool: `builtin#${name}`,
  args: "{}",
  state: "done",
  result: { ok: true, text: "", ...result },
  ...fields,
});
const table = { views: [{ kind: "table" }] };
const shapeOf = (steps) =>
  runsOf(steps, callsOf(steps)).map((row) =>
    Array.isArray(row) ? row.length : (row.name ?? row.type),
  );

test("three routine calls fold, and what the user must see or decide stays out", () => {
  const [script, query, thought] = [
    call("run_bash"),
    call("run_sql", {}, table),
    { type: "reasoning", text: "Hm" },
  ];
  expect(shapeOf([script, script])).toEqual(["run_bash", "run_bash"]);
  expect(shapeOf([query, thought, script, { ...script }, thought])).toEqual([4, "reasoning"]);
  for (const shown of [
    call("run_sql", { n: 2 }, table),
    call("run_python", {}, { files: [{ name: "a.csv" }] }),
    call("run_python", { state: "pending" }),
    call("run_python", { withheld: true }),
  ])
    expect(shapeOf([script, query, script, shown])).toEqual([3, shown.name]);
  expect(shapeOf([script, call("mine", { tool: "m#mine" }, table), script, script])).toHaveLength(
    4,
  );
});

test("a fold says what was done, and what was not", () => {
  const calls = [
    call("run_bash"),
    call("run_sql"),
    call("run_sql"),
    call("read_file", { tool: "m#read_file" }),
    call("fetch_page", { state: "skipped" }),
  ];
  expect(describeRun(calls)).toBe(
    "Ran a script and 2 queries, called read_file, did not finish 1 call",
  );
});
