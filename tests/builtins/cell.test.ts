import { expect, test } from "vitest";
import { compileCell } from "../../src/tools/builtins/cell";
import { start } from "../../src/tools/builtins/engines/javascript";

let cells = 0;
const engine = start({
  whittle: {},
  importSource: (code) =>
    import(`data:text/javascript,${encodeURIComponent(`${code}//${cells++}`)}`),
});
const run = (source) => engine.run(compileCell(source).value);

test.each([
  ["1 + 1 // sum", 2],
  ["'just a string'", "just a string"],
  ["const n: number = await Promise.resolve(3)\nn", 3],
  ["if (true) return 4\n5", 4],
  ["if (false) void 0\n6", 6],
  ["enum Size { S, M }\nSize.M", 1],
  ["export function half(n: number) { return n / 2 }\nexport default 1\nhalf(8)", 4],
  ["import { sep } from 'node:path/posix'\nsep", "/"],
  ["#!/usr/bin/env node\n7", 7],
  ["const last = 1", undefined],
])("%j gives %j", async (source, value) => {
  expect(await run(source)).toBe(value);
});

test("a cell ends only when the timers that it left have run", async () => {
  await run(`const seen = [];
    setTimeout((word) => Promise.resolve().then(() => setTimeout(() => seen.push(word), 20)), 1, "late");
    const ticker = setInterval(() => seen.push("tick") && clearInterval(ticker), 1);
    clearTimeout(setTimeout(() => seen.push("never"), 1));`);
  expect(await run("seen.join()")).toBe("tick,late");
});

test("top-level names stay live for later cells, and can be declared again", async () => {
  await run(
    "let count = 1; const { a: [first], ...rest } = { a: [5], b: 6 }; function read() { return count }",
  );
  expect(await run("count += first + rest.b; read()")).toBe(12);
  expect(await run("const count = 0; count")).toBe(0);
});

test("what was declared before a throw is kept, and what came after is not", async () => {
  await run("const later = 'old'");
  await expect(run("const early = 1; null.x; const later = 'new'")).rejects.toThrow(TypeError);
  expect(await run("[early, later]")).toEqual([1, "old"]);
});

test("code stays on its lines", () => {
  const { value } = compileCell('import {\n  files,\n} from "whittle"\ninterface A {\n}\nfail()');
  expect(value.split("\n")[5]).toContain("fail()");
});

test("a syntax error or a namespace is refused at its line", () => {
  expect(compileCell("1\nconst = 2").error).toMatchObject({ line: 2 });
  expect(compileCell("\n\nnamespace A { export const b = 1 }").error.text).toBe(
    "SyntaxError: Namespaces are not supported. (line 3)",
  );
});
