import { findWheels } from "../scripts/wheels.js";
import { FORMS_FOR_ANY_BROWSER, FORMS_THAT_BLOCK } from "../tests/python/tool-call-forms";
import { button, lastAnswer, send, toolCall } from "./support/actions";
import { expectAccessible } from "./support/axe";

import { expect } from "./support/test";
import { callTool, callTools, moduleRecord, openToolChat, resultsSent } from "./support/tool-calls";
import { NO_WHEELS, test } from "./support/wheels";

const python = (page, model, code) => callTool(page, model, "run_python", { code });
const lastCall = (page) => toolCall(page, "run_python").last();

/** Runs code that is going to ask for a download, and gives that answer. */
async function answering(choice, page, model, code) {
  const click = button(lastCall(page), choice).click({ timeout: 60_000 });
  return (await Promise.all([python(page, model, code), click]))[0];
}

async function start(page, model, code) {
  model.reply({ calls: [{ name: "run_python", args: { code } }] });
  await send(page, "Go on");
}

test("nothing is downloaded until the user agrees, and only what has the right hash is run", async ({
  page,
  model,
  wheels,
}) => {
  wheels.add("base", "value = 20");
  wheels.add("extra", "value = 1");
  wheels.add("unused", "");
  const library = `import base\ntry: import unused\nexcept ImportError: pass\ndef total():\n  import extra\n  return base.value + extra.value`;
  wheels.add("library", library, ["base"]);
  await openToolChat(page);
  const host = new URL(wheels.url).host;

  await start(page, model, "import library, openpyxl");
  await expect(lastCall(page)).toContainText(
    `needs library and openpyxl: about 263 kB and 2 files of unknown size from ${host}.`,
    { timeout: 60_000 },
  );
  await expectAccessible(page);
  await button(page, "Not now").click();
  await expect(lastAnswer(page)).toHaveAttribute("data-status", "done");
  expect(resultsSent(model, 1)[0]).toMatch(/library was not loaded. The user chose not to/);
  expect(wheels.asked()).toEqual([]);

  wheels.intercept = (response, bytes) => response.end(Buffer.concat([bytes, Buffer.from(" ")]));
  expect(await answering("Download", page, model, "import library")).toContain(
    `library-1.0-py3-none-any.whl from ${host} has the wrong SHA-256 hash`,
  );
  wheels.intercept = (response) => response.writeHead(404).end();
  expect(await python(page, model, "import base")).toContain(`${host} answered 404 for base-1.0`);

  wheels.intercept = undefined;
  wheels.requests.length = 0;
  expect(await python(page, model, "import library\nlibrary.total()")).toBe("21");
  expect(wheels.asked()).toEqual(["base", "extra", "library"]);

  const reach = `from pyodide.http import pyfetch\nawait pyfetch("${wheels.url}/wheels/secret-1")`;
  expect(await python(page, model, reach)).toContain("The sandbox blocked");
  expect(wheels.asked()).toHaveLength(3);
});

test("a download shows its progress, and Stop ends it and keeps none of it", async ({
  page,
  model,
  wheels,
}) => {
  wheels.add("slow", "value = 7");
  const closed = new Promise((resolve) => {
    wheels.intercept = (response) =>
      response
        .writeHead(200, { "content-length": 4096 })
        .on("close", resolve)
        .write(Buffer.alloc(1024));
  });
  await openToolChat(page);
  await start(page, model, "import slow");
  await button(lastCall(page), "Download").click({ timeout: 60_000 });
  const bar = page.getByRole("progressbar", { name: "Downloading slow: 1 kB of 4 kB" });
  await expect(bar).toHaveAttribute("value", "0.25");
  await button(page, "Stop").click();
  await closed;
  await expect(lastCall(page)).toContainText("Stopped");

  wheels.intercept = undefined;
  expect(await python(page, model, "import slow\nslow.value")).toMatch(/\n7$/);
  expect(wheels.asked()).toEqual(["slow", "slow"]);
});

