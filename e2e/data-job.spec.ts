import { strFromU8, unzipSync } from "fflate";
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { onPath } from "../scripts/chromium.js";
import { findWheels } from "../scripts/wheels.js";
import { button, lastAnswer, send, toolCall } from "./support/actions";
import { downloadFrom } from "./support/downloads";
import { withFolder } from "./support/profile";
import { configure, expect } from "./support/test";
import { resultsSent } from "./support/tool-calls";
import { NO_WHEELS, test } from "./support/wheels";

const REGIONS = ["East", "North", "Süd", "West"];
const ROWS = Array.from({ length: 30_000 }, (_, n) => [n + 1, REGIONS[n % 4], (n * 7919) % 1009]);
const CSV = ["order,region,amount", ...ROWS.map((row) => row.join())].join("\n");
const sum = (rows) => rows.reduce((total, [, , amount]) => total + amount, 0);
const TOTALS = REGIONS.map((region) => [region, sum(ROWS.filter((row) => row[1] === region))]);

const BY_REGION = `const rows = await tools.run_sql({
  code: "SELECT region, sum(amount) AS total FROM sales GROUP BY region",
});
await files.write("totals.csv", ["region,total", ...rows.map(Object.values)].join("\\n"));`;
const CHART = {
  mark: "bar",
  encoding: {
    x: { field: "region", type: "nominal" },
    y: { field: "total", type: "quantitative" },
  },
};
const WORKBOOK = `import csv
from openpyxl import Workbook
book = Workbook()
book.active.append(["Region", "Total"])
for row in csv.DictReader(open("totals.csv")):
    book.active.append([row["region"], int(row["total"])])
book.active.append(["All", "=SUM(B2:B5)"])
book.save("totals.xlsx")`;

/** A first visit: the user attaches the file and asks, and the model learns the total from its call. */
async function startJob(page, model, ...laterCalls) {
  await page.goto("/");
  await page
    .getByLabel("Attach files")
    .setInputFiles({ name: "sales.csv", mimeType: "text/csv", buffer: Buffer.from(CSV) });
  await expect(page.getByText("sales.csv")).toBeVisible();
  model.reply(
    { calls: [{ name: "run_sql", args: { code: "SELECT sum(amount) FROM sales" } }] },
    (stream) => {
      stream.text(`The total is ${/\d+$/.exec(resultsSent(model, 1)[0])}.`);
      stream.call("run_javascript", { code: BY_REGION });
      stream.call("render_chart", { spec: CHART, file: "totals.csv" });
      for (const [name, args] of laterCalls) stream.call(name, args);
    },
    "That is all.",
  );
  await send(page, "Total these sales, chart them by region, and give me a workbook.");
}

async function expectTotalAndChart(page, model) {
  await expect(lastAnswer(page)).toHaveAttribute("data-status", "done", { timeout: 60_000 });
  await expect(lastAnswer(page)).toContainText(`The total is ${sum(ROWS)}.`);
  const bars = toolCall(page, "render_chart").locator("path[data-tip]");
  await expect
    .poll(() => bars.evaluateAll((all) => all.map((bar) => bar.dataset.tip)))
    .toEqual(TOTALS.map(([region, total]) => `region: ${region}\ntotal: ${total}`));
  const [first] = model.requests.filter(({ method }) => method === "POST");
  expect(first.body.length).toBeLessThanOrEqual(14_000);
  expect(first.body).toContain("order,region,amount");
}

test("with nothing set up, 30,000 rows are totalled and charted from a short first request", async ({
  page,
  context,
  model,
}) => {
  await configure(context, model.standardConfig);
  await startJob(page, model);
  await expectTotalAndChart(page, model);
});

test.describe.serial("the same job with a workbook", () => {
  test.skip(!findWheels(), NO_WHEELS);
  let workbook;

  test("it is made with openpyxl, after one question, and downloaded", async ({
    page,
    model,
    wheels,
  }) => {
    await startJob(page, model, ["run_python", { code: WORKBOOK }]);
    await button(toolCall(page, "run_python"), "Download").click({ timeout: 60_000 });
    await expectTotalAndChart(page, model);
    expect(wheels.asked()).toEqual(["et_xmlfile", "openpyxl"]);

    await page.reload();
    workbook = await downloadFrom(button(toolCall(page, "run_python"), "Download totals.xlsx"));
    expect(workbook.name).toBe("totals.xlsx");
    expect(strFromU8(unzipSync(workbook.buffer)["xl/worksheets/sheet1.xml"])).toContain(
      "SUM(B2:B5)",
    );
  });

  test("LibreOffice opens it, and works out its formula", async () => {
    const soffice = onPath(["soffice"]);
    test.skip(!soffice, "LibreOffice is not installed.");
    await withFolder((folder) => {
      writeFileSync(join(folder, workbook.name), workbook.buffer);
      const profile = `-env:UserInstallation=${pathToFileURL(join(folder, "profile"))}`;
      // Commas, double quotes and UTF-8.
      const filter = "csv:Text - txt - csv (StarCalc):44,34,76";
      execFileSync(soffice, [profile, "--headless", "--convert-to", filter, workbook.name], {
        cwd: folder,
      });
      const lines = readFileSync(join(folder, "totals.csv"), "utf8").trim().split(/\r?\n/);
      expect(lines).toEqual([["Region", "Total"], ...TOTALS, ["All", sum(ROWS)]].map(String));
    });
  });
});

test("a starter brings a file that the standard set can work on, and sends nothing by itself", async ({
  page,
  context,
  model,
}) => {
  await configure(context, model.standardConfig);
  await page.goto("/new");
  const starters = page.getByRole("group", { name: "Starters" });
  await expect(starters.getByRole("button")).toHaveCount(3);
  await button(starters, "Chart sample sales").click();
  await expect(page.getByText("sales.csv")).toBeVisible();
  await expect(starters).toBeHidden();
  expect(model.bodies).toEqual([]);
  const code = "SELECT count(*) AS orders, count(DISTINCT region) AS regions FROM sales";
  model.reply({ calls: [{ name: "run_sql", args: { code } }] }, "Counted.");
  await button(page, "Send").click();
  await expect(lastAnswer(page)).toContainText("Counted.");
  expect(resultsSent(model, 1)[0]).toMatch(/30000\D+5/);
});
