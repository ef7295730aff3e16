import { readFile } from "node:fs/promises";
import { ask, button, lastAnswer, send } from "./support/actions";
import { expectAccessible } from "./support/axe";
import { expect, test } from "./support/test";
import { callTool, callTools, moduleRecord, openToolChat, resultsSent } from "./support/tool-calls";

/** As a German spreadsheet saves it. */
const SALES = [
  "\uFEFFUmsatz 2024;;",
  ";;",
  "Region;Produkt;Betrag",
  "Süd;Tee;1.200,50",
  "Nord;Tee;80,25",
  ";;",
  "Süd;Kaffee;99,50",
  "=1+1;Kaffee;300",
  "",
].join("\r\n");

async function attach(page, name, text) {
  await page
    .getByLabel("Attach files")
    .setInputFiles({ name, mimeType: "", buffer: Buffer.from(text) });
  await expect(page.getByText(name)).toBeVisible();
}

test("a spreadsheet's CSV is attached, queried by SQL, sorted, downloaded and charted", async ({
  page,
  model,
}) => {
  const code = "SELECT Region, sum(Betrag) AS total FROM umsatz_2024 GROUP BY 1 ORDER BY 1";
  model.reply(
    { calls: [{ name: "run_sql", args: { code } }] },
    (stream) => {
      const lines = resultsSent(model, 1)[0].split("Region,total\n")[1].split("\n");
      const values = lines
        .map((line) => line.split(","))
        .map(([region, total]) => ({ region, total: +total }));
      const encoding = { x: { field: "region" }, y: { field: "total", type: "quantitative" } };
      stream.call("render_chart", {
        spec: { title: "Sales", data: { values }, mark: "bar", encoding },
      });
    },
    "The south leads.",
  );
  await page.goto("/new");
  await attach(page, "Umsatz 2024.csv", SALES);
  await send(page, "@fn:run_sql,render_chart Chart the sales by region");

  await expect(lastAnswer(page)).toContainText("The south leads.");
  expect(resultsSent(model, 1)).toEqual(["[A chart (bar) is shown to the user: Sales]"]);

  const cells = page.getByRole("group", { name: "Result table" }).getByRole("cell");
  await expect(cells).toHaveText(["=1+1", "300", "Nord", "80.25", "Süd", "1300"]);
  await button(page, "total").click();
  await expect(cells).toHaveText(["Nord", "80.25", "=1+1", "300", "Süd", "1300"]);
  const downloading = page.waitForEvent("download");
  await button(page, "Download CSV").click();
  expect(await readFile(await (await downloading).path(), "utf8")).toBe(
    "\uFEFFRegion,total\r\nNord,80.25\r\n'=1+1,300\r\nSüd,1300\r\n",
  );

  const bars = page.getByRole("img", { name: "Chart: Sales" }).locator("path[data-tip]");
  await expect(bars).toHaveCount(3);
  await bars.last().hover();
  await expect(page.getByRole("tooltip")).toHaveText(/region: Süd\s+total: 1,?300/);
  await expectAccessible(page);
});

test("each console reads attachments and keeps its state in its chat, and says when that is lost", async ({
  page,
  model,
}) => {
  const engines = [];
  page.on("request", (request) =>
    engines.push(...(/engines\/(\w+)/.exec(request.url())?.slice(1) ?? [])),
  );
  await openToolChat(page);
  await attach(page, "n.csv", Buffer.from("\uFEFFn\r\n20\r\n", "utf16le"));
  const run = (codes) =>
    callTools(
      page,
      model,
      ...Object.entries(codes).map(([name, code]) => [`run_${name}`, { code }]),
    );

  await run({
    javascript: `import { files } from "whittle";
      const n: number = Number((await files.read("n.csv")).split("\\n")[1]);`,
  });
  expect(engines).toEqual([]);
  await run({
    sql: "UPDATE n SET n = n + 1",
    bash: "N=$(tail -1 n.csv); echo packed | gzip > a.gz",
    python: "n = int(open('n.csv').read().split()[1])",
  });
  expect(
    await run({
      javascript: "console.log({ n }); n * 2",
      sql: "SELECT n FROM n",
      bash: "echo $((N + 2)); zcat a.gz",
      python: "print('n is', n)\n1 / 0",
    }),
  ).toEqual([
    "{ n: 20 }\n40",
    "Table, 1 row:\nn\n21",
    "22\npacked",
    expect.stringMatching(/n is 20\nTraceback.*line 2.*ZeroDivisionError/s),
  ]);

  await page.reload();
  expect(await run({ sql: "SELECT n FROM n" })).toEqual([
    expect.stringMatching(/^\[This console was reset.*\nn\n20$/s),
  ]);
  await expect(page.locator("em", { hasText: "This console was reset" })).toBeVisible();
  await ask(page, model, "Show me", "```ts\nconst mine: number = 41;\nmine + 1\n```");
  await lastAnswer(page).hover();
  await lastAnswer(page).getByRole("button", { name: /^Run/ }).click();
  await expect(page.getByRole("group", { name: "Result", exact: true }).last()).toHaveText(/42$/);
  await button(page, "New chat")
    .or(page.getByRole("link", { name: "New chat" }))
    .first()
    .click();
  model.reply({ calls: [{ name: "run_javascript", args: { code: "typeof mine" } }] }, "Seen.");
  await send(page, "@fn:run_javascript Look");
  await expect(lastAnswer(page)).toContainText("Seen.");
  expect(resultsSent(model, 1)).toEqual(["undefined"]);
});

test("an engine that cannot be downloaded says so, and works once it can", async ({
  page,
  model,
}) => {
  await openToolChat(page);
  await page.route("**/engines/**", (route) => route.abort());
  const args = { code: "SELECT 1 AS one" };
  expect(await callTool(page, model, "run_sql", args)).toContain("could not be downloaded");
  await page.unroute("**/engines/**");
  expect(await callTool(page, model, "run_sql", args)).toBe("Table, 1 row:\none\n1");
});

test("a module's Markdown, image, HTML and long table are shown, also after a reload", async ({
  page,
  model,
}) => {
  const source = `import { html, image, markdown, table } from "whittle";
    export function report() {
      const canvas = new OffscreenCanvas(120, 40);
      canvas.getContext("2d").fillRect(0, 0, 120, 40);
      return [
        markdown("Some **bold** words"),
        image(canvas, "A black box"),
        html("<h1>A page</h1>"),
        table(Array.from({ length: 5000 }, (_, n) => ({ n }))),
      ];
    }`;
  await openToolChat(page, moduleRecord(source));
  expect(await callTool(page, model, "report")).toMatch(/^Some \*\*bold\*\* words\n\n\[An image/);
  await page.reload();
  await expect(lastAnswer(page).locator("strong", { hasText: "bold" })).toBeVisible();
  await expect(page.getByAltText("A black box")).toHaveJSProperty("naturalWidth", 120);
  const preview = page.frameLocator('iframe[title="HTML preview"]').frameLocator("iframe");
  await expect(preview.getByRole("heading")).toHaveText("A page");
  await expect(page.getByText("100 of 5,000 rows")).toBeVisible();
  await expectAccessible(page);
  await button(page, "n").dblclick();
  await expect(page.getByRole("cell").first()).toHaveText("4999");
});