test("real wheels run: numpy in WebAssembly, and the pinned ones under their pinned hashes", async ({
  page,
  model,
  wheels,
}) => {
  test.skip(!findWheels(), NO_WHEELS);
  await openToolChat(page);
  expect(await answering("Download", page, model, "import openpyxl\nopenpyxl.__version__")).toBe(
    "'3.1.5'",
  );
  expect(wheels.asked()).toEqual(["et_xmlfile", "openpyxl"]);

  const cells = {
    [`import numpy as np\nround(float(np.linalg.det(np.array([[1, 2], [3, 4]]))))`]: "-2",
    [`book = openpyxl.Workbook(); book.active.append([np.int64(5)]); book.save("a.xlsx")
openpyxl.load_workbook("a.xlsx").active["A1"].value`]: "5",
    [`import xlsxwriter
with xlsxwriter.Workbook("b.xlsx") as book: book.add_worksheet().write(0, 0, "é")
openpyxl.load_workbook("b.xlsx").active["A1"].value`]: "'é'",
    [`import pypdf\npdf = pypdf.PdfWriter(); pdf.add_blank_page(9, 9); pdf.write("a.pdf")
len(pypdf.PdfReader("a.pdf").pages)`]: "1",
    [`__import__("mark" + "down").markdown("*a*")`]: "'<p><em>a</em></p>'",
    [`from dateutil.parser import parse\nfrom zoneinfo import ZoneInfo
parse("1 July 2024 12:00Z").astimezone(ZoneInfo("Asia/Tokyo")).hour`]: "21",
    [`import micropip\nawait micropip.install("tabulate")\nmicropip.list()["tabulate"].version`]:
      expect.stringMatching(/'0.10.0'$/),
  };
  const calls = Object.keys(cells).map((code) => ["run_python", { code }]);
  const results = await callTools(page, model, ...calls);
  expect(results.map((text) => text.replace(/\n\[Files written.*/, ""))).toEqual(
    Object.values(cells),
  );
});

test.describe("with the service worker", () => {
  test.use({ serviceWorkers: "allow" });
  test.slow();

  test("a stored package works offline, until the user deletes it", async ({
    page,
    context,
    model,
    wheels,
  }) => {
    wheels.add("kept", "value = 7");
    wheels.add("other", "");
    await openToolChat(page);
    await page.waitForFunction(() => navigator.serviceWorker.controller, null, { timeout: 80_000 });
    expect(await answering("Download", page, model, "import kept\nkept.value")).toBe("7");

    await wheels.close();
    await context.route(`${new URL(page.url()).origin}/**`, (route) => route.abort());
    await page.reload();
    expect(await python(page, model, "import kept\nkept.value")).toMatch(/\n7$/);
    expect(await python(page, model, "import other")).toMatch(
      /other was not loaded. \S+ did not answer/,
    );

    await page.goto("/settings/app");
    const list = page.getByRole("list", { name: "Python packages" });
    await expect(list).toHaveText(/^kept 1.0\d+ B$/);
    await expectAccessible(page);
    await button(page, "Delete all Python packages").click();
    await expect(list).toBeHidden();
    await button(page, "Ask first").click();
    await expect(button(page, "Ask first")).toBeHidden();
    await page.goBack();
    expect(await answering("Not now", page, model, "import kept")).toContain(
      "The user chose not to",
    );
  });
});

test("Python shares the chat's files, calls its tools in every form, and shows views", async ({
  page,
  model,
}) => {
  const double = moduleRecord("export function double(n: number) { return 2 * n; }");
  await openToolChat(page, double);
  const code = `import os
os.makedirs("out/deep"); open("/mnt/data/out/deep/a.txt", "w").write("one")
tools.run_bash(code="cat out/deep/a.txt > out/lib.py; sed -i 's/one/n = 5/' out/lib.py")
from out import lib
lib.n, tools.run_sql(code="SELECT 1.5 AS a, NULL AS b")`;
  expect(await python(page, model, code)).toBe(
    "(5, [{'a': 1.5, 'b': None}])\n[Files written: out/deep/a.txt (3 B)]",
  );

  expect(await callTool(page, model, "run_bash", { code: "find . -type f | sort" })).toBe(
    "./out/deep/a.txt\n./out/lib.py",
  );

  const forms = [...FORMS_FOR_ANY_BROWSER, ...FORMS_THAT_BLOCK];
  const calls = forms.map((form) => ["run_python", { code: `import asyncio\n${form}` }]);
  expect(await callTools(page, model, ...calls)).toEqual(forms.map(() => "[2, 4]"));
  expect(await python(page, model, "tools.missing()")).toMatch(/\nToolError: .*missing/);

  // How pandas and matplotlib come to these views is tested in tests/python.
  const png =
    "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mP8z8BQDwAEhQGAhKmMIQAAAABJRU5ErkJggg==";
  const views = `import base64\nfrom _whittle import views
views.show_png(base64.b64decode("${png}"), "Sales")
views.shown.append({"kind": "table", "columns": ["n", "n"], "rows": [[1, None]]})\n3`;
  expect(await python(page, model, views)).toMatch(/An image.*Sales.*Table, 1 row:\nn,n\n1,\n\n3/s);
  await expect(lastAnswer(page).getByRole("img", { name: "Sales" })).toHaveJSProperty(
    "naturalWidth",
    1,
  );
  await expect(lastAnswer(page).getByRole("cell", { name: "1", exact: true })).toBeVisible();
});
