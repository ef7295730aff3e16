import { readdirSync, readFileSync } from "node:fs";
import { loadPyodide } from "pyodide";
import { beforeAll, beforeEach, expect, test } from "vitest";
import { FORMS_FOR_ANY_BROWSER, FORMS_THAT_BLOCK } from "./tool-call-forms";

// Real Pyodide without JSPI, as in a browser that lacks it. The browser tests have it.
const SOURCES = "src/tools/builtins/engines/python";
let run, calls, asked;

beforeAll(async () => {
  const python = await loadPyodide();
  python.FS.mkdirTree("/home/pyodide/_whittle");
  for (const name of readdirSync(SOURCES).filter((name) => name.endsWith(".py")))
    python.FS.writeFile(`/home/pyodide/_whittle/${name}`, readFileSync(`${SOURCES}/${name}`));
  python.runPython("import asyncio, pyodide.ffi; pyodide.ffi.can_run_sync = lambda: False");

  const install = async (names) => {
    asked.push(...JSON.parse(names));
    return JSON.stringify(Object.fromEntries(JSON.parse(names).map((name) => [name, "Offline."])));
  };
  const callTool = async (name, json) => {
    const args = JSON.parse(json);
    calls.push(args);
    if (name === "echo") return JSON.stringify({ value: args });
    return JSON.stringify(
      typeof args.n === "number" ? { value: 2 * args.n } : { error: "Not a number." },
    );
  };
  const providers = JSON.stringify({ numpy: "numpy", yaml: "pyyaml", parso: "parso" });
  const runner = python.pyimport("_whittle.console").start(providers, install, callTool);
  run = async (code) => JSON.parse(await runner(code));
}, 60_000);

beforeEach(() => void ([calls, asked] = [[], []]));

test.each(FORMS_FOR_ANY_BROWSER)("each call is made once: %j", async (code) => {
  expect(await run(code)).toMatchObject({ ok: true, text: "[2, 4]" });
  expect(calls).toHaveLength(2);
});

test.each(FORMS_THAT_BLOCK)(
  "a call that cannot wait is not made, and says what to write: %j",
  async (code) => {
    expect((await run(code)).text).toMatch(
      /RuntimeError: In this browser.*`await tools.double\(…\)`/,
    );
    expect(calls).toEqual([]);
  },
);

test("arguments and values are Python's own", async () => {
  const code = `import datetime\ntools.echo(name=None, self=(True,), day=datetime.date(2024, 3, 1), n={1})`;
  expect((await run(code)).text).toBe(
    "{'name': None, 'self': [True], 'day': '2024-03-01', 'n': [1]}",
  );
  expect((await run("tools.echo(1)")).text).toMatch(
    /TypeError: tools.echo\(\) takes one dict, or keyword arguments.$/,
  );
  expect((await run("tools.echo(n=object())")).text).toMatch(/JSON, which has no object/);
});

test("a failed call raises at the user's line, and shows none of the console's", async () => {
  const { ok, text } = await run(`x = 1\ntools.double(n="x")`);
  expect(ok).toBe(false);
  expect(text.match(/File .*/g)).toEqual([`File "<console>", line 2, in <module>`]);
  expect(text).toMatch(/\nToolError: Not a number.$/);
});

test("the user's own `tools` and `gather` are left alone", async () => {
  const code = `async def gather(a): return a + 1\ntools = []\ntools.append(await gather(1))\nmine = tools\ndel tools\nmine`;
  expect((await run(code)).text).toBe("[2]");
});

test("a package that does not load fails only the code that needs it, with the reason", async () => {
  expect((await run("try:\n  import numpy\nexcept ImportError:\n  pass\n'went on'")).text).toBe(
    "'went on'",
  );
  const { text } = await run("x = 1\nfrom yaml.loader import Loader");
  expect(text).toMatch(/line 2.*No module named 'yaml'\npyyaml was not loaded. Offline.$/s);
  expect(asked).toEqual(["numpy", "pyyaml"]);
  expect((await run("import torch")).text).toMatch(
    /'torch'\ntorch is not among this console's packages/,
  );
});

test("a file of the user's comes before a package of its name", async () => {
  await run("open('parso.py', 'w').write('mine = 5')");
  expect((await run("import parso\nparso.mine")).text).toBe("5");
  expect(asked).toEqual([]);
});

test("a notebook's lines for installing are passed over, and other mistakes keep their line", async () => {
  expect((await run("!pip install numpy\n%matplotlib inline\n3")).text).toBe("3");
  expect((await run("'''\n!pip install numpy'''")).text).toBe("'\\n!pip install numpy'");
  const { text } = await run("%pip install x\n1 +");
  expect(text.match(/line \d/g)).toEqual(["line 2"]);
});

test("a file that is left open has all that was written to it when the call ends", async () => {
  await run(
    "left = open('left.txt', 'w'); left.write('abc'); closed = open('left.txt'); closed.close()",
  );
  expect((await run("open('left.txt').read()")).text).toBe("'abc'");
});
